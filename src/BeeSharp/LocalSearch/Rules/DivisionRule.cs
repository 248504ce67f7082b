using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>The quotient or the remainder of a division.</summary>
internal sealed class DivisionRule : Function
{
    private readonly Affine dividend, divisor;
    private readonly bool isRemainder;

    public DivisionRule(Network network, Divided division, bool isRemainder, bool mayDefine)
        : base(network, isRemainder ? division.Remainder : division.Quotient, mayDefine)
    {
        (dividend, divisor, this.isRemainder) = (division.Dividend, division.Divisor, isRemainder);
        network.Watch(dividend.Variable, this);
        network.Watch(divisor.Variable, this);
    }

    private long Divisor => Math.Max(1, Net.ValueOf(divisor));

    protected override long Compute() => isRemainder ? Net.ValueOf(dividend) % Divisor : Net.ValueOf(dividend) / Divisor;

    protected override Wish Toward(long target)
    {
        if (dividend.IsConstant || (!divisor.IsConstant && Dice.OneIn(2))) return Net.Elsewhere(divisor.Variable);
        Int128 wanted = Net.ValueOf(dividend) + Math.BigMul(target - Compute(), isRemainder ? 1 : Divisor);
        return Net.WishFor(dividend, (long)Int128.Clamp(wanted, 0, Domain.Limit));
    }
}
