using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The quotient or the remainder of a division.</summary>
internal sealed class DivisionInvariant : IntegerInvariant
{
    private readonly Affine dividend, divisor;
    private readonly bool isRemainder;

    public DivisionInvariant(Network network, DivisionStatement division, bool isRemainder, bool mayDefine)
        : base(network, isRemainder ? division.Remainder : division.Quotient, mayDefine)
    {
        (dividend, divisor, this.isRemainder) = (division.Dividend, division.Divisor, isRemainder);
        network.Watch(dividend.Variable, this);
        network.Watch(divisor.Variable, this);
    }

    private long Divisor => Math.Max(1, Net.ValueOf(divisor));

    protected override long Compute() => isRemainder ? Net.ValueOf(dividend) % Divisor : Net.ValueOf(dividend) / Divisor;

    protected override Proposal Toward(long target)
    {
        if (dividend.IsConstant || (!divisor.IsConstant && Random.OneIn(2))) return Net.ProposeOtherValue(divisor.Variable);
        Int128 wanted = Net.ValueOf(dividend) + Math.BigMul(target - Compute(), isRemainder ? 1 : Divisor);
        return Net.Propose(dividend, (long)Int128.Clamp(wanted, 0, Domain.Limit));
    }
}
