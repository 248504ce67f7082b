using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>An equation with a shortfall and an excess that both cost something: a soft target. Each is as small as it can be.</summary>
internal sealed class DeviationRule : Rule
{
    private readonly Addend[] others;
    private readonly int total, shortfall, excess;
    private readonly long target;
    private readonly double unit;

    /// <summary>The equation adds the variable <paramref name="shortfall"/> and subtracts <paramref name="excess"/>.</summary>
    public DeviationRule(Network network, Sum sum, int shortfall, int excess) : base(network)
    {
        (this.shortfall, this.excess, target) = (shortfall, excess, (long)sum.Low!);
        others = Array.FindAll(sum.Terms, term => term.Variable != shortfall && term.Variable != excess);
        (total, unit) = (network.Total(others, this), Form.UnitOf(network, others));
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

    public override Wish Remedy() => Net.Shift(others, Gap);

    public override Wish Cause(Wish wish) => Net.Shift(others, (wish.Value - Net[wish.Variable]) * (wish.Variable == excess ? 1 : -1));
}
