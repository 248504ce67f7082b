namespace BeeSharp.Modeling;

/// <summary>A value to make as small or as large as the constraints allow.</summary>
internal sealed record Objective(IntExpr Value, bool Maximize, SourceSpan Origin = default)
{
    /// <summary>Whether it is the cost of the preferences of one priority.</summary>
    public bool IsOfPreferences { get; init; }

    /// <summary>A cost is the value, negated if that is to be maximised.</summary>
    public BoolExpr CostsAtMost(long cost, bool strictly) =>
        new(strictly ? Op.Less : Op.LessOrEqual, Maximize ? [(IntExpr)(-cost), Value] : [Value, (IntExpr)cost]);
}
