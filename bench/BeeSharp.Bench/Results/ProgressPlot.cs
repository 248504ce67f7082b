using System.Xml.Linq;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>
/// The objective against time, in a small panel for each instance. The best known value is at the bottom of each. First solutions are
/// often far off, so the scale is logarithmic in the distance from that value, as it is in time.
/// </summary>
internal static class ProgressPlot
{
    private const int Columns = 4, LongestTitle = 40;
    private const double Width = 310, Height = 180, Legend = 56, Earliest = 0.01;

    public static string Of(List<Row> runs, List<Row> known)
    {
        string[] contenders = [.. runs.Select(row => row.Contender).Distinct()];
        var panels = runs.Where(row => row.Seed == 0).GroupBy(row => row.Model)
            .Where(model => model.Any(row => row.Objective is not null)).ToList();
        List<XElement> parts =
        [
            Svg.Text(16, 16, "Objective against seconds, on logarithmic scales of the distance from the best known value and of time. "
                + "A dot is a proof.", ("text-anchor", "start")),
        ];
        foreach (var (i, contender) in contenders.Index())
        {
            parts.Add(Svg.Element("path", [("d", $"M{16 + 170 * i},38h28"), .. Pens.Line(i)]));
            parts.Add(Svg.Text(50 + 170 * i, 38, contender, ("text-anchor", "start")));
        }
        foreach (var (i, model) in panels.Index())
        {
            Row best = known.Where(row => row.Model == model.Key && row.HasAnswer).MinBy(row => row.Cost)!;
            XElement panel = Svg.Element("g", ("transform", $"translate({Width * (i % Columns)},{Legend + Height * (i / Columns)})"));
            panel.Add(Panel([.. model], contenders, best.Objective!.Value));
            parts.Add(panel);
        }
        return Svg.Document(Width * Columns, Legend + Height * ((panels.Count + Columns - 1) / Columns), parts);
    }

    private static IEnumerable<XElement> Panel(Row[] runs, string[] contenders, long best)
    {
        const double Left = 76, Right = Width - 14, Top = 28, Bottom = Height - 32;
        double limit = runs[0].Limit, unit = Math.Max(Math.Abs(best) / 1000.0, 1);
        double Distance(long value) => Math.Log(1 + Math.Abs((double)value - best) / unit);
        long worst = runs.SelectMany(row => row.Solutions).Select(solution => solution.Objective).Append(best).MaxBy(Distance);
        double X(double seconds) => Left + (Right - Left) * Math.Log(Math.Clamp(seconds, Earliest, limit) / Earliest, limit / Earliest);
        double Y(long value) => worst == best ? Bottom : Bottom - (Bottom - Top) * Distance(value) / Distance(worst);
        static XElement Label(double x, double y, string text, string anchor) =>
            Svg.Text(x, y, text, ("font-size", 11), ("text-anchor", anchor));

        string title = runs[0].Model;
        yield return Svg.Text(Right, 12, title.Length <= LongestTitle ? title : title[..LongestTitle] + "…", ("text-anchor", "end"));
        for (decimal seconds = (decimal)Earliest; (double)seconds <= limit; seconds *= 10)
        {
            yield return Svg.Element("path", ("d", $"M{X((double)seconds):F1},{Top}V{Bottom + 6}"), ("stroke", "#ddd"));
            yield return Label(X((double)seconds), Bottom + 16, $"{seconds:0.##}", "middle");
        }
        long middle = best + Math.Sign(worst - best) * (long)(unit * (Math.Exp(Distance(worst) / 2) - 1));
        foreach (long value in new[] { best, middle, worst }.Distinct())
        {
            yield return Svg.Element("path", ("d", $"M{Left},{Y(value):F1}H{Right}"), ("stroke", "#ddd"));
            yield return Label(Left - 6, Y(value), Math.Abs(value) < 1e9 ? $"{value}" : $"{value:0.###e0}", "end");
        }
        foreach (Row row in runs.Where(row => row.Objective is not null).Reverse())
        {
            int pen = Array.IndexOf(contenders, row.Contender);
            string steps = string.Concat(row.Solutions.Select((solution, i) =>
                $"{(i == 0 ? 'M' : 'H')}{X(solution.Seconds):F1}{(i == 0 ? ',' : 'V')}{Y(solution.Objective):F1}"));
            yield return Svg.Element("path", [("d", $"{steps}H{X(row.Charged):F1}"), .. Pens.Line(pen)]);
            if (!row.IsClosed) continue;
            yield return Svg.Element("circle",
                ("cx", X(row.Seconds)), ("cy", Y(row.Objective!.Value)), ("r", 4), ("fill", Pens.Colour(pen)));
        }
    }
}
