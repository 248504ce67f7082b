using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Problems;

/// <summary>
/// The rows of variables that a model puts in lexicographic order. That hides the symmetries of the columns, which may move a solution
/// out of order. If the rows are interchangeable without it, it is only a part of what <see cref="SymmetryBreaker"/> would have said
/// of the rest of the model, and the other parts may be added.
/// </summary>
/// <param name="Rows">No two share a variable, and each comes after all that must not be greater.</param>
/// <param name="Rest">The other constraints.</param>
/// <param name="Differences">What the order says of rows in any order: that those with a strict step between them differ.</param>
/// <param name="Steps">The positions of the two rows of each constraint that is left out.</param>
internal sealed record SortedRows(IVariable[][] Rows, Constraint[] Rest, BoolExpr[] Differences, (int Lower, int Upper)[] Steps)
{
    private const int MostRows = 100, MostComparisons = 50_000;

    private enum Order { None, AtMost, Below }

    /// <summary>Null if there are none, or if they overlap, as they do when the columns are sorted too.</summary>
    public static SortedRows? In(IReadOnlyList<Constraint> constraints)
    {
        ILookup<bool, Constraint> sorts = constraints.ToLookup(constraint => Sorts(constraint.Condition));
        IVariable[][] sides = [.. sorts[true].SelectMany(constraint => SidesOf(constraint.Condition))];
        IVariable[][] rows = [.. sides.DistinctBy(row => row[0])];
        int cells = rows.Sum(row => row.Length);
        if (rows.Length is 0 or > MostRows || (long)rows.Length * cells > MostComparisons) return null;

        int[] numbers = Array.ConvertAll(sides, side => Array.FindIndex(rows, row => row.SequenceEqual(side)));
        if (numbers.Contains(-1) || rows.SelectMany(row => row).Distinct().Count() < cells) return null;
        (int Lower, int Upper)[] steps = [.. numbers.Chunk(2).Select(pair => (pair[0], pair[1]))];
        Order[,] orders = Closure(rows.Length,
            steps.Zip(sorts[true], (step, sort) => (step, sort.Condition.Data is LexicographicNode { IsStrict: true })));
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        if (Array.Exists(all, row => orders[row, row] != Order.None)) return null;

        int[] sorted = [.. all.OrderBy(row => all.Count(other => orders[other, row] != Order.None))];
        return new(
            Array.ConvertAll(sorted, row => rows[row]),
            [.. sorts[false]],
            [.. from a in all from b in all where orders[a, b] == Order.Below select Any(rows[a].Zip(rows[b], Differ))],
            Array.ConvertAll(steps, step => (sorted.IndexOf(step.Lower), sorted.IndexOf(step.Upper))));
    }

    private static bool Sorts(BoolExpr condition) => condition is { Data: LexicographicNode, Operands.Length: > 0 }
        && Array.TrueForAll(condition.Operands, operand => Bare(operand) is IVariable);

    private static IEnumerable<IVariable[]> SidesOf(BoolExpr sort) => sort.Data is LexicographicNode(var left, var right, _)
        ? new[] { left, right }.Select(row => Array.ConvertAll(row, item => (IVariable)Bare(item)))
        : [];

    private static Expr Bare(Expr operand) => operand.Op == Op.FromBool ? operand.Operands[0] : operand;

    private static BoolExpr Differ(IVariable a, IVariable b) =>
        (a, b) is (BoolVar x, BoolVar y) ? x ^ y : a.AsInt() != b.AsInt();

    private static Order[,] Closure(int count, IEnumerable<((int Lower, int Upper) Step, bool IsStrict)> steps)
    {
        var orders = new Order[count, count];
        void Raise(int a, int b, bool isStrict) => orders[a, b] = isStrict || orders[a, b] == Order.Below ? Order.Below : Order.AtMost;
        foreach (var ((lower, upper), isStrict) in steps) Raise(lower, upper, isStrict);
        for (int via = 0; via < count; via++)
            for (int a = 0; a < count; a++)
                for (int b = 0; b < count && orders[a, via] != Order.None; b++)
                    if (orders[via, b] != Order.None) Raise(a, b, orders[a, via] == Order.Below || orders[via, b] == Order.Below);
        return orders;
    }
}
