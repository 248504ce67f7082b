using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Early in a round, a fixed cost is charged in proportion to use, so that emptying a bin shows progress. At a filling u the charge
/// counts as 1 - (1 - u)^k of itself, and k grows as the smoothing fades. So emptier bins drain into fuller ones.
/// </summary>
internal sealed class FixedChargeSlope : Invariant
{
    private readonly int total, seen;
    private readonly double charge, empty, full;

    /// <summary>The charge is due once the terms add up to more than <paramref name="empty"/>.</summary>
    public FixedChargeSlope(Network network, Addend[] terms, double empty, double full, double charge) : base(network) =>
        (total, seen, this.empty, this.full, this.charge) = (network.Total(terms, this), network.NewCells(1), empty, full, charge);

    public override double Update()
    {
        if (Net.CostWeight > 0) Net.AddGuidance(Rebate(Net[seen]) - Rebate(Net[total]));
        Net.Write(seen, Net[total]);
        Net.Charge(20);
        return 0;
    }

    public override Proposal ProposeRepair() => default;

    private double Rebate(long load) =>
        load <= empty || load >= full ? 0 : charge * Math.Pow((full - load) / (full - empty), 1 / Net.Smoothing);
}
