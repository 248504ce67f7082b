namespace BeeSharp.Storage;

/// <summary>The values that an integer can still take, as sorted ranges. It only shrinks, and never to nothing.</summary>
internal sealed class ValueSet
{
    private (long Min, long Max)[] ranges;
    private int count;

    public ValueSet(ReadOnlySpan<(long Min, long Max)> sorted)
    {
        (ranges, count) = ([.. sorted], sorted.Length);
        foreach (var (min, max) in sorted) Size += max - min + 1;
        (Min, Max) = (sorted[0].Min, sorted[^1].Max);
    }

    public long Min { get; private set; }

    public long Max { get; private set; }

    public long Size { get; private set; }

    public ReadOnlySpan<(long Min, long Max)> Ranges => ranges.AsSpan(0, count);

    public bool Contains(long value) => value <= Max && ranges[FirstReaching(value)].Min <= value;

    /// <summary>The least value from <paramref name="bound"/> up, which must not be above <see cref="Max"/>.</summary>
    public long Ceiling(long bound) => Math.Max(bound, ranges[FirstReaching(bound)].Min);

    /// <summary>The greatest value from <paramref name="bound"/> down, which must lie between the bounds.</summary>
    public long Floor(long bound) => FirstReaching(bound) is var i && ranges[i].Min <= bound ? bound : ranges[i - 1].Max;

    /// <summary>Removes the values from <paramref name="low"/> to <paramref name="high"/>, and tells whether there were any.</summary>
    public bool Remove(long low, long high)
    {
        if (low > high || low > Max || Ceiling(low) > high) return false;
        if (low <= Min && Max <= high) throw new Contradiction();

        int first = FirstReaching(low), end = first;
        for (; end < count && ranges[end].Min <= high; end++) Size -= Math.Min(high, ranges[end].Max) - Math.Max(low, ranges[end].Min) + 1;
        long below = ranges[first].Min, above = ranges[end - 1].Max;
        int kept = (below < low ? 1 : 0) + (above > high ? 1 : 0);

        if (count + 1 > ranges.Length && kept > end - first) Array.Resize(ref ranges, 2 * count);
        if (first + kept != end) Array.Copy(ranges, end, ranges, first + kept, count - end);
        count += kept - (end - first);
        if (below < low) ranges[first++] = (below, low - 1);
        if (above > high) ranges[first] = (high + 1, above);
        (Min, Max) = (ranges[0].Min, ranges[count - 1].Max);
        return true;
    }

    private int FirstReaching(long value)
    {
        int low = 0, high = count - 1;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (ranges[middle].Max < value) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
