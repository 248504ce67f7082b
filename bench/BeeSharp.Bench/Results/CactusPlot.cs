using System.Xml.Linq;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>For each contender, the times of its closed runs in rising order, on a logarithmic scale.</summary>
internal static class CactusPlot
{
    private const double Left = 70, Right = 620, Top = 20, Bottom = 420, Least = 0.001;

    public static string Of(List<Row> rows)
    {
        var series = rows.GroupBy(row => row.Contender).ToList();
        int runs = series.Max(each => each.Count()), limit = rows.Max(row => row.Limit);
        double X(int closed) => Left + (Right - Left) * closed / runs;
        double Y(double seconds) => Bottom - (Bottom - Top) * Math.Log(Math.Max(seconds, Least) / Least, limit / Least);

        List<XElement> parts =
        [
            Svg.Element("path", ("d", $"M{Left},{Top}V{Bottom}H{Right}"), ("fill", "none"), ("stroke", "black")),
            Svg.Text((Left + Right) / 2, Bottom + 38, $"runs closed within {limit} s"),
        ];
        for (decimal seconds = (decimal)Least; seconds <= limit; seconds *= 10)
        {
            double y = Y((double)seconds);
            parts.Add(Svg.Element("path", ("d", $"M{Left},{y:F1}H{Right}"), ("stroke", "#ddd")));
            parts.Add(Svg.Text(Left - 6, y, $"{seconds:0.###} s", ("text-anchor", "end")));
        }
        for (int closed = 0; closed <= runs; closed += (runs + 9) / 10) parts.Add(Svg.Text(X(closed), Bottom + 14, $"{closed}"));
        foreach (var (i, contender) in series.Index())
        {
            string[] points = [.. contender.Where(row => row.IsClosed).Select(row => row.Seconds).Order()
                .Select((t, n) => $"{X(n + 1):F1},{Y(t):F1}")];
            (string, object)[] pen = Pens.Line(i);
            double y = Top + 20 * i;
            parts.Add(Svg.Element("polyline", [("points", string.Join(' ', points)), .. pen]));
            parts.Add(Svg.Element("path", [("d", $"M{Right + 16},{y}h28"), .. pen]));
            parts.Add(Svg.Text(Right + 50, y, $"{contender.Key} ({points.Length}/{contender.Count()})", ("text-anchor", "start")));
        }
        return Svg.Document(Right + 340, Math.Max(Bottom + 56, Top + 20 * series.Count), parts);
    }
}
