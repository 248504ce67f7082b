using BeeSharp.Kinds;
using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Compiler;

/// <summary>Each global constraint in simpler expressions. That is how one is negated, reified or put under a condition.</summary>
internal static class Expansions
{
    /// <summary>An equivalent expression with no global constraint in it, other than those within the operands.</summary>
    public static BoolExpr Of(BoolExpr global)
    {
        long[] numbers = global.Numbers;
        IntExpr[] x = global.List(0, 1);
        BoolExpr meaning = global.Op switch
        {
            Op.AllDifferent => numbers is [long except] ? Pairs(x.Length, (i, j) => x[i] != x[j] | x[i] == except) : Differ(x),
            Op.Table => Any(((long[][])global.Data!).Select(row => All(x.Select((item, i) => item == row[i])))),
            Op.Regular => Accepts((Automaton)global.Data!, x),
            Op.Inverse => Undoes(global.List(0, 2), global.List(1, 2)),
            Op.Circuit => IsTour(x, first: 0, length: x.Length),
            Op.Subcircuit => IsTour(x, FirstVisited(x), Count(x.Select((next, node) => next != node))),
            Op.Cumulative => FitsUnder(x[^1], x[..(x.Length / 3)], x[(x.Length / 3)..(x.Length / 3 * 2)], x[(x.Length / 3 * 2)..^1]),
            Op.Disjunctive => TakeTurns(global.List(0, 2), global.List(1, 2)),
            Op.NoOverlap => AreApart(global.List(0, 4), global.List(1, 4), global.List(2, 4), global.List(3, 4)),
            Op.Cardinalities => AreCounts(x[..^numbers.Length], numbers, x[^numbers.Length..]),
            Op.BinPacking => AreLoads(x[..numbers.Length], numbers, x[numbers.Length..]),
            Op.LexLessOrEqual or Op.LexLess => ComesFirst(global.List(0, 2), global.List(1, 2), global.Op == Op.LexLess),
            Op.ValuePrecedence => All(numbers.Zip(numbers.Skip(1), (first, second) => Precedes(x, first, second))),
            _ => throw new ArgumentException($"{global.Op} is no global constraint.", nameof(global)),
        };
        return All([.. x.Where(item => item.IsPartial).Select(item => new BoolExpr(Op.Equal, [item, item])), meaning]);
    }

    /// <summary>About how many comparisons <see cref="Of"/> makes, so that a hopeless one is refused before it is built.</summary>
    public static double Size(BoolExpr global)
    {
        double n = global.Operands.Length, numbers = global.Numbers.Length;
        return global.Op switch
        {
            Op.Table => n * ((long[][])global.Data!).Length,
            Op.Regular => n * ((Automaton)global.Data!).Transitions.Length,
            Op.Cardinalities or Op.BinPacking => (n - numbers) * numbers,
            Op.ValuePrecedence => 3 * n * numbers,
            Op.Circuit or Op.Subcircuit => 2 * n * n,
            _ => n * n / 2,
        };
    }

    private static BoolExpr Pairs(int count, Func<int, int, BoolExpr> condition) =>
        All(Enumerable.Range(0, count).SelectMany(j => Enumerable.Range(0, j).Select(i => condition(i, j))));

    private static BoolExpr Differ(IntExpr[] x) => Pairs(x.Length, (i, j) => x[i] != x[j]);

    private static BoolExpr AreIndices(IEnumerable<IntExpr> items, int count) =>
        All(items.Select(item => item.In(Domain.Range(0, count - 1))));

    private static BoolExpr Accepts(Automaton automaton, IntExpr[] word)
    {
        var reached = new Dictionary<int, BoolExpr> { [automaton.Start] = true };
        foreach (IntExpr symbol in word)
        {
            reached = automaton.Transitions.Where(step => reached.ContainsKey(step.From))
                .GroupBy(step => step.To, step => reached[step.From] & symbol == step.Symbol)
                .ToDictionary(ways => ways.Key, ways => Any(ways));
        }
        return Any(reached.Where(state => automaton.Accepts(state.Key)).Select(state => state.Value));
    }

    private static BoolExpr Undoes(IntExpr[] forward, IntExpr[] backward) =>
        AreIndices([.. forward, .. backward], forward.Length)
        & All(forward.SelectMany((f, i) => backward.Select((b, j) => (f == j) == (b == i))));

    // The successors are a permutation, and the walk from the first node does not return early.
    private static BoolExpr IsTour(IntExpr[] next, IntExpr first, IntExpr length)
    {
        List<BoolExpr> parts = [AreIndices(next, next.Length), Differ(next)];
        IntExpr[] clamped = [.. next.Select(successor => Min(Max(successor, 0), next.Length - 1))];
        IntExpr node = first;
        for (int steps = 1; steps < next.Length; steps++)
        {
            node = Element(clamped, node);
            parts.Add(length <= steps | node != first);
        }
        return All(parts);
    }

    private static IntExpr FirstVisited(IntExpr[] next) =>
        Enumerable.Range(0, next.Length).Reverse().Aggregate((IntExpr)0, (later, node) => If(next[node] != node, node, later));

    private static BoolExpr FitsUnder(IntExpr capacity, IntExpr[] starts, IntExpr[] durations, IntExpr[] demands)
    {
        IntExpr LoadAt(IntExpr time) => Sum(starts.Select((start, i) => If(start <= time & time < start + durations[i], demands[i], 0)));
        return All([.. durations.Concat(demands).Append(capacity).Select(amount => amount >= 0),
            .. starts.Select(start => LoadAt(start) <= capacity)]);
    }

    private static BoolExpr TakeTurns(IntExpr[] starts, IntExpr[] durations) => All(durations.Select(duration => duration >= 0))
        & Pairs(starts.Length, (i, j) =>
            Any(durations[i] <= 0, durations[j] <= 0, starts[i] + durations[i] <= starts[j], starts[j] + durations[j] <= starts[i]));

    private static BoolExpr AreApart(IntExpr[] x, IntExpr[] y, IntExpr[] width, IntExpr[] height) =>
        Pairs(x.Length, (i, j) => Any(
            x[i] + width[i] <= x[j], x[j] + width[j] <= x[i],
            y[i] + height[i] <= y[j], y[j] + height[j] <= y[i]));

    private static BoolExpr AreCounts(IntExpr[] items, long[] values, IntExpr[] counts) =>
        All(counts.Select((count, k) => count == Count(items, values[k])));

    private static BoolExpr AreLoads(IntExpr[] bins, long[] sizes, IntExpr[] loads) =>
        AreIndices(bins, loads.Length) & All(loads.Select((load, b) => load == WeightedSum(sizes, bins.Select(bin => bin == b))));

    private static BoolExpr ComesFirst(IntExpr[] left, IntExpr[] right, bool strict) =>
        Enumerable.Range(0, left.Length).Reverse()
            .Aggregate((BoolExpr)!strict, (rest, i) => left[i] <= right[i] & (left[i] < right[i] | rest));

    private static BoolExpr Precedes(IntExpr[] items, long first, long second)
    {
        var parts = new List<BoolExpr>();
        BoolExpr seen = false;
        foreach (IntExpr item in items)
        {
            parts.Add((item == second).Implies(seen));
            seen |= item == first;
        }
        return All(parts);
    }
}
