using System.Numerics;

namespace BeeSharp.Modeling;

/// <summary>What each global constraint means, in the plainest terms, for <see cref="Evaluator"/>.</summary>
internal static class GlobalMeanings
{
    public static bool Holds(BoolExpr expr, BigInteger[] x, Action<long>? onWork)
    {
        long[] numbers = expr.Numbers;
        BigInteger[] List(int index, int lists) => x[(index * (x.Length / lists))..((index + 1) * (x.Length / lists))];

        return expr.Op switch
        {
            Op.AllDifferent => Differ(x.Where(value => numbers.Length == 0 || value != numbers[0])),
            Op.Table => Array.Exists((long[][])expr.Data!, row => Matches(row, x)),
            Op.Regular => Accepts((Automaton)expr.Data!, x),
            Op.Inverse => Undoes(List(0, 2), List(1, 2)),
            Op.Circuit => IsTour(x, visited: x.Length),
            Op.Subcircuit => IsTour(x, visited: x.Where((next, node) => next != node).Count()),
            Op.Cumulative => FitsUnder(x[^1], x[..^1]),
            Op.Disjunctive => FitsUnder(1, [.. x, .. Enumerable.Repeat(BigInteger.One, x.Length / 2)]),
            Op.NoOverlap => AreApart(List(0, 4), List(1, 4), List(2, 4), List(3, 4), onWork),
            Op.Cardinalities => AreCounts(x[..^numbers.Length], numbers, x[^numbers.Length..]),
            Op.BinPacking => AreLoads(x[..numbers.Length], numbers, x[numbers.Length..]),
            Op.LexLessOrEqual => List(0, 2).SequenceCompareTo(List(1, 2)) <= 0,
            Op.LexLess => List(0, 2).SequenceCompareTo(List(1, 2)) < 0,
            Op.ValuePrecedence => AppearInOrder(x, numbers),
            _ => throw new ArgumentException($"{expr.Op} is no Boolean operation.", nameof(expr)),
        };
    }

    private static bool Differ(IEnumerable<BigInteger> values) => values.All(new HashSet<BigInteger>().Add);

    private static bool AreIndices(BigInteger[] values, int count) => values.All(value => value >= 0 && value < count);

    private static bool Matches(long[] row, BigInteger[] x)
    {
        for (int i = 0; i < row.Length; i++)
            if (row[i] != x[i]) return false;
        return true;
    }

    private static bool Accepts(Automaton automaton, BigInteger[] word)
    {
        int state = automaton.Start;
        return word.All(symbol => automaton.TryStep(state, long.CreateSaturating(symbol), out state)) && automaton.Accepts(state);
    }

    private static bool Undoes(BigInteger[] forward, BigInteger[] backward) =>
        AreIndices(forward, forward.Length) && Enumerable.Range(0, forward.Length).All(i => backward[(int)forward[i]] == i);

    private static bool IsTour(BigInteger[] next, int visited)
    {
        if (!AreIndices(next, next.Length) || !Differ(next)) return false;
        if (visited == 0) return true;
        int first = Enumerable.Range(0, next.Length).FirstOrDefault(node => next[node] != node), length = 1;
        for (int node = (int)next[first]; node != first; node = (int)next[node]) length++;
        return length == visited;
    }

    private static bool FitsUnder(BigInteger capacity, BigInteger[] tasks)
    {
        int count = tasks.Length / 3;
        if (capacity < 0 || tasks.Skip(count).Any(value => value < 0)) return false;
        var changes = new SortedDictionary<BigInteger, BigInteger>();
        for (int i = 0; i < count; i++)
        {
            BigInteger start = tasks[i], end = start + tasks[count + i], demand = tasks[2 * count + i];
            changes[start] = changes.GetValueOrDefault(start) + demand;
            changes[end] = changes.GetValueOrDefault(end) - demand;
        }
        BigInteger load = 0;
        return changes.Values.All(change => (load += change) <= capacity);
    }

    // From left to right, each is compared with those that begin before it ends.
    private static bool AreApart(BigInteger[] x, BigInteger[] y, BigInteger[] width, BigInteger[] height, Action<long>? onWork)
    {
        bool Before(int i, int j) => x[i] + width[i] <= x[j] || y[i] + height[i] <= y[j];
        int[] order = [.. Enumerable.Range(0, x.Length).OrderBy(i => x[i])];
        foreach (var (place, i) in order.Index())
        {
            foreach (int j in order.Skip(place + 1).TakeWhile(j => x[j] < x[i] + width[i]))
            {
                onWork?.Invoke(1);
                if (!Before(i, j) && !Before(j, i)) return false;
            }
        }
        return true;
    }

    private static bool AreCounts(BigInteger[] items, long[] values, BigInteger[] counts)
    {
        ILookup<BigInteger, BigInteger> byValue = items.ToLookup(item => item);
        return values.Select(value => (BigInteger)byValue[value].Count()).SequenceEqual(counts);
    }

    private static bool AreLoads(BigInteger[] bins, long[] sizes, BigInteger[] loads)
    {
        if (!AreIndices(bins, loads.Length)) return false;
        var totals = new BigInteger[loads.Length];
        for (int i = 0; i < bins.Length; i++) totals[(int)bins[i]] += sizes[i];
        return totals.SequenceEqual(loads);
    }

    private static bool AppearInOrder(BigInteger[] items, long[] chain)
    {
        Dictionary<BigInteger, int> first = [];
        foreach (var (position, item) in items.Index()) first.TryAdd(item, position);
        bool Precedes(long a, long b) => !first.TryGetValue(b, out int later) || first.GetValueOrDefault(a, int.MaxValue) < later;
        return chain.Zip(chain.Skip(1), Precedes).All(holds => holds);
    }
}
