namespace BeeSharp.Engines.Lp;

/// <summary>An exact sum of terms over the columns.</summary>
internal sealed class RowSum(int columnCount)
{
    private readonly long[] coefficients = new long[columnCount];
    private readonly bool[] listed = new bool[columnCount];

    /// <summary>Those that have had a term, though it may have cancelled.</summary>
    public List<int> Columns { get; } = [];

    public long this[int column] => coefficients[column];

    public void Add(int column, long coefficient)
    {
        if (!listed[column]) Columns.Add(column);
        listed[column] = true;
        coefficients[column] += coefficient;
    }

    public void Add(LpRow row, long multiplier)
    {
        if (multiplier == 0) return;
        for (int k = 0; k < row.Length; k++)
            Add(row.Columns[k], multiplier * row.Coefficients[k]);
    }

    public void Clear()
    {
        foreach (int column in Columns)
            (coefficients[column], listed[column]) = (0, false);
        Columns.Clear();
    }
}
