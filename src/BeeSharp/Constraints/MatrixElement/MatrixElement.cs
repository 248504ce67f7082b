using BeeSharp.Compiler;

namespace BeeSharp.Kinds;

/// <summary>
/// result = cells[row + column], where the row is scaled by the matrix's width and every such sum is in range.
/// The two keep their own bits: their sum would need one for each cell, and tell little about either.
/// </summary>
internal sealed class MatrixElement(IntView row, IntView column, IntView result, long[] cells) : CoreConstraint, IStated
{
    public override bool IsCostly => true;

    public override Stage Stage => Stage.Words;

    // Local search needs room to take differences of cells.
    public bool CanBeStated => Math.Max(-cells.Min(), cells.Max()) <= 1L << 60;

    public override void Check(Audit audit) =>
        audit.Expect(result, audit.Witness.Of(row) + audit.Witness.Of(column) is { } index ? cells[index] : null, "a matrix");

    public override Cost Foresee(Store store) => Cost.Of(8.0 * row.Size * column.Size);

    public override void Watch(Store store) => Store.Watch(this, row, column, result);

    public override Outcome Simplify(Store store)
    {
        if (row.IsFixed || column.IsFixed)
            return store.Post(new Lookup(row.IsFixed ? column + row.Min : row + column.Min, result, index => cells[index]));

        long[] rows = row.ToArray(), columns = column.ToArray();
        var (hasSupport, min, max) = (new bool[columns.Length], long.MaxValue, long.MinValue);
        foreach (long first in rows)
        {
            bool isSupported = false;
            for (int j = 0; j < columns.Length; j++)
            {
                long cell = cells[first + columns[j]];
                if (result.Contains(cell)) (isSupported, hasSupport[j], min, max) = (true, true, Math.Min(min, cell), Math.Max(max, cell));
            }
            if (!isSupported) store.Remove(row, first, Rule.LookupSupport);
        }
        store.RestrictTo(column, [.. columns.Where((_, j) => hasSupport[j])], Rule.LookupSupport);
        store.Restrict(result, min, max, Rule.LookupSupport);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        long[][] table = [.. from i in row.ToArray() from j in column.ToArray() select new[] { i, j, cells[i + j] }];
        return store.Post(Mdd.OfTable([row, column, result], table));
    }

    public void State(StatementSink sink) =>
        sink.Add(new MatrixElementStatement(sink.AffineOf(result), sink.AffineOf(row), sink.AffineOf(column), cells));
}
