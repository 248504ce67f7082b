using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>Two integers differ, always or under a guard.</summary>
internal sealed class DifferentRule : Predicate
{
    private readonly Affine x, y;

    public DifferentRule(Network network, Different different, bool mayDefine) : base(network, different.Guard, mayDefine)
    {
        (x, y, IsNecessary) = (different.X, different.Y, false);
        network.Watch(x.Variable, this);
        network.Watch(y.Variable, this);
    }

    protected override bool Compute() => Net.ValueOf(x) != Net.ValueOf(y);

    protected override Wish Toward(bool holds)
    {
        bool movesY = x.IsConstant || Net.HasMoved(x.Variable) || (!y.IsConstant && !Net.HasMoved(y.Variable) && Dice.OneIn(2));
        var (moved, other) = movesY ? (y, x) : (x, y);
        return holds ? Net.Elsewhere(moved.Variable) : Net.WishFor(moved, Net.ValueOf(other));
    }
}
