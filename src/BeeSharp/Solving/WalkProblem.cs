using System.Runtime.CompilerServices;
using BeeSharp.Compiling;
using BeeSharp.Core;
using BeeSharp.Storage;

namespace BeeSharp.Solving;

/// <summary>
/// A simplified model as <see cref="Walk"/> needs it. Some cells are free; those that an equation determines are linear in the free ones,
/// and so is every constraint's row. The cells of a permutation only ever swap values, so that constraint always holds.
/// </summary>
internal sealed class WalkProblem
{
    // Keeps every sum of violations far from overflow, and the tables of taken values small.
    private const long MaxMagnitude = 1L << 30, MaxTable = 1 << 16, MaxTerms = 1 << 20;

    private readonly Dictionary<IntCell, LinearSum> meanings = [];
    private readonly Dictionary<IntCell, Free> freeOf = [];
    private long terms;

    public List<Free> Variables { get; } = [];

    public List<Row> Rows { get; } = [];

    /// <summary>Null unless the store holds nothing but unconditional sums and all-different constraints, of modest size.</summary>
    public static WalkProblem? Of(Store store)
    {
        if (!store.Live.All(constraint => constraint is AllDifferent { IsStrict: true }
            || (constraint is Linear linear && store.IsTrue(linear.Guard)))) return null;
        if (store.CellsWithBits.Any()) return null;
        List<Linear> sums = ModelPasses.OpenSums(store);
        List<AllDifferent> groups = [.. store.Live.OfType<AllDifferent>()];
        var problem = new WalkProblem();
        groups = [.. groups.OrderByDescending(group => group.Items.Count).Where(group => !problem.TryAddPermutation(group))];
        try
        {
            return problem.Variables.Count > 0 && problem.Define(sums, groups) && problem.AddRows(sums, groups) ? problem : null;
        }
        catch (OverflowException)
        {
            // Substituting definitions into each other can outgrow any bound.
            return null;
        }
    }

    /// <summary>
    /// Where the walk has put an integer, given as it was resolved when the problem was made. One that no row mentions is at its least.
    /// </summary>
    public long ValueOf(IntView x) => x.At(meanings.TryGetValue(x.Cell, out LinearSum? meaning)
        ? (long)meaning.Terms.ToArray()
            .Aggregate(meaning.Constant, (sum, term) => sum + Math.BigMul(term.Factor, freeOf[term.Cell].CellValue))
        : x.Cell.Min);

    private bool TryAddPermutation(AllDifferent group)
    {
        IntView[] views = [.. group.Items.Select(item => item.Resolved)];
        if (views.Any(view => view.IsFixed || Math.Abs(view.Scale) != 1 || freeOf.ContainsKey(view.Cell))) return false;
        if (views.DistinctBy(view => view.Cell).Count() < views.Length || group.Permuted() is not { } values) return false;
        if (values[^1] - (Int128)values[0] >= MaxTable) return false;
        var members = new Free[views.Length];
        for (int i = 0; i < views.Length; i++) (members[i] = AddFree(views[i], values[i], members)).Rank = i;
        return true;
    }

    private Free AddFree(IntView view, long value, Free[]? partners)
    {
        Variables.Add(freeOf[view.Cell] = new(view, partners) { Value = value });
        meanings[view.Cell] = new LinearSum().Add(1, new(view.Cell));
        return Variables[^1];
    }

    // An equation with one unknown cell left defines it. When none has, the oldest unknown cell becomes free.
    private bool Define(List<Linear> sums, List<AllDifferent> groups)
    {
        ILookup<IntCell, Linear> equationsOf = sums.Where(linear => linear.Low == linear.High)
            .SelectMany(linear => linear.Sum.Terms.ToArray(), (linear, term) => (linear, term.Cell))
                .ToLookup(use => use.Cell, use => use.linear);
        Dictionary<Linear, int> unknowns = sums.ToDictionary(linear => linear, linear => linear.Sum.Terms.Length);
        IEnumerable<IntCell> cells = sums.SelectMany(linear => linear.Sum.Terms.ToArray(), (_, term) => term.Cell)
            .Concat(groups.SelectMany(group => group.Items, (_, item) => item.Root));
        var unvisited = new Queue<IntCell>(cells.Where(cell => !cell.IsFixed).Distinct().OrderBy(cell => cell.Id));
        var known = new Queue<IntCell>(Variables.Select(variable => variable.View.Cell));
        while (terms < MaxTerms && (known.Count > 0 || unvisited.Count > 0))
        {
            if (!known.TryDequeue(out IntCell? cell))
            {
                if (meanings.ContainsKey(cell = unvisited.Dequeue())) continue;
                AddFree(new(cell), cell.Min, null);
            }
            foreach (Linear equation in equationsOf[cell].Where(equation => --unknowns[equation] == 1))
            {
                Term[] all = [.. equation.Sum.Terms];
                if (Array.Find(all, term => !meanings.ContainsKey(term.Cell)) is not { Factor: 1 or -1 } last) continue;
                LinearSum rest = InFreeCells(new LinearSum { Constant = -equation.Low }.Add(Array.FindAll(all, term => term != last)));
                meanings[last.Cell] = last.Factor == 1 ? rest.Negate() : rest;
                known.Enqueue(last.Cell);
            }
        }
        return terms < MaxTerms;
    }

    private bool AddRows(List<Linear> sums, List<AllDifferent> groups)
    {
        HashSet<IntCell> confined = [];
        foreach (AllDifferent group in groups)
        {
            long min = group.Items.Min(item => item.Min), max = group.Items.Max(item => item.Max);
            if (max - (Int128)min >= MaxTable || (terms += (max - min) * group.Items.Count / 64) > MaxTerms) return false;
            var taken = new int[max - min + 1];
            foreach (IntView item in group.Items)
            {
                if (!AddDomainRow(item - min, taken)) return false;
                confined.Add(item.Root);
            }
        }
        return sums.TrueForAll(linear => AddRow(linear.Sum, linear.Low, linear.High, null, null))
            && meanings.Keys.Where(cell => !confined.Contains(cell)).All(cell => AddDomainRow(new(cell), null));
    }

    private bool AddDomainRow(IntView x, int[]? taken)
    {
        long span = x.Max - x.Min;
        if (x.Size <= span && (span >= MaxTable || (terms += span / 64) > MaxTerms)) return false;
        bool[]? isHole = x.Size > span ? null : [.. Enumerable.Range(0, (int)span + 1).Select(step => !x.Contains(x.Min + step))];
        return AddRow(new LinearSum().Add(1, x), x.Min, x.Max, isHole, taken);
    }

    private bool AddRow(LinearSum sum, Int128 low, Int128 high, bool[]? isHole, int[]? taken)
    {
        sum = InFreeCells(sum);
        var (min, max) = sum.Range();
        if (terms > MaxTerms || Int128.Max(Int128.Max(-min, max), Int128.Max(-low, high)) > MaxMagnitude) return false;

        var row = new Row((long)low, (long)high, isHole, taken) { Value = (long)sum.Constant };
        foreach (Term term in sum.Terms)
        {
            Free variable = freeOf[term.Cell];
            row.Value += term.Factor * variable.CellValue;
            variable.Uses.Add((row, term.Factor * variable.View.Scale));
        }
        Rows.Add(row);
        return true;
    }

    private LinearSum InFreeCells(LinearSum sum)
    {
        var result = new LinearSum { Constant = sum.Constant };
        foreach (Term term in sum.Terms)
        {
            LinearSum meaning = meanings[term.Cell];
            result.Constant += term.Factor * meaning.Constant;
            foreach (Term inner in meaning.Terms) result.Add(term.Factor * inner.Factor, new(inner.Cell));
            terms += meaning.Terms.Length;
        }
        result.Normalize();
        return result;
    }

    /// <summary>A view, of scale 1 or -1, that the walk sets; in a permutation, by swapping with a partner.</summary>
    public sealed class Free(IntView view, Free[]? partners)
    {
        public IntView View => view;

        public Free[]? Partners => partners;

        public List<(Row Row, long Factor)> Uses { get; } = [];

        public long Value { get; set; }

        public long CellValue => (Value - view.Offset) * view.Scale;

        /// <summary>Its position among the partners, which are kept in order of their values.</summary>
        public int Rank { get; set; }
    }

    /// <summary>
    /// A linear form that should lie within bounds, miss the holes, and differ from the other rows that count in the same table.
    /// </summary>
    public sealed class Row(long low, long high, bool[]? isHole, int[]? taken)
    {
        public long Value { get; set; }

        /// <summary>Counts its value in, or out with a step of -1, and returns the violation that comes or goes with it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long Count(int step)
        {
            unchecked
            {
                long value = Value;
                if (value < low || value > high) return Math.Max(low - value, value - high);
                if (isHole is not null && isHole[value - low]) return 1;
                return taken is not null && 2 * (taken[value] += step) - step > 1 ? 1 : 0;
            }
        }
    }
}
