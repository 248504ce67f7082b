using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The product of two integers.</summary>
internal sealed class ProductInvariant : IntegerInvariant
{
    private readonly Affine a, b;

    public ProductInvariant(Network network, ProductStatement times, bool mayDefine) : base(network, times.Result, mayDefine)
    {
        (a, b) = (times.A, times.B);
        network.Watch(a.Variable, this);
        network.Watch(b.Variable, this);
    }

    // A product that is cut off lies beyond every domain, so it is still seen to be wrong.
    protected override long Compute() => (long)Int128.Clamp(Math.BigMul(Net.ValueOf(a), Net.ValueOf(b)), -Domain.Limit, Domain.Limit);

    protected override Proposal Toward(long target)
    {
        var (moved, other) = Random.OneIn(2) ? (a, b) : (b, a);
        if (Net.ValueOf(other) == 0) return Net.ProposeOtherValue(other.Variable);
        long wanted = target / Net.ValueOf(other);
        return wanted == Net.ValueOf(moved) ? Net.ProposeOtherValue(moved.Variable) : Net.Propose(moved, wanted);
    }
}
