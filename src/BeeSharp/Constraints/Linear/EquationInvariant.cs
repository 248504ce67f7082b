using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>One term of an equation makes up for the others.</summary>
internal sealed class EquationInvariant : IntegerInvariant
{
    private readonly Addend[] others;
    private readonly int total;

    public EquationInvariant(Network network, LinearStatement sum, Addend defined)
        : base(network, new(-defined.Side, defined.Factor, (long)sum.Low!), mayDefine: true)
    {
        others = Array.FindAll(sum.Terms, term => term != defined);
        (total, Unit) = (network.Total(others, this), TermTotal.UnitOf(network, others));
    }

    protected override long Compute() => Net[total];

    protected override Proposal Toward(long target) => Net.ProposeShift(others, target - Net[total]);
}
