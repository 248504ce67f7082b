namespace BeeSharp.Modeling;

/// <summary>The left list comes before the right one in a dictionary, or equals it unless strict. They have one length.</summary>
internal sealed record LexicographicNode(IntExpr[] Left, IntExpr[] Right, bool IsStrict) : GlobalNode
{
    public override string Name => IsStrict ? "LexLess" : "LexLessOrEqual";

    public LexicographicNode Negation() => new(Right, Left, !IsStrict);

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new LexicographicNode(map(Left), map(Right), IsStrict);

    public override bool Holds(Valuation values) => values[Left].SequenceCompareTo(values[Right]) < (IsStrict ? 0 : 1);

    protected override BoolExpr Expand() => Enumerable.Range(0, Left.Length).Reverse()
        .Aggregate((BoolExpr)!IsStrict, (rest, i) => Left[i] <= Right[i] & (Left[i] < Right[i] | rest));
}
