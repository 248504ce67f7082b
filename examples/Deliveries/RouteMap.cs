using System.Xml.Linq;

namespace BeeSharp.Examples;

/// <summary>Draws routes as SVG, with north at the top. Each stop shows its position on its route.</summary>
internal static class RouteMap
{
    private const double Size = 560, Margin = 50;

    public static string Of(Place[] places, int[][] routes)
    {
        int west = places.Min(place => place.X), north = places.Max(place => place.Y);
        int width = places.Max(place => place.X) - west, height = north - places.Min(place => place.Y);
        double scale = Size / Math.Max(Math.Max(width, height), 1);
        (double X, double Y) At(int place) =>
            (Math.Round(Margin + scale * (places[place].X - west), 1), Math.Round(Margin + scale * (north - places[place].Y), 1));

        List<XElement> lines = [], marks = [];
        foreach (var (van, stops) in routes.Index())
        {
            string colour = Svg.Colour(van, lightness: 38);
            string points = string.Join(' ', stops.Prepend(0).Select(At).Select(at => FormattableString.Invariant($"{at.X},{at.Y}")));
            lines.Add(Svg.Element("polygon", ("points", points), ("fill", "none"), ("stroke", colour), ("stroke-width", 2))
                .WithTitle($"van {van + 1}"));
            foreach (var (position, (x, y)) in stops.Select(At).Index())
            {
                marks.Add(Svg.Element("circle", ("cx", x), ("cy", y), ("r", 9), ("fill", colour)));
                marks.Add(Svg.Text(x, y, $"{position + 1}", ("fill", "white"), ("font-size", 11)));
            }
        }
        marks.Add(Svg.Element("rect", ("x", At(0).X - 9), ("y", At(0).Y - 9), ("width", 18), ("height", 18)));
        IEnumerable<XElement> names = places.Select((place, i) => Svg.Text(At(i).X, At(i).Y - 18, place.Name));
        return Svg.Document((int)(2 * Margin + scale * width), (int)(2 * Margin + scale * height), [.. lines, .. marks, .. names]);
    }
}
