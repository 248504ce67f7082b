using System.Numerics;

namespace BeeSharp.Modeling;

/// <summary>No two items are equal, except perhaps in one value.</summary>
internal sealed record AllDifferentNode(IntExpr[] Items, long? Except = null) : GlobalNode
{
    public override long[] Numbers => Except is { } value ? [value] : [];

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => this with { Items = map(Items) };

    public override bool Holds(Valuation values) => values[Items].Where(value => value != Except).All(new HashSet<BigInteger>().Add);

    protected override BoolExpr Expand() =>
        AllPairs(Items.Length, (i, j) => Except is { } value ? Items[i] != Items[j] | Items[i] == value : Items[i] != Items[j]);
}
