namespace BeeSharp.Bench;

/// <summary>Tab-separated tables in, Markdown tables out.</summary>
internal static class Tables
{
    /// <summary>The rows of a file whose first line names the columns, each as a function from a column's name to its cell.</summary>
    public static IEnumerable<Func<string, string>> Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Where(line => line.Length > 0).Select(line => line.Split('\t'))];
        return lines.Skip(1).Select(Func<string, string> (cells) => column =>
            cells.ElementAtOrDefault(Array.IndexOf(lines[0], column)) ?? throw new FormatException($"{path}: a row has no '{column}'"));
    }

    public static bool HasColumn(string path, string column) => File.ReadLines(path).Take(1).Any(head => head.Split('\t').Contains(column));

    public static string Markdown(string[] head, IEnumerable<IEnumerable<string>> rows) => string.Concat(
        rows.Prepend(head.Select((_, i) => i == 0 ? "---" : "--:")).Prepend(head)
            .Select(row => $"| {string.Join(" | ", row.Select(cell => cell.Replace("|", "\\|")))} |\n")) + "\n";

    /// <summary>
    /// A line for each contender and a column for each family. Times are totals over the models, averaged over the seeds.
    /// </summary>
    public static string ByFamily(List<Row> rows)
    {
        var families = rows.GroupBy(row => row.Family).Select(family => (family.Key, Rows: family.ToList()))
            .Append((Key: "all", Rows: rows));
        return Markdown(
            ["Contender", .. families.Select(family => $"{family.Key} ({Models(family.Rows)})")],
            rows.Select(row => row.Contender).Distinct().Select(contender =>
                families.Select(family => Total(family.Rows.FindAll(row => row.Contender == contender), Models(family.Rows)))
                    .Prepend(contender)));
    }

    /// <summary>How many times as long as each other contender the first one takes, run by run.</summary>
    public static string Ratios(List<Row> rows)
    {
        var others = (from own in rows
                      where own.Contender == rows[0].Contender
                      join other in rows on (own.Model, own.Seed) equals (other.Model, other.Seed)
                      where other.Contender != own.Contender
                      group (own.Model, Ratio: own.Charged / other.Charged) by other.Contender).ToList();
        return others is [] ? "" : Markdown([$"{rows[0].Contender} against", "Geometric mean", "Worst", "on"], others.Select(runs => new[]
        {
            runs.Key, $"{Math.Exp(runs.Average(run => Math.Log(run.Ratio))):F2}", $"{runs.Max(run => run.Ratio):F2}",
            runs.MaxBy(run => run.Ratio).Model,
        }));
    }

    public static string ByModel(List<Row> rows)
    {
        string[] contenders = [.. rows.Select(row => row.Contender).Distinct()];
        return Markdown(["Model", .. contenders], rows.GroupBy(row => row.Model).Select(model =>
            contenders.Select(contender => Total([.. model.Where(row => row.Contender == contender)], 1)).Prepend(model.Key)));
    }

    private static int Models(List<Row> rows) => rows.DistinctBy(row => row.Model).Count();

    private static string Total(List<Row> rows, int models)
    {
        if (rows.Count == 0) return "";
        double seconds = rows.GroupBy(row => row.Model).Sum(model => model.Average(row => row.Charged));
        int open = rows.Count(row => !row.IsClosed);
        return $"{seconds:F2}"
            + (open > 0 ? $" ({open} of {rows.Count} runs open)" : "")
            + (Models(rows) < models ? $" on {Models(rows)}" : "");
    }
}
