using BeeSharp.Modeling;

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

    /// <summary>A line for each constraint, with its label and with its condition over the variables' names.</summary>
    public override string ToString() => Status switch
    {
        SolveStatus.Satisfiable => "The model has a solution.",
        SolveStatus.Unknown => "The search was stopped before it had an answer.",
        _ when Constraints.Count == 0 => "A variable has an empty domain.",
        _ => (IsMinimal ? "These cannot all hold:" : "These cannot all hold, though fewer may be to blame:")
            + string.Concat(Constraints.Select(constraint => "\n  " + ModelPrinter.Describe(constraint))),
    };
}
