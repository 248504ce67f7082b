using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>The lists are permutations of 0..n-1 that undo each other.</summary>
internal sealed record InverseNode(IntExpr[] Forward, IntExpr[] Backward) : GlobalNode
{
    public override IEnumerable<(IntExpr[], Interval)> Ranges => [([.. Forward, .. Backward], new(0, Forward.Length - 1))];

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new InverseNode(map(Forward), map(Backward));

    public override bool Holds(Valuation values) =>
        AreIndices(values[Forward], Forward.Length) && Forward.Index().All(at => values[Backward[(int)values[at.Item]]] == at.Index);

    protected override BoolExpr Expand() => AreIndices([.. Forward, .. Backward], Forward.Length)
        & All(Forward.SelectMany((f, i) => Backward.Select((b, j) => (f == j) == (b == i))));
}
