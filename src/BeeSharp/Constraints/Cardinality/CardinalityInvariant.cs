using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Keeps the weight of the items at each value, and wakes the invariants of just the totals that change.</summary>
internal sealed class CardinalityInvariant : Invariant
{
    private readonly Affine[] items;
    private readonly long[] weights;
    private readonly Load[] loads;
    private readonly ValueIndex places;

    public CardinalityInvariant(Network network, CardinalityStatement cardinality, Func<int, bool> mayDefine) : base(network)
    {
        (items, weights) = (cardinality.Items, cardinality.Weights);
        double unit = Math.Max(1, weights.Select(weight => Math.Abs((double)weight)).DefaultIfEmpty().Average());
        loads = [.. cardinality.Values.Zip(cardinality.Totals).OrderBy(pair => pair.First)
            .Select(pair => new Load(this, pair.First, pair.Second, unit, mayDefine(pair.Second.Variable)))];
        places = new([.. loads.Select(load => load.Value)]);
        foreach (var (i, item) in items.Index())
        {
            network.Watch(item.Variable, new Dependency(DependencyKind.Notice, this, i));
            foreach (Load load in LoadsAt(network.ValueOf(item))) network.Preset(load.Total, network[load.Total] + weights[i]);
        }
    }

    public override void OnChange(int slot, long before, long after)
    {
        Affine item = items[slot];
        int sign = item.IsNegated ? -1 : 1;
        Add(item.At(sign * before), -weights[slot]);
        Add(item.At(sign * after), weights[slot]);
    }

    public override double Update() => 0;

    public override Proposal ProposeRepair() => default;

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

    private Proposal Toward(long value, bool upwards)
    {
        for (int tries = 0, i = 0; tries < 2 * items.Length; tries++)
        {
            i = Net.NextPlace(i, tries, items.Length);
            bool leaves = upwards == weights[i] < 0;
            if (Net.ValueOf(items[i]) == value != leaves || items[i].IsConstant || Net.HasMoved(items[i].Variable)) continue;
            return leaves ? Net.ProposeOtherValue(items[i].Variable) : Net.Propose(items[i], value);
        }
        return default;
    }

    private sealed class Load : IntegerInvariant
    {
        private readonly CardinalityInvariant cardinality;

        public Load(CardinalityInvariant cardinality, long value, Affine result, double unit, bool mayDefine)
            : base(cardinality.Net, result, mayDefine)
        {
            (this.cardinality, Value, Total, Unit) = (cardinality, value, Net.NewCells(1), unit);
            Net.Feed(cardinality, this);
        }

        public long Value { get; }

        public int Total { get; }

        protected override long Compute() => Net[Total];

        protected override Proposal Toward(long target) => cardinality.Toward(Value, upwards: target > Net[Total]);
    }
}
