using System.Numerics;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>The running tasks never demand more than the capacity, and no amount is negative.</summary>
internal sealed record CumulativeNode(IntExpr[] Starts, IntExpr[] Durations, IntExpr[] Demands, IntExpr Capacity) : GlobalNode
{
    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) =>
        new CumulativeNode(map(Starts), map(Durations), map(Demands), map([Capacity])[0]);

    public override bool Holds(Valuation values) => Fit(values[Starts], values[Durations], values[Demands], values[Capacity]);

    public static bool Fit(BigInteger[] starts, BigInteger[] durations, BigInteger[] demands, BigInteger capacity)
    {
        if (durations.Concat(demands).Append(capacity).Any(amount => amount < 0)) return false;
        var changes = new SortedDictionary<BigInteger, BigInteger>();
        foreach (var (start, duration, demand) in starts.Zip(durations, demands))
        {
            changes[start] = changes.GetValueOrDefault(start) + demand;
            changes[start + duration] = changes.GetValueOrDefault(start + duration) - demand;
        }
        BigInteger load = 0;
        return changes.Values.All(change => (load += change) <= capacity);
    }

    protected override BoolExpr Expand()
    {
        IntExpr LoadAt(IntExpr time) => Sum(Starts.Select((start, i) => If(start <= time & time < start + Durations[i], Demands[i], 0)));
        return All([.. Durations.Concat(Demands).Append(Capacity).Select(amount => amount >= 0),
            .. Starts.Select(start => LoadAt(start) <= Capacity)]);
    }
}

/// <summary>No two tasks run at the same time, and no duration is negative.</summary>
internal sealed record DisjunctiveNode(IntExpr[] Starts, IntExpr[] Durations) : GlobalNode
{
    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new DisjunctiveNode(map(Starts), map(Durations));

    public override bool Holds(Valuation values) =>
        CumulativeNode.Fit(values[Starts], values[Durations], Array.ConvertAll(Starts, _ => BigInteger.One), capacity: 1);

    protected override BoolExpr Expand() => All(Durations.Select(duration => duration >= 0)) & AllPairs(Starts.Length, (i, j) =>
        Any(Durations[i] <= 0, Durations[j] <= 0, Starts[i] + Durations[i] <= Starts[j], Starts[j] + Durations[j] <= Starts[i]));
}
