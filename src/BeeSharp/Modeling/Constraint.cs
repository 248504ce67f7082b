using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>A condition that a model requires, as <see cref="Model.Add(BoolExpr, string?)"/> returns it.</summary>
public sealed class Constraint
{
    internal Constraint(Model owner, BoolExpr condition, string? label, SourceSpan origin) =>
        (Owner, Condition, GivenLabel, Origin) = (owner, condition, label, origin);

    /// <summary>What must hold.</summary>
    public BoolExpr Condition { get; }

    /// <summary>How explanations and errors name the constraint.</summary>
    public string Label => GivenLabel ?? Condition.ToString();

    internal Model Owner { get; }

    internal string? GivenLabel { get; }

    internal SourceSpan Origin { get; }

    /// <summary>Whether the library wrote its condition, which then tells a user nothing that the label does not.</summary>
    internal bool IsBuiltIn { get; init; }

    /// <summary>The constraint as its user wrote it: this one, unless it is a copy over bounded variables.</summary>
    internal Constraint Written { get => field ?? this; init; }

    /// <summary>The label.</summary>
    public override string ToString() => Label;
}
