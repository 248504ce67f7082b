namespace BeeSharp;

/// <summary>Why a model has no solution, in terms of its own constraints.</summary>
public sealed class Explanation
{
    internal Explanation(SolveStatus status, IReadOnlyList<Constraint> constraints, bool isMinimal) =>
        (Status, Constraints, IsMinimal, IsCutShort) = (status, constraints, isMinimal, !isMinimal);

    /// <summary>Unsatisfiable if there is something to explain; else Satisfiable, or Unknown if the search was stopped.</summary>
    public SolveStatus Status { get; }

    /// <summary>Constraints that cannot hold together, in the model's order. None if a variable has an empty domain.</summary>
    public IReadOnlyList<Constraint> Constraints { get; }

    /// <summary>Whether leaving out any one of them is known to allow a solution. False only if the search was stopped early.</summary>
    public bool IsMinimal { get; }

    /// <summary>Whether the constraints might have a solution after all, past a bound that was invented for an open variable.</summary>
    internal bool RestsOnInventedBounds { get; init; }

    /// <summary>Whether it is not known to be minimal because the search was stopped, and not because of invented bounds.</summary>
    internal bool IsCutShort { get; init; }
}
