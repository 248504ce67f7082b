using BeeSharp.Engines.Propagation;

namespace BeeSharp;

/// <summary>A soft constraint, as <see cref="Model.Prefer"/> and <see cref="Model.Penalize"/> return it.</summary>
public sealed class Preference
{
    internal Preference(IntExpr amount, long weight, string label, int priority) =>
        (Amount, Weight, Label, Priority) = (amount, weight, label, priority);

    /// <summary>By how much it is broken; 0 if it is kept.</summary>
    public IntExpr Amount { get; }

    /// <summary>What each unit of that costs.</summary>
    public long Weight { get; }

    /// <summary>Under which heading <see cref="Solution.Penalties"/> counts it.</summary>
    public string Label { get; }

    /// <summary>No gain at a lower priority makes up for any cost at a higher one.</summary>
    public int Priority { get; }

    /// <summary>The label.</summary>
    public override string ToString() => Label;
}
