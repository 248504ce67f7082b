using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>One term of an equation makes up for the others.</summary>
internal sealed class EquationRule : Function
{
    private readonly Addend[] others;
    private readonly int total;

    public EquationRule(Network network, Sum sum, Addend defined)
        : base(network, new(defined.Side ^ 1, defined.Factor, (long)sum.Low!), mayDefine: true)
    {
        others = Array.FindAll(sum.Terms, term => term != defined);
        (total, Unit) = (network.Total(others, this), Form.UnitOf(network, others));
    }

    protected override long Compute() => Net[total];

    protected override Wish Toward(long target) => Net.Shift(others, target - Net[total]);
}
