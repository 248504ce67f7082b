using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Two integers differ, always or under a guard.</summary>
internal sealed class NotEqualInvariant : BooleanInvariant
{
    private readonly Affine x, y;

    public NotEqualInvariant(Network network, NotEqualStatement different, bool mayDefine) : base(network, different.Guard, mayDefine)
    {
        (x, y, IsNecessary) = (different.X, different.Y, false);
        network.Watch(x.Variable, this);
        network.Watch(y.Variable, this);
    }

    protected override bool Compute() => Net.ValueOf(x) != Net.ValueOf(y);

    protected override Proposal Toward(bool holds)
    {
        bool movesY = x.IsConstant || Net.HasMoved(x.Variable) || (!y.IsConstant && !Net.HasMoved(y.Variable) && Random.OneIn(2));
        var (moved, other) = movesY ? (y, x) : (x, y);
        return holds ? Net.ProposeOtherValue(moved.Variable) : Net.Propose(moved, Net.ValueOf(other));
    }
}
