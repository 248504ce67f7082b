namespace BeeSharp.Support;

/// <summary>Who made a deduction, and for which of the user's constraints.</summary>
internal readonly record struct AuditStep(string Name, Constraint? Source)
{
    public override string ToString() => Source is null ? Name
        : Source.Origin.IsKnown ? $"{Name} for line {Source.Origin.Line}"
        : $"{Name} for '{Source.Label}'";
}

/// <summary>A known solution has been excluded, which is a fault in BeeSharp or in its SAT solver.</summary>
/// <param name="steps">Those that exclude it together, in order. The last completes the exclusion.</param>
/// <param name="detail">What they did.</param>
internal sealed class AuditException(IReadOnlyList<AuditStep> steps, string detail)
    : BeeException($"the known solution is excluded by {Listed(steps)}: {detail}")
{
    private const int MostListed = 6;

    public AuditException(string culprit, string detail) : this([new AuditStep(culprit, null)], detail)
    {
    }

    public IReadOnlyList<AuditStep> Steps => steps;

    /// <summary>The last of the user's constraints that is involved.</summary>
    public Constraint? Constraint => steps.Select(step => step.Source).LastOrDefault(source => source is not null);

    private static string Listed(IReadOnlyList<AuditStep> steps) =>
        string.Join(" together with ", steps.Reverse().Take(MostListed)) + (steps.Count > MostListed ? " and others" : "");
}
