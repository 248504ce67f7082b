using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// What each arc of a tour adds to the cost, and each node's cheapest successors. They are found by trying the arcs one by one,
/// so it does not matter how the model spells its distances.
/// </summary>
internal sealed class ArcCosts
{
    private const int Neighbours = 10, MaxNodes = 3000;

    private readonly long[][] costs;
    private readonly int[][] near;

    private ArcCosts(long[][] costs, int[][] near) => (this.costs, this.near) = (costs, near);

    /// <summary>Whether reversing a stretch leaves its own cost as it is, so that only its ends count.</summary>
    public bool IsSymmetric { get; private init; }

    public long this[int from, int to] => costs[from][to];

    /// <summary>Null if no arc changes the cost, or there are too many to try. No invariant may be awake.</summary>
    public static ArcCosts? Probe(Network net, Placement[] placements)
    {
        int count = placements.Length;
        if (count > MaxNodes) return null;
        var (costs, near) = (new long[count][], new int[count][]);
        for (int from = 0; from < count; from++)
        {
            long[] row = costs[from] = new long[count];
            int[] fitting = [.. Enumerable.Range(0, count).Where(to => placements[from].Fits(to))];
            foreach (int to in fitting) row[to] = RiseWith(net, placements[from], to);
            net.Random.Shuffle<int>(fitting);
            near[from] = [.. fitting.Where(to => to != from).OrderBy(to => row[to]).Take(Neighbours).DefaultIfEmpty(from)];
            net.Charge(20L * count);
        }
        return costs.Any(row => row.AsSpan().ContainsAnyExcept(0)) ? new(costs, near) { IsSymmetric = Level(costs, placements) } : null;
    }

    public int Near(int node, RandomSource random) =>
        near[node][Math.Min(random.Below(near[node].Length), random.Below(near[node].Length + 4))];

    private static long RiseWith(Network net, Placement placement, int to)
    {
        Network.Mark mark = net.Here;
        long before = net.Cost;
        placement.Take(to);
        net.Propagate(net.DirectCostLevel);
        long rise = net.Cost - before;
        net.Undo(mark);
        return rise;
    }

    // A row is known only up to a constant. This chooses the constants so that arcs to and from node 0 agree, and tells if all do.
    private static bool Level(long[][] costs, Placement[] placements)
    {
        for (int from = 1; from < costs.Length; from++)
        {
            if (!placements[0].Fits(from) || !placements[from].Fits(0)) return false;
            long shift = costs[0][from] - costs[from][0];
            for (int to = 0; to < costs.Length; to++) costs[from][to] += shift;
        }
        return Enumerable.Range(0, costs.Length).All(a => Enumerable.Range(0, a).All(b => costs[a][b] == costs[b][a]));
    }
}
