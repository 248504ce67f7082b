namespace BeeSharp.Problems;

/// <summary>
/// Collects the evidence that <see cref="SortedRows"/> are interchangeable: symmetries that swap two of them, value for value, and leave
/// the others. Swaps that connect two rows compose to the swap of those two.
/// </summary>
internal sealed class RowSwaps
{
    private readonly (int Lower, int Upper)[] steps;
    private readonly Side[][] rows;
    private readonly Func<Side, (long Offset, long Min)> formOf;

    // By row: the same number for all that are known to be interchangeable.
    private readonly int[] classes;

    private RowSwaps((int, int)[] steps, Side[][] rows, Func<Side, (long, long)> formOf) =>
        (this.steps, this.rows, this.formOf, classes) = (steps, rows, formOf, [.. Enumerable.Range(0, rows.Length)]);

    /// <summary>The rising sides of the rows' variables, row by row. The dictionary must begin with these.</summary>
    public IEnumerable<Side> Sides => rows.SelectMany(row => row);

    /// <summary>Whether every step of the order is between interchangeable rows.</summary>
    public bool ExplainOrder => Array.TrueForAll(steps, step => classes[step.Lower] == classes[step.Upper]);

    /// <summary>Null unless each variable of the rows is still open, and is a variable of the problem but for a shift.</summary>
    public static RowSwaps? Of(SortedRows sorted, Problem problem, ModelTerms terms)
    {
        Affine ViewOf(IVariable variable) => problem.ModelVariables[((Expr)variable).VariableIndex];
        bool IsOwn(IVariable variable) => ViewOf(variable) is var view && terms.SourceOf(view.Variable) == variable
            && !view.IsNegated && problem.Domains[view.Variable].Count > 1;
        if (!sorted.Rows.SelectMany(row => row).All(IsOwn)) return null;
        Side[][] rows = Array.ConvertAll(sorted.Rows, row => Array.ConvertAll(row, variable => ViewOf(variable).Side));
        return new(sorted.Steps, rows, side => (ViewOf(terms.SourceOf(side.Variable)!).Offset, problem.Domains[side.Variable].Min));
    }

    /// <summary>Takes note of a symmetry that renames no values.</summary>
    public void Observe(int[] image)
    {
        int[] moved = [.. Enumerable.Range(0, rows.Length).Where(row => Array.Exists(rows[row], side => image[side.Index] != side.Index))];
        if (moved is not [int a, int b] || rows[a].Length != rows[b].Length) return;
        bool Trade(Side x, Side y) => image[x.Index] == y.Index && image[y.Index] == x.Index && formOf(x) == formOf(y);
        if (rows[a].Zip(rows[b], Trade).All(trades => trades)) classes.AsSpan().Replace(classes[b], classes[a]);
    }
}
