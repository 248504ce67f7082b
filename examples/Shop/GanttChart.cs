using System.Xml.Linq;

namespace BeeSharp.Examples;

/// <summary>Draws a schedule as SVG, with a row for each machine and a colour for each job.</summary>
internal static class GanttChart
{
    private const double Width = 760, RowHeight = 30, Margin = 14, LetterWidth = 7;

    public static string Of(string[] machines, FlexibleShop.Slot[] slots)
    {
        string[] jobs = [.. slots.Select(slot => slot.Job).Distinct()];
        long finish = slots.Max(slot => slot.End);
        double left = 2 * Margin + LetterWidth * machines.Max(name => name.Length), bottom = Margin + RowHeight * machines.Length;
        double X(long time) => left + Width * time / finish;
        double Middle(string machine) => Margin + RowHeight * (Array.IndexOf(machines, machine) + 0.5);

        List<XElement> parts = [.. machines.Select(name => Svg.Text(left - Margin / 2, Middle(name), name, ("text-anchor", "end")))];
        for (long time = 0; time <= finish; time += Tick(finish))
        {
            parts.Add(Svg.Element("line", ("x1", X(time)), ("y1", Margin), ("x2", X(time)), ("y2", bottom + 4), ("stroke", "#ddd")));
            parts.Add(Svg.Text(X(time), bottom + Margin, $"{time}", ("fill", "#666")));
        }
        foreach (var (job, machine, start, end) in slots)
        {
            double length = X(end) - X(start), y = Middle(machine);
            XElement bar = Svg.Element("rect", ("x", X(start)), ("y", y - RowHeight / 2 + 3), ("width", length), ("height", RowHeight - 6),
                ("rx", 3), ("fill", Svg.Colour(Array.IndexOf(jobs, job), lightness: 78)), ("stroke", "#555"));
            parts.Add(bar.WithTitle($"{job}: {start} to {end}"));
            if (length > LetterWidth * job.Length) parts.Add(Svg.Text(X(start) + length / 2, y, job, ("font-size", 12)));
        }
        return Svg.Document(left + Width + 3 * Margin, bottom + 2 * Margin, parts);
    }

    /// <summary>A round step that gives at most a dozen marks.</summary>
    private static long Tick(long finish) =>
        Enumerable.Range(0, 50).Select(i => (i % 3 * (i % 3) + 1) * (long)Math.Pow(10, i / 3)).First(step => finish / step <= 12);
}
