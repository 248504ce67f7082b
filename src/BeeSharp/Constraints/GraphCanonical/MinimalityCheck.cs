using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>A bound on a cell of a matrix: at least the value, or if it is upper, at most.</summary>
internal readonly record struct CellBound(int Cell, long Value, bool IsUpper);

/// <summary>
/// The minimality check of SAT Modulo Symmetries (Kirchweger and Szeider 2021), for cells that have bounds. It builds a relabelling row by
/// row, and refines an ordered partition of the vertices that are left. It follows a relabelling while the two matrices are known to be
/// equal, and stops at the first cell where "the relabelled one is not smaller" says something new.
/// </summary>
internal sealed class MinimalityCheck(int order, Budget budget)
{
    // A partial matrix is given up after so many rows for each vertex. The check of the complete one decides.
    private const int RowsPerVertex = 20;

    // By row: the vertex at each position, and whether a block of the partition starts there.
    private readonly int[][] vertices = [.. Enumerable.Range(0, order + 1).Select(_ => Enumerable.Range(0, order).ToArray())];
    private readonly bool[][] starts = [.. Enumerable.Range(0, order + 1).Select(_ => new bool[order + 1])];
    private readonly int[] cellOf =
        [.. Enumerable.Range(0, order * order).Select(k => GraphCanonicalNode.IndexOf(k / order, k % order, order))];
    private long rowsLeft;

    private enum Result { Nothing, Automorphism, Inference }

    /// <summary>The bounds of the upper triangle's cells, which the caller fills in.</summary>
    public long[] Low { get; } = new long[order * (order + 1) / 2];

    public long[] High { get; } = new long[order * (order + 1) / 2];

    /// <summary>After a find: bounds that hold now, and that imply the conclusion.</summary>
    public List<CellBound> Premises { get; } = [];

    /// <summary>After a find: a bound that does not hold yet, and perhaps cannot.</summary>
    public CellBound Conclusion { get; private set; }

    /// <summary>Looks for an inference. If all cells are fixed, it finds one unless the matrix is canonical.</summary>
    public bool Find()
    {
        rowsLeft = Low.AsSpan().SequenceEqual(High) ? long.MaxValue : (long)RowsPerVertex * order;
        starts[0][order] = true;
        budget.Charge(4L * Low.Length);
        return Relabel(0, isIdentity: true) == Result.Inference;
    }

    private Result Relabel(int row, bool isIdentity)
    {
        if (row == order) return Result.Automorphism;
        int[] before = vertices[row], after = vertices[row + 1];
        for (int first = row; (first == row || !starts[row][first]) && rowsLeft-- > 0; first++)
        {
            budget.Charge(4L * order);
            before.CopyTo(after, 0);
            starts[row].CopyTo(starts[row + 1], 0);
            Promote(after, first, row);
            starts[row + 1][row + 1] = true;
            Result result = MatchRow(row);
            if (result == Result.Automorphism) result = Relabel(row + 1, isIdentity && after[row] == row);

            // Past an automorphism, a branch would only repeat what the identity's has shown.
            if (result == Result.Inference || (result == Result.Automorphism && !isIdentity)) return result;
        }
        return Result.Nothing;
    }

    /// <summary>Makes the relabelled row as small as the partition allows. It is an automorphism so far if the rows are equal.</summary>
    private Result MatchRow(int row)
    {
        var (at, isStart) = (vertices[row + 1], starts[row + 1]);
        ReadOnlySpan<int> own = cellOf.AsSpan(row * order, order), image = cellOf.AsSpan(at[row] * order, order);
        for (int column = row, end = row; column < order; column++)
        {
            if (column == end) end = SortBlock(at, isStart, column, image);
            int cell = own[column], other = image[at[column]];
            if (High[other] < High[cell] || Low[other] < Low[cell]) return Explain(row, column);
            if (Low[cell] == High[other])
            {
                isStart[column] |= High[image[at[Math.Max(column - 1, row)]]] != High[other];
                continue;
            }

            // An open cell is known to equal only itself.
            int same = column;
            while (same < end && image[at[same]] != cell) same++;
            if (same == end || Low[cell] == High[cell]) return Result.Nothing;
            Promote(at, same, column);
            isStart[column] = isStart[column + 1] = true;
        }
        return Result.Automorphism;
    }

    /// <summary>Sorts the block that starts at a position by its cells in the row, and returns its end.</summary>
    private int SortBlock(int[] at, bool[] isStart, int start, ReadOnlySpan<int> image)
    {
        int end = start + 1;
        for (; !isStart[end]; end++)
        {
            int place = end, cell = image[at[end]];
            while (place > start && image[at[place - 1]] is var earlier
                && (High[earlier] > High[cell] || (High[earlier] == High[cell] && Low[earlier] > Low[cell]))) place--;
            Promote(at, end, place);
            budget.Charge(end - place);
        }
        return end;
    }

    private static void Promote(int[] items, int from, int to)
    {
        for (; from > to; from--) (items[from], items[from - 1]) = (items[from - 1], items[from]);
    }

    // Before this cell, the relabelled matrix is nowhere greater. So here it must not be smaller.
    private Result Explain(int row, int column)
    {
        int[] at = vertices[row + 1];
        Premises.Clear();
        for (int i = 0; i <= row; i++)
        {
            for (int j = i; j < (i < row ? order : column); j++)
            {
                int earlier = cellOf[i * order + j], image = cellOf[at[i] * order + at[j]];
                if (earlier != image)
                    Premises.AddRange(new(earlier, Low[earlier], IsUpper: false), new(image, Low[earlier], IsUpper: true));
            }
        }
        budget.Charge(Premises.Count);
        int cell = cellOf[row * order + column], other = cellOf[at[row] * order + at[column]];
        bool raises = Low[other] < Low[cell];
        long value = raises ? Math.Min(Low[cell], High[other] + 1) : High[other];
        Premises.Add(new(raises ? cell : other, value, IsUpper: !raises));
        Conclusion = new(raises ? other : cell, value, IsUpper: !raises);
        return Result.Inference;
    }
}
