using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>Keeps the weight of the items at each value, and wakes the rules of just the totals that change.</summary>
internal sealed class TallyRule : Rule
{
    private readonly Affine[] items;
    private readonly long[] weights;
    private readonly Load[] loads;
    private readonly ValueIndex places;

    public TallyRule(Network network, Tally tally, Func<int, bool> mayDefine) : base(network)
    {
        (items, weights) = (tally.Items, tally.Weights);
        double unit = Math.Max(1, weights.Select(weight => Math.Abs((double)weight)).DefaultIfEmpty().Average());
        loads = [.. tally.Values.Zip(tally.Totals).OrderBy(pair => pair.First)
            .Select(pair => new Load(this, pair.First, pair.Second, unit, mayDefine(pair.Second.Variable)))];
        places = new([.. loads.Select(load => load.Value)]);
        foreach (var (i, item) in items.Index())
        {
            network.Watch(item.Variable, new Watch(WatchKind.Notice, this, i));
            foreach (Load load in LoadsAt(network.ValueOf(item))) network.Preset(load.Total, network[load.Total] + weights[i]);
        }
    }

    public override void Notice(int slot, long before, long after)
    {
        Affine item = items[slot];
        int sign = item.IsNegated ? -1 : 1;
        Add(item.At(sign * before), -weights[slot]);
        Add(item.At(sign * after), weights[slot]);
    }

    public override double Update() => 0;

    public override Wish Remedy() => default;

    private ReadOnlySpan<Load> LoadsAt(long value)
    {
        int first = places.Of(value), end = first + 1;
        if (first < 0) return [];
        while (end < loads.Length && loads[end].Value == value) end++;
        return loads.AsSpan(first..end);
    }

    private void Add(long value, long weight)
    {
        Net.Charge(4);
        foreach (Load load in LoadsAt(value))
        {
            Net.Write(load.Total, Net[load.Total] + weight);
            Net.Wake(load);
        }
    }

    private Wish Toward(long value, bool upwards)
    {
        for (int tries = 0, i = 0; tries < 2 * items.Length; tries++)
        {
            i = Net.NextPlace(i, tries, items.Length);
            bool leaves = upwards == weights[i] < 0;
            if (Net.ValueOf(items[i]) == value != leaves || items[i].IsConstant || Net.HasMoved(items[i].Variable)) continue;
            return leaves ? Net.Elsewhere(items[i].Variable) : Net.WishFor(items[i], value);
        }
        return default;
    }

    private sealed class Load : Function
    {
        private readonly TallyRule tally;

        public Load(TallyRule tally, long value, Affine result, double unit, bool mayDefine) : base(tally.Net, result, mayDefine)
        {
            (this.tally, Value, Total, Unit) = (tally, value, Net.NewCells(1), unit);
            Net.Feed(tally, this);
        }

        public long Value { get; }

        public int Total { get; }

        protected override long Compute() => Net[Total];

        protected override Wish Toward(long target) => tally.Toward(Value, upwards: target > Net[Total]);
    }
}
