using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// The inverse of a basis: L and U in the order of their steps, each by rows and by columns, with Forrest and Tomlin's updates.
/// An update appends a step to U and retires the old one by zeroing its inverse pivot, so no entry is ever deleted.
/// </summary>
internal sealed class Factorization(int capacity)
{
    private const int MostUpdates = 128;

    private readonly LuElimination lu = new(capacity + MostUpdates);
    private readonly SparseMatrix lowerRows = new();
    private readonly SparseMatrix upperColumns = new();

    /// <summary>For each update, the combination of U's rows that makes its new row.</summary>
    private readonly SparseMatrix updates = new();

    private readonly SparseMatrix leavingRow = new();
    private readonly SparseMatrix spike = new();
    private readonly int[] stepOfRow = new int[capacity];
    private readonly int[] stepOfPosition = new int[capacity];
    private readonly SparseVector bySteps = new(capacity + MostUpdates);
    private int size;
    private long updateWork;

    public int Updates => updates.Lines;

    /// <summary>Whether the updates have cost more than starting afresh would.</summary>
    public bool IsWorn(long otherCosts) => Updates == MostUpdates || updateWork > lu.Work + otherCosts;

    public bool Factorize(SparseMatrix columns, ReadOnlySpan<int> basis, ref long work)
    {
        updates.Clear();
        updateWork = 0;
        size = basis.Length;
        bool regular = lu.Run(columns, basis);
        work += lu.Work;
        if (!regular) return false;
        for (int step = 0; step < basis.Length; step++)
        {
            stepOfRow[lu.PivotRows[step]] = step;
            stepOfPosition[lu.PivotColumns[step]] = step;
        }
        lu.Lower.Renumber(stepOfRow);
        lu.Upper.Renumber(stepOfPosition);
        lowerRows.SetToTransposeOf(lu.Lower, basis.Length);
        upperColumns.SetToTransposeOf(lu.Upper, basis.Length);
        return true;
    }

    /// <summary>Solves B x = vector in place, from rows to positions. Returns the work.</summary>
    public long Solve(SparseVector vector) => SolveLower(vector) + SolveUpper(vector);

    /// <summary>Solves as <see cref="Solve"/> does, for a column that may enter the basis.</summary>
    public long SolveEntering(SparseVector vector) => SolveLower(vector) + Keep(spike) + SolveUpper(vector);

    /// <summary>Solves y B = vector in place, from positions to rows, for one that may leave. Returns the work.</summary>
    public long SolveTransposed(SparseVector vector) => SolveUpperTransposed(vector) + Keep(leavingRow) + SolveLowerTransposed(vector);

    /// <summary>Exchanges the column and the position that were last solved for.</summary>
    public void Replace(int position, double pivot)
    {
        int retired = stepOfPosition[position];
        int step = size + Updates;
        double inverse = lu.InversePivots[retired];
        foreach (Entry entry in leavingRow[0])
            updates.Add(entry.Index, entry.Value / inverse);
        updates.EndLine();
        foreach (Entry entry in spike[0])
            if (entry.Index != retired && lu.InversePivots[entry.Index] != 0) upperColumns.Add(entry.Index, entry.Value);
        upperColumns.EndLine();
        lu.InversePivots[retired] = 0;
        lu.InversePivots[step] = inverse / pivot;
        lu.PivotColumns[step] = position;
        stepOfPosition[position] = step;
    }

    private int Keep(SparseMatrix copy)
    {
        copy.Clear();
        foreach (int step in bySteps)
            if (Math.Abs(bySteps[step]) > SparseVector.Tiny) copy.Add(step, bySteps[step]);
        copy.EndLine();
        return 3 * copy.Nonzeros;
    }

    private long SolveLower(SparseVector vector)
    {
        long work = vector.MoveTo(bySteps, stepOfRow);
        if (lu.Lower.Nonzeros > 0) work += Forward(lu.Lower, null);
        for (int k = 0; k < Updates; k++)
        {
            double value = bySteps.Dot(updates[k]);
            if (value != 0) bySteps.Add(size + k, value);
        }
        long updating = updates.Nonzeros / 2 + 3L * Updates;
        updateWork += updating;
        return work + updating;
    }

    private long SolveUpper(SparseVector vector) => Backward(upperColumns, lu.InversePivots) + bySteps.MoveTo(vector, lu.PivotColumns);

    private long SolveUpperTransposed(SparseVector vector)
    {
        long work = vector.MoveTo(bySteps, stepOfPosition) + Forward(lu.Upper, lu.InversePivots);

        // The appended steps are held only by columns.
        for (int step = size; step < size + Updates; step++)
        {
            bySteps.Values[step] = (bySteps[step] - bySteps.Dot(upperColumns[step])) * lu.InversePivots[step];
            if (bySteps[step] != 0) bySteps.Mark(step);
        }
        long updating = (upperColumns.Nonzeros - lu.Upper.Nonzeros) / 2 + 3L * Updates;
        updateWork += 3 * updating;
        return work + updating;
    }

    private long SolveLowerTransposed(SparseVector vector)
    {
        long work = Updates;
        for (int k = Updates - 1; k >= 0; k--)
        {
            double value = bySteps[size + k];
            bySteps.Values[size + k] = 0;
            bySteps.Unmark(size + k);
            if (Math.Abs(value) > SparseVector.Tiny) work += bySteps.Add(updates[k], value);
        }
        if (lu.Lower.Nonzeros > 0) work += Backward(lowerRows, null);
        return work + bySteps.MoveTo(vector, lu.PivotRows);
    }

    private long Forward(SparseMatrix triangle, double[]? inverseDiagonal)
    {
        ulong[] marks = bySteps.Marks;
        long work = 0;
        for (int word = 0; word < marks.Length; word++)
        {
            for (ulong ahead = marks[word]; ahead != 0;)
            {
                int bit = BitOperations.TrailingZeroCount(ahead);
                int step = (word << 6) | bit;
                if (step >= size) return work;
                if (work > 2 * (size - step)) return work + Sweep(triangle, inverseDiagonal, step, end: size);
                work += Substitute(triangle, inverseDiagonal, step);
                ahead = marks[word] & (~1UL << bit);
            }
        }
        return work;
    }

    private long Backward(SparseMatrix triangle, double[]? inverseDiagonal)
    {
        ulong[] marks = bySteps.Marks;
        long work = 0;
        for (int word = marks.Length - 1; word >= 0; word--)
        {
            for (ulong ahead = marks[word]; ahead != 0;)
            {
                int bit = BitOperations.Log2(ahead);
                int step = (word << 6) | bit;
                if (work > 2 * step) return work + Sweep(triangle, inverseDiagonal, step, end: -1);
                work += Substitute(triangle, inverseDiagonal, step);
                ahead = marks[word] & ~(~0UL << bit);
            }
        }
        return work;
    }

    /// <summary>Looks at every step that is left. Once a vector has filled in, that is cheaper than marking each entry.</summary>
    private long Sweep(SparseMatrix triangle, double[]? inverseDiagonal, int first, int end)
    {
        double[] values = bySteps.Values;
        long work = 0;
        for (int step = first, stride = Math.Sign(end - first); step != end; step += stride)
        {
            double value = values[step];
            if (value == 0) continue;
            value = values[step] = Math.Abs(value) <= SparseVector.Tiny ? 0 : value * (inverseDiagonal?[step] ?? 1);
            if (value == 0) continue;
            ReadOnlySpan<Entry> line = triangle[step];
            bySteps.Mark(step);
            bySteps.AddUnmarked(line, -value);
            work += 5 + line.Length;
        }
        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Substitute(SparseMatrix triangle, double[]? inverseDiagonal, int step)
    {
        ref double value = ref bySteps.Values[step];
        if (Math.Abs(value) <= SparseVector.Tiny)
        {
            value = 0;
            return 1;
        }
        if (inverseDiagonal is not null) value *= inverseDiagonal[step];
        return 3 + bySteps.Add(triangle[step], -value);
    }
}
