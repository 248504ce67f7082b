using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using BeeSharp.Formats;

namespace BeeSharp.Cli;

/// <summary>A search as MiniZinc expects to read it.</summary>
internal sealed class MiniZincReport(Terminal terminal) : ISearchReport
{
    private readonly TextReport text = new(terminal);

    // Formatted when it is found, because little time is left between MiniZinc's signals.
    private string heldBack = "";

    /// <summary>Where the engines count their conflicts.</summary>
    public StrongBox<long> Conflicts { get; } = new();

    public TimeSpan ReadTime { get; set; }

    /// <summary>Otherwise only the best solution of an optimisation is printed, at the end.</summary>
    public bool ShowsEachSolution { get; init; }

    public bool ShowsStatistics { get; init; }

    public bool IsVerbose { get; init; }

    public void Solution(ModelFile file, Solution solution)
    {
        string? objective = file.ObjectiveOf(solution);
        string shown = TextReport.Format(file, solution)
            + (ShowsStatistics ? Block([("objective", objective), .. Effort(ReadTime)]) : "")
            + StatusLines.EndOfSolution;
        if (ShowsEachSolution || objective is null) terminal.Print(shown);
        else heldBack = shown;
    }

    public void End(SearchOutcome outcome)
    {
        terminal.Print(heldBack);
        text.End(outcome);
        if (IsVerbose) StatisticsTable.Show(terminal, outcome);
        if (ShowsStatistics) terminal.Print(StatisticsOf(outcome));
    }

    private string StatisticsOf(SearchOutcome outcome)
    {
        TimeSpan reading = outcome.File is null ? terminal.Elapsed : outcome.ReadTime;
        return Block(
        [
            ("nSolutions", outcome.Solutions),
            ("objective", outcome.Objective),
            ("objectiveBound", outcome.ProvedBound),
            ("confirmation", outcome.Confirmation is { } confirmation ? $"\"{Arguments.Spelt(confirmation.Status)}\"" : null),
            ("initTime", Seconds(reading)),
            .. Effort(reading),
            ("variables", outcome.File?.Model.AllVariables.Count),
            ("satVariables", outcome.Statistics?.Variables),
            ("satClauses", outcome.Statistics?.Clauses),
        ]);
    }

    private (string, object?)[] Effort(TimeSpan reading)
    {
        using var self = Process.GetCurrentProcess();
        return
        [
            ("solveTime", Seconds(terminal.Elapsed - reading)),
            ("failures", Interlocked.Read(ref Conflicts.Value)),
            ("peakMem", (self.PeakWorkingSet64 / (double)(1 << 20)).ToString("F1", CultureInfo.InvariantCulture)),
        ];
    }

    private static string Block((string Name, object? Value)[] figures) =>
        string.Concat(figures.Where(figure => figure.Value is not null).Select(figure => $"%%%mzn-stat: {figure.Name}={figure.Value}\n"))
        + "%%%mzn-stat-end\n";

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("F3", CultureInfo.InvariantCulture);
}
