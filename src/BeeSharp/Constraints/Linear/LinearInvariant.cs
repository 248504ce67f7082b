using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>A sum lies between bounds, always or under a guard. If the invariant defines the guard, that holds whenever it may.</summary>
internal sealed class LinearInvariant : BooleanInvariant
{
    private readonly TermTotal form;
    private readonly long low, high;
    private readonly double unit;

    public LinearInvariant(Network network, LinearStatement sum, bool mayDefine) : base(network, sum.Guard, mayDefine)
    {
        form = new(network, sum.Terms, this, Defines ? Atom.True : sum.Guard);
        (low, high) = ((long)(sum.Low ?? -Domain.Limit), (long)(sum.High ?? Domain.Limit));
        (unit, IsNecessary) = (TermTotal.UnitOf(network, sum.Terms), false);
    }

    public override double Update() => Defines ? base.Update() : ViolationAfter(0);

    public override double ViolationAfter(long change) => !Defines && Result ? DistanceAt(form.TotalIn(Net) + change) : 0;

    protected override bool Compute() => Distance() == 0;

    protected override double Distance() => DistanceAt(form.TotalIn(Net));

    protected override Proposal Toward(bool holds)
    {
        long total = form.TotalIn(Net);
        if (holds) return Net.ProposeShift(form.Terms, (total < low ? low : high) - total);
        bool upwards = low == -Domain.Limit || (high < Domain.Limit && Random.OneIn(2));
        return Net.ProposeShift(form.Terms, (upwards ? high + 1 : low - 1) - total);
    }

    private double DistanceAt(long total) => Steps(Math.Max(low - total, total - high), unit);
}
