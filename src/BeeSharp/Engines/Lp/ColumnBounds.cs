namespace BeeSharp.Engines.Lp;

/// <summary>Bounds for every column.</summary>
internal sealed class ColumnBounds(ReadOnlySpan<long> low, ReadOnlySpan<long> high)
{
    public long[] Low { get; } = [.. low];

    public long[] High { get; } = [.. high];

    public bool IsBinary(int column) => Low[column] == 0 && High[column] == 1;

    /// <summary>At least 1, and at least the size of any value of the column.</summary>
    public double Magnitude(int column) => Math.Max(1, Math.Max(-(double)Low[column], High[column]));

    /// <summary>At least the size of any partial sum of the row's terms and a side. Exact arithmetic is guarded by this.</summary>
    public double Magnitude(LpRow row)
    {
        double sum = 1 + Math.Max(Math.Abs((double)(row.Low ?? 0)), Math.Abs((double)(row.High ?? 0)));
        for (int k = 0; k < row.Length; k++)
            sum += Math.Abs((double)row.Coefficients[k]) * Magnitude(row.Columns[k]);
        return sum;
    }

    public long Least(int column, long coefficient) => coefficient * (coefficient > 0 ? Low[column] : High[column]);
}
