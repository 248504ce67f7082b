using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The greatest of some items.</summary>
internal sealed class MaximumInvariant : IntegerInvariant
{
    private readonly Affine[] items;

    public MaximumInvariant(Network network, MaximumStatement greatest, bool mayDefine) : base(network, greatest.Result, mayDefine)
    {
        items = greatest.Items;
        foreach (Affine item in items) network.Watch(item.Variable, this);
    }

    protected override long Compute()
    {
        long greatest = long.MinValue;
        foreach (Affine item in items) greatest = Math.Max(greatest, Net.ValueOf(item));
        Net.Charge(items.Length);
        return greatest;
    }

    protected override Proposal Toward(long target)
    {
        long greatest = Compute();
        for (int tries = 0, i = 0; tries < 2 * items.Length; tries++)
        {
            i = Net.NextPlace(i, tries, items.Length);
            if (!items[i].IsConstant && (target > greatest || Net.ValueOf(items[i]) == greatest)) return Net.Propose(items[i], target);
        }
        return default;
    }
}
