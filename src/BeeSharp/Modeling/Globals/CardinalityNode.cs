using System.Numerics;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>Each count is the number of items that have the value beside it.</summary>
internal sealed record CardinalityNode(IntExpr[] Items, long[] Values, IntExpr[] Counts) : GlobalNode
{
    public override string Name => "Cardinalities";

    public override long[] Numbers => Values;

    public override IEnumerable<(IntExpr[], Interval)> Ranges => [(Counts, new(0, Items.Length))];

    public override double ExpansionSize => (double)Items.Length * Values.Length;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new CardinalityNode(map(Items), Values, map(Counts));

    public override bool Holds(Valuation values)
    {
        ILookup<BigInteger, BigInteger> byValue = values[Items].ToLookup(item => item);
        return Values.Select(value => (BigInteger)byValue[value].Count()).SequenceEqual(values[Counts]);
    }

    protected override BoolExpr Expand() => All(Counts.Select((count, k) => count == Count(Items, Values[k])));
}

/// <summary>Each item goes to one of the bins, and each load is the total size in its bin.</summary>
internal sealed record BinPackingNode(IntExpr[] Bins, long[] Sizes, IntExpr[] Loads) : GlobalNode
{
    public override long[] Numbers => Sizes;

    public override IEnumerable<(IntExpr[], Interval)> Ranges =>
        [(Bins, new(0, Loads.Length - 1)), (Loads, new(TotalWhere(size => size < 0), TotalWhere(size => size > 0)))];

    public override double ExpansionSize => (double)Bins.Length * Loads.Length;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new BinPackingNode(map(Bins), Sizes, map(Loads));

    public override bool Holds(Valuation values)
    {
        if (!AreIndices(values[Bins], Loads.Length)) return false;
        var totals = new BigInteger[Loads.Length];
        foreach (var (bin, size) in values[Bins].Zip(Sizes)) totals[(int)bin] += size;
        return totals.SequenceEqual(values[Loads]);
    }

    protected override BoolExpr Expand() =>
        AreIndices(Bins, Loads.Length) & All(Loads.Select((load, b) => load == WeightedSum(Sizes, Bins.Select(bin => bin == b))));

    private BigInteger TotalWhere(Func<long, bool> counts) => Sizes.Where(counts).Aggregate(BigInteger.Zero, (sum, size) => sum + size);
}
