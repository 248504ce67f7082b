using System.Numerics;
using BeeSharp.Problems;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>Wherever an item has a value of the chain, an earlier item has the value before it.</summary>
internal sealed record ValuePrecedenceNode(IntExpr[] Items, long[] Chain) : GlobalNode
{
    public override long[] Numbers => Chain;

    public override double ExpansionSize => 3.0 * Items.Length * Chain.Length;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => this with { Items = map(Items) };

    public override bool Holds(Valuation values)
    {
        Dictionary<BigInteger, int> first = [];
        foreach (var (position, item) in values[Items].Index()) first.TryAdd(item, position);
        bool Precedes(long a, long b) => !first.TryGetValue(b, out int later) || first.GetValueOrDefault(a, int.MaxValue) < later;
        return Chain.Zip(Chain.Skip(1), Precedes).All(holds => holds);
    }

    protected override BoolExpr Expand() => All(Chain.Zip(Chain.Skip(1), Precedence));

    private BoolExpr Precedence(long first, long second)
    {
        var parts = new List<BoolExpr>();
        BoolExpr seen = false;
        foreach (IntExpr item in Items)
        {
            parts.Add((item == second).Implies(seen));
            seen |= item == first;
        }
        return All(parts);
    }
}
