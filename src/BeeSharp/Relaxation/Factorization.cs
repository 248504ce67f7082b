using System.Numerics;

namespace BeeSharp.Relaxation;

/// <summary>The inverse of a basis: L and U in pivot order, each by rows and by columns, and a product-form update for each pivot since.</summary>
internal sealed class Factorization(int capacity)
{
    private const int MostUpdates = 120;

    private readonly Elimination lu = new(capacity);
    private readonly SparseMatrix lowerRows = new();
    private readonly SparseMatrix upperColumns = new();
    private readonly SparseMatrix updates = new();
    private readonly Entry[] updatePivots = new Entry[MostUpdates];
    private readonly int[] stepOfRow = new int[capacity];
    private readonly int[] stepOfPosition = new int[capacity];
    private readonly SparseVector bySteps = new(capacity);
    private long updateWork;

    public int Updates => updates.Lines;

    /// <summary>Whether the updates have cost more than starting afresh would.</summary>
    public bool IsWorn(long otherCosts) => Updates == MostUpdates || updateWork > 2 * (lu.Work + otherCosts);

    public bool Factorize(SparseMatrix columns, ReadOnlySpan<int> basis, ref long work)
    {
        updates.Clear();
        updateWork = 0;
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

    /// <summary>Replaces the basis's column at a position by one that has been through <see cref="Solve"/>.</summary>
    public void Replace(int position, SparseVector solved)
    {
        updatePivots[Updates] = new(position, 1 / solved[position]);
        foreach (int index in solved)
            if (index != position && Math.Abs(solved[index]) > SparseVector.Tiny) updates.Add(index, solved[index]);
        updates.EndLine();
    }

    /// <summary>Solves B x = vector in place, from rows to positions. Returns the work.</summary>
    public long Solve(SparseVector vector)
    {
        long work = vector.MoveTo(bySteps, stepOfRow);
        if (lu.Lower.Nonzeros > 0) work += Forward(lu.Lower, null);
        work += Backward(upperColumns, lu.InversePivots);
        work += bySteps.MoveTo(vector, lu.PivotColumns);
        long updating = Updates;
        for (int k = 0; k < Updates; k++)
        {
            (int position, double inverse) = updatePivots[k];
            if (Math.Abs(vector[position]) <= SparseVector.Tiny) continue;
            vector.Values[position] *= inverse;
            updating += vector.Add(updates[k], -vector[position]);
        }
        updateWork += updating;
        return work + updating;
    }

    /// <summary>Solves y B = vector in place, from positions to rows. Returns the work.</summary>
    public long SolveTransposed(SparseVector vector)
    {
        for (int k = Updates - 1; k >= 0; k--)
        {
            (int position, double inverse) = updatePivots[k];
            vector.Values[position] = (vector[position] - vector.Dot(updates[k])) * inverse;
            if (vector[position] != 0) vector.Mark(position);
        }
        long work = updates.Nonzeros / 2 + 3L * Updates;
        updateWork += work;
        work += vector.MoveTo(bySteps, stepOfPosition);
        work += Forward(lu.Upper, lu.InversePivots);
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
                work += Substitute(triangle, inverseDiagonal, (word << 6) | bit);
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
                work += Substitute(triangle, inverseDiagonal, (word << 6) | bit);
                ahead = marks[word] & ~(~0UL << bit);
            }
        }
        return work;
    }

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
