using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>
/// A task in time, from its start up to, but not at, its end. One that is absent takes no part in any constraint on intervals.
/// </summary>
/// <remarks><see cref="Model.NewInterval"/> and its kin make the variables too.</remarks>
public sealed class TaskInterval
{
    /// <summary>An interval over expressions that exist. It adds no constraint.</summary>
    /// <param name="start">When it starts.</param>
    /// <param name="duration">How long it lasts if it is present.</param>
    /// <param name="isPresent">Whether it takes place; always, by default.</param>
    public TaskInterval(IntExpr start, IntExpr duration, BoolExpr? isPresent = null)
    {
        (Start, Duration, IsPresent, End) = (start, duration, isPresent ?? true, start + duration);
        Length = !IsPresent.Value && duration.Op == Op.Constant ? duration * IsPresent : IfPresent(duration);
    }

    /// <summary>When it starts. An absent interval has a start too, and constraints that you put on it still hold.</summary>
    public IntExpr Start { get; }

    /// <summary>How long it lasts if it is present.</summary>
    public IntExpr Duration { get; }

    /// <summary>The start plus the duration.</summary>
    public IntExpr End { get; }

    /// <summary>Whether it takes place.</summary>
    public BoolExpr IsPresent { get; }

    /// <summary>For a task from <c>NewAlternatives</c>: the optional intervals of which exactly one is this. Otherwise none.</summary>
    public IReadOnlyList<TaskInterval> Alternatives { get; internal init; } = [];

    /// <summary>The duration, or 0 if it is absent.</summary>
    internal IntExpr Length { get; }

    /// <summary>The start, which has a value even if that of an absent interval has none.</summary>
    internal IntExpr Place => Start.IsPartial ? IfPresent(Start) : Start;

    /// <summary>The value, or 0 if it is absent.</summary>
    internal IntExpr IfPresent(IntExpr value) => IsPresent.Value ? value : Constraints.If(IsPresent, value, 0);

    /// <summary>Its start and duration, and when it is present.</summary>
    public override string ToString() => $"{Start} for {Duration}" + (IsPresent.Value ? "" : $" if {IsPresent}");
}
