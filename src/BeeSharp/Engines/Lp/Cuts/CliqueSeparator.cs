namespace BeeSharp.Engines.Lp;

/// <summary>
/// Of indicators that conflict in pairs, at most one holds. Two conflict if they overfill a knapsack, so an at-most-one
/// takes linear space. Cliques grow greedily from each fractional indicator, the largest values first.
/// </summary>
internal sealed class CliqueSeparator(int columnCount) : ISeparator
{
    private const long WorkPerRound = 1_000_000;

    /// <summary>For each indicator, the knapsacks that it is in, and the room that it leaves there.</summary>
    private readonly List<(Knapsack.Item[] Items, long Room)>?[] conflicts = new List<(Knapsack.Item[], long)>?[2 * columnCount];
    private readonly long[] markedAt = new long[2 * columnCount];
    private readonly List<int> neighbours = [];
    private long stamp;
    private long work;
    private int nextSeed;

    public void Add(Knapsack knapsack)
    {
        if (knapsack.Items.Length < 2) return;
        foreach ((int place, Knapsack.Item item) in knapsack.Items.Index())
        {
            long room = knapsack.Capacity - item.Weight;
            if (knapsack.Items[place == 0 ? 1 : 0].Weight <= room) break;
            conflicts[item.Indicator.Index] ??= [];
            conflicts[item.Indicator.Index]!.Add((knapsack.Items, room));
        }
    }

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        work = conflicts.Length;
        long workEnd = work + WorkPerRound;
        HashSet<int> covered = [];
        for (int tried = 0; tried < conflicts.Length && work < workEnd; tried++)
        {
            nextSeed = (nextSeed + 1) % conflicts.Length;
            if (conflicts[nextSeed] is not { Count: > 1 } || covered.Contains(nextSeed)) continue;
            if (Indicator.At(nextSeed).Value(point) is < 0.01 or > 0.99) continue;
            if (Grow(nextSeed, point) is not { } clique) continue;
            covered.UnionWith(clique);
            cuts.Add(new Knapsack([.. clique.Select(index => new Knapsack.Item(Indicator.At(index), 1))], 1).ToRow());
        }
        program.Charge(work);
    }

    private List<int>? Grow(int seed, ReadOnlySpan<double> point)
    {
        MarkNeighbours(seed);
        List<int> candidates = [.. neighbours];
        List<int> clique = [seed];
        double total = Indicator.At(seed).Value(point);
        while (candidates.Count > 0)
        {
            int best = candidates[0];
            double reachable = total;
            foreach (int candidate in candidates)
            {
                double value = Indicator.At(candidate).Value(point);
                reachable += value;
                if (value > Indicator.At(best).Value(point)) best = candidate;
            }
            work += 6L * candidates.Count;
            if (reachable < 1.01) return null;
            clique.Add(best);
            total += Indicator.At(best).Value(point);
            MarkNeighbours(best);
            candidates.RemoveAll(candidate => markedAt[candidate] != stamp);
        }
        return total >= 1.01 ? clique : null;
    }

    private void MarkNeighbours(int index)
    {
        stamp++;
        neighbours.Clear();
        foreach ((Knapsack.Item[] items, long room) in conflicts[index] ?? [])
        {
            foreach (Knapsack.Item item in items)
            {
                work += 3;
                if (item.Weight <= room) break;
                int other = item.Indicator.Index;
                if (other == index || markedAt[other] == stamp) continue;
                markedAt[other] = stamp;
                neighbours.Add(other);
            }
        }
    }
}
