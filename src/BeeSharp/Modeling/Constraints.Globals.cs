using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp;

public static partial class Constraints
{
    /// <summary>No two items are equal.</summary>
    public static BoolExpr AllDifferent(params IEnumerable<IntExpr> items) => new(Op.AllDifferent, [.. items]);

    /// <summary>No two items are equal, unless both are <paramref name="value"/>.</summary>
    public static BoolExpr AllDifferentExcept(IEnumerable<IntExpr> items, long value) =>
        new(Op.AllDifferent, [.. items], new[] { Domain.Checked(value) });

    /// <summary>The items equal one of the rows.</summary>
    /// <exception cref="ArgumentException">A row's length is not the number of items.</exception>
    public static BoolExpr Table(IEnumerable<IntExpr> items, IEnumerable<IEnumerable<long>> rows)
    {
        Expr[] columns = [.. items];
        long[][] tuples = [.. rows.Select(Checked)];
        foreach (long[] tuple in tuples) RequireSameLength(columns.Length, tuple.Length);
        return new(Op.Table, columns, tuples);
    }

    /// <summary>The automaton accepts the word that the items spell.</summary>
    public static BoolExpr Regular(IEnumerable<IntExpr> items, Automaton automaton) =>
        new(Op.Regular, [.. items], automaton ?? throw new ArgumentNullException(nameof(automaton)));

    /// <summary>
    /// The lists are permutations of 0..n-1 that undo each other: <c>forward[i] = j</c> exactly if <c>backward[j] = i</c>.
    /// </summary>
    public static BoolExpr Inverse(IEnumerable<IntExpr> forward, IEnumerable<IntExpr> backward) =>
        new(Op.Inverse, Joined(forward, backward));

    /// <summary>Going from each node i to node <c>successors[i]</c> makes one tour through all of 0..n-1.</summary>
    public static BoolExpr Circuit(IEnumerable<IntExpr> successors) => new(Op.Circuit, [.. successors]);

    /// <summary>As <see cref="Circuit"/>, but a node that is its own successor stays out of the tour. All may stay out.</summary>
    public static BoolExpr Subcircuit(IEnumerable<IntExpr> successors) => new(Op.Subcircuit, [.. successors]);

    /// <summary>At no time do the running tasks demand more than the capacity. No duration, demand or capacity is negative.</summary>
    /// <remarks>A task runs from its start up to, but not at, its start plus its duration.</remarks>
    public static BoolExpr Cumulative(IEnumerable<IntExpr> starts, IEnumerable<IntExpr> durations, IEnumerable<IntExpr> demands,
        IntExpr capacity) =>
        new(Op.Cumulative, [.. Joined(starts, durations, demands), capacity]);

    /// <summary>No two tasks run at the same time. No duration is negative, and a task of duration 0 may lie anywhere.</summary>
    public static BoolExpr Disjunctive(IEnumerable<IntExpr> starts, IEnumerable<IntExpr> durations) =>
        new(Op.Disjunctive, Joined(starts, durations));

    /// <summary>Of any two rectangles, one ends before the other begins, across or down.</summary>
    public static BoolExpr NoOverlap(IEnumerable<IntExpr> xs, IEnumerable<IntExpr> ys, IEnumerable<IntExpr> widths,
        IEnumerable<IntExpr> heights) =>
        new(Op.NoOverlap, Joined(xs, ys, widths, heights));

    /// <summary><c>counts[k]</c> of the items equal <c>values[k]</c>. Items may take other values too.</summary>
    public static BoolExpr GlobalCardinality(IEnumerable<IntExpr> items, IEnumerable<long> values, IEnumerable<IntExpr> counts)
    {
        long[] counted = Checked(values);
        Expr[] totals = [.. counts];
        RequireSameLength(counted.Length, totals.Length);
        return new(Op.Cardinalities, [.. items, .. totals], counted);
    }

    /// <summary>Item i goes to bin <c>bins[i]</c>, counted from 0, and <c>loads[b]</c> is the total size in bin b.</summary>
    public static BoolExpr BinPacking(IEnumerable<IntExpr> bins, IEnumerable<long> sizes, IEnumerable<IntExpr> loads)
    {
        long[] weights = Checked(sizes);
        Expr[] items = [.. bins];
        RequireSameLength(items.Length, weights.Length);
        return new(Op.BinPacking, [.. items, .. loads], weights);
    }

    /// <summary>The left list comes before the right one in a dictionary, or equals it. A list comes after its prefixes.</summary>
    public static BoolExpr LexLessOrEqual(IEnumerable<IntExpr> left, IEnumerable<IntExpr> right) =>
        Lex([.. left], [.. right], strict: false);

    /// <summary>The left list comes before the right one in a dictionary, or equals it; false comes before true.</summary>
    public static BoolExpr LexLessOrEqual(IEnumerable<BoolExpr> left, IEnumerable<BoolExpr> right) =>
        LexLessOrEqual(AsInts(left), AsInts(right));

    /// <summary>The left list comes before the right one in a dictionary. A list comes after its prefixes.</summary>
    public static BoolExpr LexLess(IEnumerable<IntExpr> left, IEnumerable<IntExpr> right) => Lex([.. left], [.. right], strict: true);

    /// <summary>The left list comes before the right one in a dictionary; false comes before true.</summary>
    public static BoolExpr LexLess(IEnumerable<BoolExpr> left, IEnumerable<BoolExpr> right) => LexLess(AsInts(left), AsInts(right));

    /// <summary>Wherever an item takes one of the values, an earlier item takes the value that is listed before it.</summary>
    public static BoolExpr ValuePrecedence(IEnumerable<IntExpr> items, IEnumerable<long> values) =>
        new(Op.ValuePrecedence, [.. items], Checked(values));

    private static BoolExpr Lex(Expr[] left, Expr[] right, bool strict)
    {
        int length = Math.Min(left.Length, right.Length);
        bool tieFails = left.Length == right.Length ? strict : left.Length > right.Length;
        return new(tieFails ? Op.LexLess : Op.LexLessOrEqual, [.. left[..length], .. right[..length]]);
    }

    private static IEnumerable<IntExpr> AsInts(IEnumerable<BoolExpr> items) => items.Select(item => new IntExpr(Op.FromBool, [item]));

    private static long[] Checked(IEnumerable<long> values) => [.. values.Select(Domain.Checked)];

    private static Expr[] Joined(params IEnumerable<IntExpr>[] lists)
    {
        IntExpr[][] arrays = Array.ConvertAll(lists, list => list.ToArray());
        foreach (IntExpr[] array in arrays) RequireSameLength(arrays[0].Length, array.Length);
        return [.. arrays.SelectMany(array => array)];
    }
}
