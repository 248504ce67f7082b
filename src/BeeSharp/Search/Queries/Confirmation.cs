namespace BeeSharp;

/// <summary>How the second proof of a verdict has ended.</summary>
public enum ConfirmationStatus
{
    /// <summary>The verdict is proved again.</summary>
    Confirmed,

    /// <summary>The second proof was cancelled or out of time. The verdict rests on the first.</summary>
    OutOfTime,

    /// <summary>The unsimplified model is past a limit. The verdict rests on the first proof.</summary>
    TooLarge,

    /// <summary>The verdict is false. This is reported by a <see cref="ContradictedException"/>.</summary>
    Contradicted,
}

/// <summary>The outcome of <see cref="SolveOptions.Confirm"/>.</summary>
public sealed class Confirmation
{
    internal Confirmation(ConfirmationStatus status, string solverName, Solution? counterexample = null) =>
        (Status, SolverName, Counterexample) = (status, solverName, counterexample);

    /// <summary>How the second proof has ended.</summary>
    public ConfirmationStatus Status { get; }

    /// <summary>The SAT solver of the second proof.</summary>
    public string SolverName { get; }

    /// <summary>If the verdict is contradicted: a checked solution that it had ruled out.</summary>
    public Solution? Counterexample { get; }

    internal Confirmation UnlessContradicted() => Status == ConfirmationStatus.Contradicted ? throw new ContradictedException(this) : this;
}

/// <summary>A verdict has turned out false when it was to be confirmed: a fault in BeeSharp or in the first SAT solver.</summary>
public sealed class ContradictedException : BeeException
{
    internal ContradictedException(Confirmation confirmation)
        : base($"the verdict is contradicted: on the unsimplified model, {confirmation.SolverName} found a solution that it had ruled out; "
            + "unless the first SAT solver is at fault, please report this") => Confirmation = confirmation;

    /// <summary>Who has contradicted it, and with which solution.</summary>
    public Confirmation Confirmation { get; }
}
