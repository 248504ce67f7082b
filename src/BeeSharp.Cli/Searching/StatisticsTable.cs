using System.Globalization;

namespace BeeSharp.Cli;

/// <summary>What <c>--stats</c> writes to standard error.</summary>
internal static class StatisticsTable
{
    public static void Show(Terminal terminal, SearchOutcome outcome)
    {
        List<(string Name, object Value)> rows = [];
        if (outcome.SolverName is { } solver) rows.AddRange(("solver", solver), ("solutions", outcome.Solutions));
        if (outcome.ProvedBound is { } bound) rows.Add(("bound", bound));
        if (outcome.Statistics is { } size) rows.AddRange(("variables", size.Variables), ("clauses", size.Clauses));
        if (outcome.File is not null) rows.Add(("time reading", Seconds(outcome.ReadTime)));
        foreach (var (phase, time) in outcome.Statistics?.Phases ?? []) rows.Add(($"time {phase}", Seconds(time)));
        rows.Add(("time total", Seconds(terminal.Elapsed)));
        foreach (StrategyStatistics each in outcome.Statistics?.Strategies ?? [])
            rows.Add(($"strategy {each.Name}",
                $"{Seconds(each.Time)}, turns {each.Turns}, solutions {each.Solutions}, bounds {each.Bounds}"));
        if (outcome.Statistics is { Rules: var rules })
            rows.AddRange(rules.OrderBy(rule => rule.Key, StringComparer.Ordinal).Select(rule => ($"rule {rule.Key}", (object)rule.Value)));

        int width = rows.Max(row => row.Name.Length) + 2;
        terminal.Note(string.Join('\n', rows.Select(row => (row.Name + ":").PadRight(width) + row.Value)));
    }

    public static string Seconds(TimeSpan time) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:F3} s");
}
