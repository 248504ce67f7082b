using System.Xml.Linq;

namespace BeeSharp.Examples;

/// <summary>Draws a labelled graph as SVG, with its vertices on a circle.</summary>
internal static class Drawing
{
    public static string Of(Graph graph, long[] labels, long magic)
    {
        int count = graph.Vertices.Length;
        double radius = Math.Max(140, 38 * count), centre = radius + 90;
        (double X, double Y) Place(int vertex, double distance) =>
            (centre + distance * Math.Sin(2 * Math.PI * vertex / count), centre - distance * Math.Cos(2 * Math.PI * vertex / count));

        var chords = Array.ConvertAll(graph.Edges, edge => (A: Place(edge.From, radius), B: Place(edge.To, radius)));
        List<XElement> lines = [], marks = [];
        foreach (var (edge, (a, b)) in chords.Index())
        {
            lines.Add(Svg.Element("line", ("x1", a.X), ("y1", a.Y), ("x2", b.X), ("y2", b.Y), ("stroke", "#999")));

            // The label goes where the other edges are furthest away.
            var (x, y) = Enumerable.Range(4, 13).Select(step => (a.X + (b.X - a.X) * step / 20, a.Y + (b.Y - a.Y) * step / 20))
                .MaxBy(spot => chords.Min(other => other == (a, b) ? radius : Distance(spot, other.A, other.B)));
            marks.Add(Svg.Element("circle", ("cx", x), ("cy", y), ("r", 10), ("fill", "white")));
            marks.Add(Svg.Text(x, y, $"{labels[count + edge]}"));
        }
        for (int vertex = 0; vertex < count; vertex++)
        {
            var ((x, y), outside) = (Place(vertex, radius), Place(vertex, radius + 44));
            marks.Add(Svg.Element("circle", ("cx", x), ("cy", y), ("r", 18), ("fill", "#ffd54f"), ("stroke", "black")));
            marks.Add(Svg.Text(x, y, $"{labels[vertex]}"));
            marks.Add(Svg.Text(outside.X, outside.Y, graph.Vertices[vertex], ("font-style", "italic")));
        }
        return Svg.Document(2 * centre, 2 * centre, [.. lines, .. marks, Svg.Text(centre, 16, $"magic constant {magic}")]);
    }

    private static double Distance((double X, double Y) spot, (double X, double Y) a, (double X, double Y) b) =>
        Math.Abs((b.X - a.X) * (spot.Y - a.Y) - (b.Y - a.Y) * (spot.X - a.X)) / double.Hypot(b.X - a.X, b.Y - a.Y);
}
