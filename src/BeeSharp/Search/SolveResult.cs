using System.Globalization;

namespace BeeSharp;

/// <summary>What a search has established.</summary>
public enum SolveStatus
{
    /// <summary>It was stopped before it had an answer.</summary>
    Unknown,

    /// <summary>There is a solution. If the model has objectives, a better one may exist.</summary>
    Satisfiable,

    /// <summary>There is a solution, and it is proved that none is better.</summary>
    Optimal,

    /// <summary>It is proved that there is no solution.</summary>
    Unsatisfiable,
}

/// <summary>The outcome of a search.</summary>
public sealed class SolveResult
{
    internal SolveResult(SolveStatus status, string solverName, Statistics statistics) =>
        (Status, SolverName, Statistics) = (status, solverName, statistics);

    /// <summary>What was established.</summary>
    public SolveStatus Status { get; }

    /// <summary>The best solution found, if any.</summary>
    public Solution? Solution { get; internal init; }

    /// <summary>The solution's value for each objective; empty without a solution.</summary>
    public IReadOnlyList<long> ObjectiveValues { get; internal init; } = [];

    /// <summary>The value that the first objective is proved not to beat, if one is known.</summary>
    public long? Bound { get; internal init; }

    /// <summary>If there is no solution under assumptions: some of them that already leave none.</summary>
    public IReadOnlyList<BoolExpr> FailedAssumptions { get; internal init; } = [];

    /// <summary>The outcome of <see cref="SolveOptions.Confirm"/>; null if that is off or nothing was proved.</summary>
    public Confirmation? Confirmation { get; internal set; }

    /// <summary>The SAT solver that ran.</summary>
    public string SolverName { get; }

    /// <summary>Sizes and times.</summary>
    public Statistics Statistics { get; }

    /// <summary>One line with the status, the objectives' values and the bound, or the assumptions that failed.</summary>
    public override string ToString() => $"{Status}"
        + (ObjectiveValues.Count > 0 ? $", objective {string.Join(" then ", ObjectiveValues.Select(Show))}" : "")
        + (Status != SolveStatus.Optimal && Bound is { } bound ? $", bound {Show(bound)}" : "")
        + (FailedAssumptions.Count > 0 ? $" under {string.Join(", ", FailedAssumptions)}" : "");

    private static string Show(long value) => value.ToString(CultureInfo.InvariantCulture);
}
