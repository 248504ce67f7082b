using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// An upper bound on a cost that is a maximum. Such a cost shows progress in its greatest item only, but under a lower ceiling every
/// item above it is a violation. The ceiling is a variable that this invariant defines, so no move can raise it.
/// </summary>
internal sealed class CostCeiling : Invariant
{
    private readonly int height;
    private readonly Addend cost;

    public CostCeiling(Network network, int height, Addend cost) : base(network)
    {
        (this.height, this.cost) = (height, cost);
        network.DefineOrWatch(height, this, mayDefine: true);
    }

    public override double Update() => 0;

    public override Proposal ProposeRepair() => default;

    /// <summary>Between moves, puts it just under the present cost.</summary>
    public void Lower() => MoveTo(Math.Max(Net.Min(height), Net.ValueOf(cost.Side) - 1));

    public void Lift() => MoveTo(Net.Max(height));

    private void MoveTo(long value)
    {
        Net.Set(height, value);
        Net.Propagate();
        Net.Keep();
    }
}
