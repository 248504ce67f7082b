using System.Globalization;
using BeeSharp.Formats;

namespace BeeSharp.Cli;

/// <summary>A search as MiniZinc expects to read it.</summary>
internal sealed class MiniZincReport(Terminal terminal) : ISearchReport
{
    private readonly TextReport text = new(terminal);

    // Formatted when it is found, because little time is left between MiniZinc's signals.
    private string heldBack = "";

    /// <summary>Otherwise only the best solution of an optimisation is printed, at the end.</summary>
    public bool ShowsEachSolution { get; init; }

    public bool ShowsStatistics { get; init; }

    public bool IsVerbose { get; init; }

    public void Solution(ModelFile file, Solution solution)
    {
        long? objective = ObjectiveOf(file, solution);
        if (ShowsEachSolution || objective is null) text.Solution(file, solution);
        else heldBack = TextReport.Format(file, solution) + StatusLines.EndOfSolution;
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
        (string Name, object? Value)[] figures =
        [
            ("nSolutions", outcome.Solutions),
            ("objective", outcome is { File: { } file, Last: { } best } ? ObjectiveOf(file, best) : null),
            ("objectiveBound", outcome.ProvedBound),
            ("confirmation", outcome.Confirmation is { } confirmation ? $"\"{Arguments.Spelt(confirmation.Status)}\"" : null),
            ("initTime", Seconds(reading)),
            ("solveTime", Seconds(terminal.Elapsed - reading)),
            ("variables", outcome.File?.Model.AllVariables.Count),
            ("satVariables", outcome.Statistics?.Variables),
            ("satClauses", outcome.Statistics?.Clauses),
        ];
        return string.Concat(figures.Where(figure => figure.Value is not null)
            .Select(figure => $"%%%mzn-stat: {figure.Name}={figure.Value}\n"))
            + "%%%mzn-stat-end\n";
    }

    private static long? ObjectiveOf(ModelFile file, Solution solution) =>
        file.Model.Objectives is [var objective] ? solution[objective.Value] : null;

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("F3", CultureInfo.InvariantCulture);
}
