using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The item at an index.</summary>
internal sealed class ElementInvariant : IntegerInvariant
{
    private readonly Affine index;
    private readonly Affine[] items;
    private readonly long[] keys;
    private readonly ValueIndex places;
    private readonly bool isTable;
    private readonly int[] rising;

    public ElementInvariant(Network network, ElementStatement selection, bool mayDefine) : base(network, selection.Result, mayDefine)
    {
        (index, items, keys, places) = (selection.Index, selection.Items, selection.Keys, new(selection.Keys));
        isTable = Array.TrueForAll(items, item => item.IsConstant);
        rising = isTable ? [.. Enumerable.Range(0, items.Length)] : [];
        Array.Sort(Array.ConvertAll(rising, i => items[i].Offset), rising);
        network.Charge(40L * items.Length);
        network.Watch(index.Variable, this);
        for (int i = 0; i < items.Length; i++) network.Watch(items[i].Variable, new Dependency(DependencyKind.Notice, this, i));
    }

    private int Chosen => places.Of(Net.ValueOf(index));

    public override void OnChange(int slot, long before, long after)
    {
        if (keys[slot] == Net.ValueOf(index)) Net.Wake(this);
    }

    public override double Update() => Chosen < 0 ? 1 : base.Update();

    protected override long Compute() => Chosen is >= 0 and var place ? Net.ValueOf(items[place]) : Result;

    protected override Proposal Toward(long target)
    {
        if (keys.Length == 0) return default;
        if (Chosen < 0) return Net.Propose(index, keys[NearKey()]);
        if (!items[Chosen].IsConstant && (Net.HasMoved(index.Variable) || Random.OneIn(2))) return Net.Propose(items[Chosen], target);
        return Net.Propose(index, keys[isTable && Violation == 0 ? Extreme(upwards: target > Compute()) : Closest(target)]);
    }

    private int NearKey() => Math.Clamp(~keys.AsSpan().BinarySearch(Net.ValueOf(index)) - Random.Below(2), 0, keys.Length - 1);

    // One of the least or greatest entries, though perhaps no better than the present one: the cheapest may all be taken.
    private int Extreme(bool upwards)
    {
        int rank = (int)Random.Stride(rising.Length) - 1;
        return rising[upwards ? rising.Length - 1 - rank : rank];
    }

    private int Closest(long target)
    {
        const int Samples = 8;
        int best = Random.Below(keys.Length);
        for (int i = 1; i < Samples; i++)
        {
            int other = Random.Below(keys.Length);
            if (Math.Abs(Net.ValueOf(items[other]) - target) < Math.Abs(Net.ValueOf(items[best]) - target)) best = other;
        }
        return best;
    }
}
