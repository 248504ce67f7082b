using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>A sum lies between bounds, always or under a guard. If the rule defines the guard, that holds whenever it may.</summary>
internal sealed class SumRule : Predicate
{
    private readonly Form form;
    private readonly long low, high;
    private readonly double unit;

    public SumRule(Network network, Sum sum, bool mayDefine) : base(network, sum.Guard, mayDefine)
    {
        form = new(network, sum.Terms, this, Defines ? Atom.True : sum.Guard);
        (low, high) = ((long)(sum.Low ?? -Domain.Limit), (long)(sum.High ?? Domain.Limit));
        (unit, IsNecessary) = (Form.UnitOf(network, sum.Terms), false);
    }

    public override double Update() => Defines ? base.Update() : Foresee(0);

    public override double Foresee(long change) => !Defines && Result ? DistanceAt(form.TotalIn(Net) + change) : 0;

    protected override bool Compute() => Distance() == 0;

    protected override double Distance() => DistanceAt(form.TotalIn(Net));

    protected override Wish Toward(bool holds)
    {
        long total = form.TotalIn(Net);
        if (holds) return Net.Shift(form.Terms, (total < low ? low : high) - total);
        bool upwards = low == -Domain.Limit || (high < Domain.Limit && Dice.OneIn(2));
        return Net.Shift(form.Terms, (upwards ? high + 1 : low - 1) - total);
    }

    private double DistanceAt(long total) => Steps(Math.Max(low - total, total - high), unit);
}
