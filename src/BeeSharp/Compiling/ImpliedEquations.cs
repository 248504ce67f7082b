using BeeSharp.Core;

namespace BeeSharp;

/// <summary>
/// Finds short equations that no single constraint shows. When n different integers share n values their sum is a constant;
/// eliminating between that sum and the model's equations can leave a few of the integers alone. Elimination among the
/// equations themselves can fix an integer, equate two, or refute the model.
/// </summary>
internal static class ImpliedEquations
{
    // In products of a term and a factor; elimination is cubic, and most models have nothing to find.
    private const long MaxWork = 300_000;

    public static void Post(Store store)
    {
        List<Equation> equations = [.. ModelPasses.OpenSums(store)
            .Where(linear => linear.Low == linear.High && store.IsTrue(linear.Guard))
            .Select(linear => Equation.Of(linear.Sum, linear.Low))];
        if (equations.Count == 0) return;

        var work = new Work(MaxWork);
        var found = new List<Equation>();
        try
        {
            var permutations = store.Live.OfType<AllDifferent>().Select(TotalOf).OfType<Equation>().ToList();
            foreach (Equation total in permutations) found.AddRange(Shorten(total, equations, work));
            found.AddRange(Eliminate([.. equations, .. permutations], null, work).Where(row => row.Terms.Length <= 2));
        }
        catch (OverflowException)
        {
            // Coefficients that outgrow a long would not make a useful equation.
        }

        var known = new HashSet<string>(equations.Select(equation => equation.Key));
        foreach (Equation equation in found.Where(equation => !equation.IsTrivial && known.Add(equation.Key)))
        {
            store.Log.Fired(Rule.ImpliedEquation, store.Log.IsTracing ? equation.ToString() : "");
            store.Post(new Linear(Literal.True, new LinearSum().Add(equation.Terms), equation.Total, equation.Total));
        }
    }

    private static Equation? TotalOf(AllDifferent allDifferent)
    {
        if (allDifferent.Permuted() is not { } values) return null;
        var sum = new LinearSum();
        foreach (IntView item in allDifferent.Items) sum.Add(1, item);
        sum.Normalize();
        return Equation.Of(sum, values.Aggregate(Int128.Zero, (total, value) => total + value));
    }

    // The remainder of the total after elimination; or what that leaves out of the total, if its factors are all alike and that is shorter.
    private static IEnumerable<Equation> Shorten(Equation total, List<Equation> equations, Work work)
    {
        HashSet<IntCell> own = [.. total.Terms.Select(term => term.Cell)];
        List<Equation> rows = Connected(equations, own, work);
        if (rows.Count == 0) yield break;
        rows.Insert(0, total);
        Equation rest = Eliminate(rows, own, work)[0];
        if (rest.Terms.FirstOrDefault(term => own.Contains(term.Cell)).Cell is { } cell && rest.Without(cell, total) is var other && other.Terms.Length < rest.Terms.Length)
            rest = other;
        if (2 * rest.Terms.Length <= total.Terms.Length + 2) yield return rest;
    }

    // The equations on the given cells, and those that define the other cells in them, such as partial sums.
    private static List<Equation> Connected(List<Equation> equations, HashSet<IntCell> own, Work work)
    {
        HashSet<IntCell> reached = [.. own];
        var rows = new HashSet<Equation>();
        for (int before = -1; before < rows.Count && work.Spend(equations.Count);)
        {
            before = rows.Count;
            foreach (Equation equation in equations.Where(equation => equation.Terms.Any(term => reached.Contains(term.Cell))))
                if (rows.Add(equation)) reached.UnionWith(equation.Terms.Select(term => term.Cell));
        }
        return equations.FindAll(rows.Contains);
    }

    /// <summary>
    /// Gauss-Jordan elimination. With cells of its own, the first row is only reduced and never a pivot; links between two rows go first,
    /// so that it does not matter how a sum was split, and then its cells that occur most often, since they cancel the most.
    /// </summary>
    private static List<Equation> Eliminate(List<Equation> rows, HashSet<IntCell>? own, Work work)
    {
        var rowsWith = new Dictionary<IntCell, HashSet<int>>();
        void Index(int row)
        {
            foreach (Term term in rows[row].Terms)
            {
                if (!rowsWith.TryGetValue(term.Cell, out HashSet<int>? set)) rowsWith[term.Cell] = set = [];
                set.Add(row);
            }
        }
        for (int row = 0; row < rows.Count; row++) Index(row);

        int Priority(IntCell cell) => own is null ? -rowsWith[cell].Count : own.Contains(cell) ? rowsWith[cell].Count : rowsWith[cell].Count <= 2 ? int.MaxValue : 0;
        HashSet<int> pivots = own is null ? [] : [0];
        foreach (IntCell cell in rowsWith.Keys.OrderByDescending(Priority).ToList())
        {
            int[] holders = [.. rowsWith[cell].Where(row => rows[row].FactorOf(cell) != 0).Order()];
            int pivot = holders.Where(row => !pivots.Contains(row)).DefaultIfEmpty(-1).MinBy(row => row < 0 ? 0 : rows[row].Terms.Length);
            if (pivot < 0) continue;
            pivots.Add(pivot);
            foreach (int row in holders.Where(row => row != pivot))
            {
                if (!work.Spend(rows[row].Terms.Length + rows[pivot].Terms.Length)) return rows;
                rows[row] = rows[row].Without(cell, rows[pivot]);
                Index(row);
            }
        }
        return rows;
    }

    private sealed class Work(long left)
    {
        public bool Spend(long amount) => (left -= amount) >= 0;
    }

    /// <summary>The terms, in order of their cells' age and in lowest terms, add up to the total.</summary>
    private sealed class Equation(Term[] terms, Int128 total)
    {
        public Term[] Terms => terms;

        public Int128 Total => total;

        public bool IsTrivial => terms.Length == 0 && total == 0;

        public string Key => string.Join(' ', terms.Select(term => $"{term.Factor}*{term.Cell.Id}")) + $"={total}";

        public static Equation Of(LinearSum sum, Int128 total)
        {
            Int128 low = total, high = total;
            sum.Reduce(ref low, ref high);
            return low == high ? new([.. sum.Terms], low) : new([], 1);
        }

        public long FactorOf(IntCell cell) => Array.Find(terms, term => term.Cell == cell).Factor;

        public Equation Without(IntCell cell, Equation pivot)
        {
            long mine = FactorOf(cell), theirs = pivot.FactorOf(cell), divisor = Arithmetic.Gcd(mine, theirs);
            var sum = new LinearSum();
            foreach (Term term in terms) sum.Add(theirs / divisor * term.Factor, new(term.Cell));
            foreach (Term term in pivot.Terms) sum.Add(-mine / divisor * term.Factor, new(term.Cell));
            sum.Normalize();
            return Of(sum, theirs / divisor * total - mine / divisor * pivot.Total);
        }

        public override string ToString() => string.Join(" + ", terms.Select(term => $"{term.Factor} * {RuleLog.Show(term.Cell)}")) + $" = {total}";
    }
}
