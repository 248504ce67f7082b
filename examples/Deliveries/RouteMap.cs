using System.Xml.Linq;

namespace BeeSharp.Examples;

/// <summary>
/// Draws routes as SVG, with north at the top. Where there is room, each stop shows its name and its position on its route.
/// </summary>
internal static class RouteMap
{
    private const int MostNamed = 60;
    private const double Margin = 50;

    public static string Of(Fleet fleet, int[][] routes)
    {
        Place[] places = fleet.Places;
        bool hasRoom = places.Length <= MostNamed;
        double west = places.Min(place => place.X), north = places.Max(place => place.Y);
        double width = places.Max(place => place.X) - west, height = north - places.Min(place => place.Y);
        double scale = (hasRoom ? 560 : 1100) / Math.Max(Math.Max(width, height), 1);
        (double X, double Y) At(int place) =>
            (Math.Round(Margin + scale * (places[place].X - west), 1), Math.Round(Margin + scale * (north - places[place].Y), 1));
        XElement Line(IEnumerable<int> way, string colour, double thickness) =>
            Svg.Element("polyline", ("fill", "none"), ("stroke", colour),
            ("points", string.Join(' ', way.Select(At).Select(at => FormattableString.Invariant($"{at.X},{at.Y}")))),
                ("stroke-width", thickness));
        XElement Dot(int place, string colour) =>
            Svg.Element("circle", ("cx", At(place).X), ("cy", At(place).Y), ("r", hasRoom ? 9 : 3), ("fill", colour));

        int[] depots = [.. fleet.Vans.Select(van => van.Start).Distinct()];
        List<XElement> lines = [], marks =
            [.. Enumerable.Range(0, places.Length).Except(routes.SelectMany(stops => stops)).Select(left => Dot(left, "silver"))];
        foreach (var (number, (van, stops)) in fleet.Vans.Zip(routes).Where(pair => pair.Second.Length > 0).Index())
        {
            // In a large plan, the ways from and to the depot would hide the rest.
            string colour = Svg.Colour(number, lightness: 38);
            lines.Add(Line([stops[^1], van.Start, stops[0]], colour, hasRoom ? 2 : 0.3));
            lines.Add(Line(stops, colour, 2).WithTitle($"van {number + 1}"));
            marks.AddRange(stops.Select(stop => Dot(stop, colour)));
            if (hasRoom) marks.AddRange(stops.Select((stop, i) =>
                Svg.Text(At(stop).X, At(stop).Y, $"{i + 1}", ("fill", "white"), ("font-size", 11))));
        }
        marks.AddRange(depots.Select(At)
            .Select(at => Svg.Element("rect", ("x", at.X - 9), ("y", at.Y - 9), ("width", 18), ("height", 18))));
        if (hasRoom) marks.AddRange(places.Select((place, i) => Svg.Text(At(i).X, At(i).Y - 18, place.Name)));
        return Svg.Document((int)(2 * Margin + scale * width), (int)(2 * Margin + scale * height), [.. lines, .. marks]);
    }
}
