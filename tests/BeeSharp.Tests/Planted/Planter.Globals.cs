using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests.Planted;

// Global constraints on so many items that hold in the planted solution. Each chooses its values first, and then integers that have them.
internal sealed partial class Planter
{
    private static readonly Func<Planter, int, BoolExpr>[] Globals =
    [
        (p, n) => AllDifferent(p.Holding(p.Permutation(n + 2)[..n])),
        (p, n) => AllDifferent(p.Indices(p.Permutation(n))),
        (p, n) => AllDifferentExcept(p.Holding(p.Permutation(n).Select(value => p.Chance(3) ? 0 : value)), 0),
        (p, n) => p.PlantTable(Math.Min(n, 5)),
        (p, n) => p.PlantRegular(n),
        (p, n) => p.PlantInverse(Math.Min(n, 6)),
        (p, n) => Circuit(p.Indices(p.Tour(n, visited: n))),
        (p, n) => Subcircuit(p.Indices(p.Tour(n, visited: p.random.Next(n + 1)))),
        (p, n) => p.PlantRoutes(Math.Min(n + 1, 6)),
        (p, n) => p.PlantCumulative(n),
        (p, n) => p.PlantDisjunctive(n),
        (p, n) => p.PlantReservoir(n),
        (p, n) => p.PlantNoOverlap(Math.Min(n, 5)),
        (p, n) => p.PlantCardinalities(n),
        (p, n) => p.PlantBinPacking(n),
        (p, n) => p.PlantLex(n),
        (p, n) => p.PlantPrecedence(n),
        (p, n) => p.PlantGraph(Math.Min(n, 4)),
        (p, n) => p.PlantPairs(Math.Min(n, 5)),
    ];

    private long[] Permutation(int count) => Shuffled(Enumerable.Range(0, count).Select(value => (long)value));

    private long[] Word(int length, long letters) => Some(length, length, () => Between(0, letters - 1));

    private IntExpr[] Indices(long[] wanted) =>
        [.. wanted.Select(value => HasRoom ? NewInt(value, Domain.Range(0, wanted.Length - 1)) : Holding(value))];

    /// <summary>Mostly constants, as durations, demands and sizes are.</summary>
    private IntExpr[] Amounts(long[] wanted)
    {
        bool vary = Chance(2);
        return [.. wanted.Select(value => vary && Chance(2) ? Holding(value) : value)];
    }

    private BoolExpr PlantGraph(int order)
    {
        long[][] least = Graphs.Relabellings(Graphs.OfTriangle(Word(order * (order + 1) / 2, 2), order)).Min(Graphs.RowByRow);
        IntExpr[,] matrix = GraphVar.Symmetric(order, (i, j) => Holding(least[i][j]), diagonal: (IntExpr)0);
        for (int i = 0; i < order; i++) matrix[i, i] = least[i][i];
        return GraphCanonical(matrix);
    }

    private BoolExpr PlantPairs(int count)
    {
        long[] codes = Permutation(count * count)[..count];
        IntExpr[] majors = Indices([.. codes.Select(code => code / count)]), minors = Indices([.. codes.Select(code => code % count)]);
        return AllDifferent(majors.Zip(minors, (major, minor) => count * major + minor));
    }

    private BoolExpr PlantTable(int columns)
    {
        long[] planted = Word(columns, 4);
        long[][] others = Some(0, 12, () => Array.ConvertAll(planted, value => Chance(2) ? value : Between(-1, 4)));
        return Table(Holding(planted), Shuffled([planted, .. others]));
    }

    private BoolExpr PlantRegular(int length)
    {
        const int States = 4, Letters = 3;
        long[] word = Word(length, Letters);
        var next = new Dictionary<(int State, long Symbol), int>();
        int last = 0;
        foreach (long symbol in word)
        {
            next.TryAdd((last, symbol), random.Next(States));
            last = next[(last, symbol)];
        }
        for (int i = 0; i < 6; i++) next.TryAdd((random.Next(States), Between(0, Letters)), random.Next(States));
        var transitions = next.Select(step => (step.Key.State, step.Key.Symbol, step.Value));
        return Regular(Holding(word), new(0, [last, random.Next(States)], transitions));
    }

    private BoolExpr PlantInverse(int count)
    {
        long[] forward = Permutation(count), backward = new long[count];
        for (int i = 0; i < count; i++) backward[forward[i]] = i;
        return Inverse(Indices(forward), Indices(backward));
    }

    private long[] Tour(int nodes, int visited)
    {
        long[] order = Permutation(nodes), next = new long[nodes];
        for (int i = 0; i < nodes; i++) next[order[i]] = order[i < visited ? (i + 1) % visited : i];
        return next;
    }

    private BoolExpr PlantRoutes(int nodes)
    {
        int stops = Math.Max(nodes - random.Next(1, 3), 0);
        int[] all = [.. Enumerable.Range(0, nodes)];
        long[] next = Tour(nodes, visited: nodes), growth = Word(nodes * nodes, 4), levels = new long[nodes], ends =
            new long[nodes - stops];
        var (legs, isExact) = (Legs.Of((from, to) => growth[nodes * from + to], nodes, all, all, stops), Chance(2));
        for (int i = 0, from = stops; i < nodes; i++, from = (int)next[from])
        {
            int to = (int)next[from];
            (to < stops ? ref levels[to] : ref ends[to - stops]) = levels[from] + legs[from, to] + (isExact ? 0 : Between(0, 1));
        }
        IntExpr[] successors = Indices(next), amounts = [.. Holding(levels[..stops]), .. levels[stops..].Select(start => (IntExpr)start)];
        costs.Add(Sum(successors.Select((own, node) =>
            own is IntVar { Domain.Min: >= 0 } x && x.Domain.Max < nodes ? new LegsFrom(legs, node).To(own) : own)));
        return Circuit(successors) & new TransitNode(successors, amounts, Amounts(ends), legs) { IsExact = isExact };
    }

    private BoolExpr PlantCumulative(int tasks)
    {
        long[] starts = Word(tasks, tasks + 2), durations = Word(tasks, 5), demands = Word(tasks, 4);
        long LoadAt(long time) =>
            Enumerable.Range(0, tasks).Sum(i => starts[i] <= time && time < starts[i] + durations[i] ? demands[i] : 0);
        IntExpr capacity = Amounts([starts.Max(LoadAt) + (Chance(4) ? 1 : 0)])[0];
        return Cumulative(Starts(starts, durations), Amounts(durations), Amounts(demands), capacity);
    }

    private BoolExpr PlantReservoir(int events)
    {
        long[] times = Word(events, events + 2), changes = [.. Word(events, 7).Select(change => change - 3)];
        long[] levels = [0, .. times.Select(time => changes.Where((_, i) => times[i] <= time).Sum())];
        IntExpr[] limits = Amounts([levels.Min() - (Chance(4) ? 1 : 0), levels.Max()]);
        return Reservoir(Starts(times, new long[events]), Amounts(changes), limits[0], limits[1], initial: 0);
    }

    private BoolExpr PlantDisjunctive(int tasks)
    {
        long[] starts = new long[tasks], durations = Word(tasks, 5);
        long time = 0;
        foreach (long task in Permutation(tasks))
        {
            // A task that takes no time may lie inside another.
            starts[task] = durations[task] == 0 ? Between(0, time) : time + (Chance(3) ? 1 : 0);
            time = Math.Max(time, starts[task] + durations[task]);
        }
        return Disjunctive(Starts(starts, durations), Amounts(durations));
    }

    // Some tasks may start at any time, and the last end is worth minimising.
    private IntExpr[] Starts(long[] wanted, long[] durations)
    {
        long horizon = wanted.Max() + Between(0, 4);
        IntExpr[] starts = [.. wanted.Select(value => HasRoom && Chance(2) ? NewInt(value, Domain.Range(0, horizon)) : Holding(value))];
        costs.Add(Max(starts.Select((start, i) => start + durations[i])));
        return starts;
    }

    private BoolExpr PlantNoOverlap(int count)
    {
        long[] xs = new long[count], ys = new long[count], widths = Word(count, 4), heights = Word(count, 4);
        bool Meet(int i, int j) =>
            xs[i] + widths[i] > xs[j] && xs[j] + widths[j] > xs[i] && ys[i] + heights[i] > ys[j] && ys[j] + heights[j] > ys[i];
        for (int i = 0; i < count; i++)
        {
            ys[i] = Between(0, 3);
            while (Enumerable.Range(0, i).Any(j => Meet(i, j))) xs[i]++;
        }
        return NoOverlap(Holding(xs), Holding(ys), Amounts(widths), Amounts(heights));
    }

    private BoolExpr PlantCardinalities(int count)
    {
        long[] items = Word(count, 4), counted = Chance(4) ? Word(3, 5) : Permutation(5)[..3];
        return GlobalCardinality(Holding(items), counted, Holding(counted.Select(value => (long)items.Count(value))));
    }

    private BoolExpr PlantBinPacking(int count)
    {
        long[] bins = Word(count, 3), sizes = Word(count, 5), loads = new long[3];
        for (int i = 0; i < count; i++) loads[bins[i]] += sizes[i];
        return BinPacking(Holding(bins), sizes, Holding(loads));
    }

    private BoolExpr PlantLex(int length)
    {
        long[] left = Word(length, 3), right = Array.ConvertAll(left, value => Chance(3) ? Between(0, 2) : value);
        if (left.SequenceCompareTo(right) > 0) (left, right) = (right, left);
        bool mayTie = left.SequenceEqual(right) || Chance(2);
        return mayTie ? LexLessOrEqual(Holding(left), Holding(right)) : LexLess(Holding(left), Holding(right));
    }

    private BoolExpr PlantPrecedence(int length)
    {
        long[] items = Word(length, 4);
        return ValuePrecedence(Holding(items), [.. items.Distinct().Where(_ => !Chance(4)), 4]);
    }
}
