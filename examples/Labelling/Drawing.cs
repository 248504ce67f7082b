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

        List<XElement> lines = [], marks = [];
        foreach (var (edge, (from, to)) in graph.Edges.Index())
        {
            var (a, b) = (Place(from, radius), Place(to, radius));
            lines.Add(Svg.Element("line", ("x1", a.X), ("y1", a.Y), ("x2", b.X), ("y2", b.Y), ("stroke", "#999")));

            // Off the middle, where the diameters cross.
            var (x, y) = (0.62 * a.X + 0.38 * b.X, 0.62 * a.Y + 0.38 * b.Y);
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
}
