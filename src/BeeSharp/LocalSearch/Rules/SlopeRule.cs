using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>
/// Gives a fixed charge a slope. A bin costs the same however full it is, so nothing would lead towards an empty one. This adds
/// charge * (√u - u²) for a filling u, which is least at both ends and so drains the emptier bins into the fuller.
/// </summary>
internal sealed class SlopeRule : Rule
{
    private readonly int total, lean;
    private readonly double charge, empty, full;

    /// <summary>The charge is due once the terms add up to more than <paramref name="empty"/>.</summary>
    public SlopeRule(Network network, Addend[] terms, double empty, double full, double charge) : base(network) =>
        (total, lean, this.empty, this.full, this.charge) = (network.Total(terms, this), network.NewCells(1), empty, full, charge);

    public override double Update()
    {
        double filling = Math.Clamp((Net[total] - empty) / (full - empty), 0, 1);
        double value = charge * (Math.Sqrt(filling) - filling * filling);
        Net.Lean(value - BitConverter.Int64BitsToDouble(Net[lean]));
        Net.Write(lean, BitConverter.DoubleToInt64Bits(value));
        return 0;
    }

    public override Wish Remedy() => default;
}
