using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// A cost that is the greatest of many things tells nothing of all but one. Lowering this ceiling makes a violation of each that is
/// above it. It defines a variable of its own, so that no move can raise it again.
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
