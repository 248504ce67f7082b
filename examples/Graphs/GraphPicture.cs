using System.Xml.Linq;

namespace BeeSharp.Examples;

/// <summary>Draws a graph as SVG, on a circle. The vertices are put in an order that keeps the edges short.</summary>
internal static class GraphPicture
{
    private const double Radius = 200, Margin = 30;

    public static string Of(bool[,] edge)
    {
        int order = edge.GetLength(0);
        int[] places = [.. Enumerable.Range(0, order)];
        (int U, int V)[] edges = [.. places.SelectMany(places.Take, (u, v) => (u, v)).Where(pair => edge[pair.u, pair.v])];
        (double X, double Y) At(int vertex) => Math.SinCos(Math.Tau * places[vertex] / order) is var (sin, cos)
            ? (Margin + Radius * (1 + sin), Margin + Radius * (1 - cos))
            : default;
        double Length() => edges.Sum(e => double.Hypot(At(e.U).X - At(e.V).X, At(e.U).Y - At(e.V).Y));

        var random = new Random(1);
        for (double tries = 0, shortest = Length(); tries < 20 * order * order; tries++)
        {
            int u = random.Next(order), v = random.Next(order);
            (places[u], places[v]) = (places[v], places[u]);
            if (Length() is var length && length <= shortest) shortest = length;
            else (places[u], places[v]) = (places[v], places[u]);
        }

        IEnumerable<XElement> lines = edges.Select(e => Svg.Element("line",
            ("x1", At(e.U).X), ("y1", At(e.U).Y), ("x2", At(e.V).X), ("y2", At(e.V).Y), ("stroke", "#555"), ("stroke-width", 1.5)));
        IEnumerable<XElement> vertices = Enumerable.Range(0, order).SelectMany(v => new[]
        {
            Svg.Element("circle", ("cx", At(v).X), ("cy", At(v).Y), ("r", Math.Min(14, 2.8 * Radius / order)), ("fill", Svg.Colour(0, 38))),
            Svg.Text(At(v).X, At(v).Y, $"{v}", ("fill", "white")),
        });
        return Svg.Document(2 * (Margin + Radius), 2 * (Margin + Radius), [.. lines, .. vertices]);
    }
}
