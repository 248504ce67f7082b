using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>An equation with a shortfall and an excess that both cost something: a soft target. Each is as small as it can be.</summary>
internal sealed class DeviationInvariant : Invariant
{
    private readonly Addend[] others;
    private readonly int total, shortfall, excess;
    private readonly long target;
    private readonly double unit;

    /// <summary>The equation adds the variable <paramref name="shortfall"/> and subtracts <paramref name="excess"/>.</summary>
    public DeviationInvariant(Network network, LinearStatement sum, int shortfall, int excess) : base(network)
    {
        (this.shortfall, this.excess, target) = (shortfall, excess, (long)sum.Low!);
        others = Array.FindAll(sum.Terms, term => term.Variable != shortfall && term.Variable != excess);
        (total, unit) = (network.Total(others, this), TermTotal.UnitOf(network, others));
        network.DefineOrWatch(shortfall, this, mayDefine: true);
        network.DefineOrWatch(excess, this, mayDefine: true);
    }

    private long Gap => target - Net[total] - Net[shortfall] + Net[excess];

    public override double Update()
    {
        Net.Follow(shortfall, Net.Nearest(shortfall, target - Net[total] + Net.Min(excess), upwards: true));
        Net.Follow(excess, Net.Nearest(excess, Net[total] + Net[shortfall] - target, upwards: true));
        return Steps(Math.Abs(Gap), unit);
    }

    public override Proposal ProposeRepair() => Net.ProposeShift(others, Gap);

    public override Proposal ProposeCause(Proposal proposal) =>
        Net.ProposeShift(others, (proposal.Value - Net[proposal.Variable]) * (proposal.Variable == excess ? 1 : -1));
}
