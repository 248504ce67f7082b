using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Counts the pairs of equal items: from a table of how often each value is taken, or by a scan where values are far apart.
/// </summary>
internal sealed class AllDifferentInvariant : Invariant
{
    private readonly Affine[] items;
    private readonly long? except;
    private readonly long least;
    private readonly int clashes, seen, table;

    public AllDifferentInvariant(Network network, AllDifferentStatement distinct) : base(network)
    {
        (items, except) = (distinct.Items, distinct.Except);
        long[] ends = [.. items.SelectMany(item => new[] { item.At(Reach(item.Side)), item.At(-Reach(-item.Side)) }).DefaultIfEmpty()];
        least = ends.Min();
        (clashes, seen) = (network.NewCells(1), network.NewCells(items.Length));
        if (ends.Max() - least < 32L * items.Length + 256) table = network.NewCells((int)(ends.Max() - least) + 1);

        Dictionary<long, int> counts = [];
        foreach (var (i, item) in items.Index())
        {
            long value = network.ValueOf(item);
            int others = counts.GetValueOrDefault(value);
            counts[value] = others + 1;
            network.Preset(seen + i, value);
            if (value != except) network.Preset(clashes, network[clashes] + others);
            if (table != 0) network.Preset(CellOf(value), others + 1);
            network.Watch(item.Variable, new Dependency(DependencyKind.Notice, this, i));
        }

        long Reach(Side side) => side.MaxIn(network.Domains[side.Variable]);
    }

    public override void OnChange(int slot, long before, long after)
    {
        long left = Net[seen + slot], taken = Net.ValueOf(items[slot]);
        long change = (taken == except ? 0 : Takers(taken)) - (left == except ? 0 : Takers(left) - 1);
        Net.Write(seen + slot, taken);
        Net.Charge(6);
        if (table != 0)
        {
            Net.Write(CellOf(left), Net[CellOf(left)] - 1);
            Net.Write(CellOf(taken), Net[CellOf(taken)] + 1);
        }
        if (change == 0) return;
        Net.Write(clashes, Net[clashes] + change);
        Net.Wake(this);
    }

    public override double Update() => Net[clashes];

    public override Proposal ProposeRepair()
    {
        for (int tries = 0, i = 0; tries < 2 * items.Length; tries++)
        {
            i = Net.NextPlace(i, tries, items.Length);
            long value = Net[seen + i];
            if (items[i].IsConstant || value == except || Net.HasMoved(items[i].Variable)) continue;
            if (Takers(value) > 1) return Net.ProposeOtherValue(items[i].Variable);
        }
        return default;
    }

    private int CellOf(long value) => table + (int)(value - least);

    private long Takers(long value)
    {
        if (table != 0) return Net[CellOf(value)];
        int count = 0;
        for (int i = 0; i < items.Length; i++) count += Net[seen + i] == value ? 1 : 0;
        Net.Charge(items.Length / 2);
        return count;
    }
}
