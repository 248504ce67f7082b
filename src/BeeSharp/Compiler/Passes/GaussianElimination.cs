namespace BeeSharp.Compiler;

/// <summary>
/// Gauss-Jordan elimination over the integers. It is cubic and most models have nothing to find, so all calls share a fixed amount of work.
/// </summary>
internal sealed class GaussianElimination
{
    /// <summary>In terms that are read or rewritten.</summary>
    public const long MaxWork = 300_000;

    private long work;

    /// <summary>Whether there is still room for this much.</summary>
    public bool Spend(long amount) => (work += amount) <= MaxWork;

    /// <summary>The equations on the given cells, and those on the other cells in them, such as partial sums.</summary>
    public List<Equation> Connected(List<Equation> equations, HashSet<IntCell> cells)
    {
        HashSet<IntCell> reached = [.. cells];
        var rows = new HashSet<Equation>();
        for (int before = -1; before < rows.Count && Spend(equations.Sum(equation => equation.Terms.Length));)
        {
            before = rows.Count;
            foreach (Equation equation in equations.Where(equation => equation.Terms.Any(term => reached.Contains(term.Cell))))
                if (rows.Add(equation)) reached.UnionWith(equation.Terms.Select(term => term.Cell));
        }
        return equations.FindAll(rows.Contains);
    }

    /// <summary>Rewrites the rows in place, and returns them.</summary>
    /// <param name="rows">The equations.</param>
    /// <param name="priority">Of a cell that occurs in so many rows; the highest is eliminated first.</param>
    /// <param name="sparesFirst">Whether the first row is only reduced, and never used to reduce others.</param>
    public List<Equation> Run(List<Equation> rows, Func<IntCell, int, long> priority, bool sparesFirst = false)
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

        HashSet<int> pivots = sparesFirst ? [0] : [];
        foreach (IntCell cell in rowsWith.Keys.OrderByDescending(cell => priority(cell, rowsWith[cell].Count)).ToList())
        {
            int[] holders = [.. rowsWith[cell].Where(row => rows[row].FactorOf(cell) != 0).Order()];
            int pivot = holders.Where(row => !pivots.Contains(row)).OrderBy(row => rows[row].Terms.Length).FirstOrDefault(-1);
            if (pivot < 0) continue;
            pivots.Add(pivot);
            foreach (int row in holders.Where(row => row != pivot))
            {
                if (!Spend(rows[row].Terms.Length + rows[pivot].Terms.Length)) return rows;
                rows[row] = rows[row].Without(cell, rows[pivot]);
                Index(row);
            }
        }
        return rows;
    }
}
