using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Lp;

/// <summary>Sparse Gaussian elimination: singletons first, then Markowitz's rule among the entries that are large in their rows.</summary>
internal sealed class LuElimination(int capacity)
{
    private const double Threshold = 0.1;
    private const double Singular = 1e-11;
    private const int ColumnsToCompare = 4;

    private readonly List<Entry>[] rows = [.. Enumerable.Range(0, capacity).Select(_ => new List<Entry>())];
    private readonly List<int>[] rowsOf = [.. Enumerable.Range(0, capacity).Select(_ => new List<int>())];
    private readonly int[] counts = new int[capacity];
    private readonly int[] places = new int[capacity];
    private readonly Stack<int> singleColumns = new();
    private readonly Stack<int> singleRows = new();
    private readonly List<int> openColumns = [];

    /// <summary>The multipliers of each step, by row.</summary>
    public SparseMatrix Lower { get; } = new();

    /// <summary>The pivot row of each step without its pivot, by column.</summary>
    public SparseMatrix Upper { get; } = new();

    public int[] PivotRows { get; } = new int[capacity];

    public int[] PivotColumns { get; } = new int[capacity];

    public double[] InversePivots { get; } = new double[capacity];

    public long Work { get; private set; }

    /// <summary>Factorises the chosen columns of a matrix. False if they are singular.</summary>
    public bool Run(SparseMatrix columns, ReadOnlySpan<int> chosen)
    {
        Load(columns, chosen);
        for (int step = 0; step < chosen.Length; step++)
        {
            (int row, int column) = FindSingleton() ?? FindSparsest();
            if (row < 0) return false;
            double pivot = Take(row, column);
            if (!(Math.Abs(pivot) > Singular)) return false;
            (PivotRows[step], PivotColumns[step], InversePivots[step]) = (row, column, 1 / pivot);
            Eliminate(step, row, column);
        }
        return true;
    }

    private void Load(SparseMatrix columns, ReadOnlySpan<int> chosen)
    {
        Work = 30L * chosen.Length;
        Lower.Clear();
        Upper.Clear();
        singleColumns.Clear();
        singleRows.Clear();
        openColumns.Clear();
        foreach (List<Entry> row in rows.AsSpan(0, chosen.Length))
            row.Clear();
        for (int column = 0; column < chosen.Length; column++)
        {
            rowsOf[column].Clear();
            foreach (Entry entry in columns[chosen[column]])
            {
                rows[entry.Index].Add(new(column, entry.Value));
                rowsOf[column].Add(entry.Index);
            }
            counts[column] = rowsOf[column].Count;
            Work += 10L * counts[column];
            if (counts[column] == 1) singleColumns.Push(column);
            else openColumns.Add(column);
        }
        for (int row = 0; row < chosen.Length; row++)
            if (rows[row].Count == 1) singleRows.Push(row);
    }

    private (int Row, int Column)? FindSingleton()
    {
        while (singleColumns.TryPop(out int column))
        {
            if (counts[column] != 1) continue;
            foreach (int row in rowsOf[column])
                if (rows[row].Count > 0) return (row, column);
        }
        while (singleRows.TryPop(out int row))
            if (rows[row].Count == 1) return (row, rows[row][0].Index);
        return null;
    }

    private (int Row, int Column) FindSparsest()
    {
        int shortest = int.MaxValue;
        for (int k = openColumns.Count - 1; k >= 0; k--)
        {
            if (counts[openColumns[k]] > 0)
            {
                shortest = Math.Min(shortest, counts[openColumns[k]]);
                continue;
            }
            openColumns[k] = openColumns[^1];
            openColumns.RemoveAt(openColumns.Count - 1);
        }
        Work += openColumns.Count;
        (int Row, int Column) best = FindSparsest(shortest);
        return best.Row >= 0 ? best : FindSparsest(int.MaxValue);
    }

    private (int Row, int Column) FindSparsest(int longestColumn)
    {
        (int Row, int Column) best = (-1, -1);
        long leastFill = long.MaxValue;
        int compared = 0;
        foreach (int column in openColumns)
        {
            if (counts[column] > longestColumn) continue;
            foreach (int row in rowsOf[column])
            {
                long fill = (rows[row].Count - 1L) * (counts[column] - 1);
                if (rows[row].Count > 0 && fill < leastFill && IsStable(row, column)) (best, leastFill) = ((row, column), fill);
            }
            compared++;
            if (compared >= ColumnsToCompare && best.Row >= 0) break;
        }
        return best;
    }

    private bool IsStable(int row, int column)
    {
        double largest = 0;
        double own = 0;
        foreach (Entry entry in CollectionsMarshal.AsSpan(rows[row]))
        {
            double size = Math.Abs(entry.Value);
            if (size > largest) largest = size;
            if (entry.Index == column) own = size;
        }
        Work += rows[row].Count;
        return own > Singular && own >= Threshold * largest;
    }

    /// <summary>Removes an entry from its row, and returns its value.</summary>
    private double Take(int row, int column)
    {
        Span<Entry> entries = CollectionsMarshal.AsSpan(rows[row]);
        int place = 0;
        while (entries[place].Index != column)
            place++;
        double value = entries[place].Value;
        entries[place] = entries[^1];
        rows[row].RemoveAt(entries.Length - 1);
        Work += place;
        return value;
    }

    private void Eliminate(int step, int pivotRow, int column)
    {
        counts[column] = 0;
        foreach (Entry entry in rows[pivotRow])
        {
            Upper.Add(entry.Index, entry.Value);
            counts[entry.Index]--;
            if (counts[entry.Index] == 1) singleColumns.Push(entry.Index);
        }
        Upper.EndLine();
        rows[pivotRow].Clear();
        foreach (int row in rowsOf[column])
        {
            if (rows[row].Count == 0) continue;
            double multiplier = Take(row, column) * InversePivots[step];
            if (Math.Abs(multiplier) > SparseVector.Tiny)
            {
                Lower.Add(row, multiplier);
                Subtract(row, Upper[step], multiplier);
            }
            if (rows[row].Count == 1) singleRows.Push(row);
        }
        Lower.EndLine();
    }

    private void Subtract(int row, ReadOnlySpan<Entry> pivotRow, double multiplier)
    {
        if (pivotRow.IsEmpty) return;
        List<Entry> entries = rows[row];
        for (int place = 0; place < entries.Count; place++)
            places[entries[place].Index] = place;
        foreach ((int column, double value) in pivotRow)
        {
            // A place left over from another row does not point back at its column.
            int place = places[column];
            if (place < entries.Count && entries[place].Index == column)
            {
                entries[place] = new(column, entries[place].Value - multiplier * value);
                continue;
            }
            entries.Add(new(column, -multiplier * value));
            rowsOf[column].Add(row);
            counts[column]++;
        }
        Work += entries.Count + 2L * pivotRow.Length;
    }
}
