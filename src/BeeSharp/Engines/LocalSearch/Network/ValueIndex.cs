namespace BeeSharp.Engines.LocalSearch;

/// <summary>Finds a value in a sorted list: by a table if the values are dense, and else by halving.</summary>
internal readonly struct ValueIndex
{
    private readonly long[] values;
    private readonly int[]? table;

    public ValueIndex(long[] sorted)
    {
        values = sorted;
        if (sorted.Length == 0 || sorted[^1] - sorted[0] > 4L * sorted.Length + 16) return;
        table = new int[sorted[^1] - sorted[0] + 1];
        Array.Fill(table, -1);
        for (int i = sorted.Length - 1; i >= 0; i--) table[sorted[i] - sorted[0]] = i;
    }

    /// <summary>Its first position, or a negative number.</summary>
    public int Of(long value)
    {
        if (table is not null) return unchecked((ulong)(value - values[0]) < (ulong)table.Length ? table[value - values[0]] : -1);
        int found = values.AsSpan().BinarySearch(value);
        while (found > 0 && values[found - 1] == value) found--;
        return found;
    }
}
