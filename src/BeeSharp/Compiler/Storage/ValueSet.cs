using System.Diagnostics.CodeAnalysis;

namespace BeeSharp.Compiler;

/// <summary>The values that an integer can still take, as sorted ranges. It only shrinks, and never to nothing.</summary>
/// <remarks>It lies within its cell, and has an array only once it has had a hole, so most are read without following a pointer.</remarks>
internal struct ValueSet
{
    private (long Min, long Max) hull;
    private (long Min, long Max)[]? ranges;
    private int count;

    public ValueSet(ReadOnlySpan<(long Min, long Max)> sorted)
    {
        (hull, ranges, count) = ((sorted[0].Min, sorted[^1].Max), sorted.Length > 1 ? [.. sorted] : null, sorted.Length);
        foreach (var (min, max) in sorted) Size += max - min + 1;
    }

    public readonly long Min => hull.Min;

    public readonly long Max => hull.Max;

    public long Size { get; private set; }

    [UnscopedRef]
    public readonly ReadOnlySpan<(long Min, long Max)> Ranges =>
        ranges is null ? new(in hull) : new ReadOnlySpan<(long, long)>(ranges, 0, count);

    public readonly bool Contains(long value) => value <= Max && Ceiling(value) == value;

    /// <summary>The least value from <paramref name="bound"/> up, which must not be above <see cref="Max"/>.</summary>
    public readonly long Ceiling(long bound) => Math.Max(bound, ranges is null ? Min : ranges[FirstReaching(bound)].Min);

    /// <summary>The greatest value from <paramref name="bound"/> down, which must lie between the bounds.</summary>
    public readonly long Floor(long bound) =>
        ranges is not null && FirstReaching(bound) is var i && ranges[i].Min > bound ? ranges[i - 1].Max : bound;

    /// <summary>Removes the values from <paramref name="low"/> to <paramref name="high"/>, and tells whether there were any.</summary>
    public bool Remove(long low, long high)
    {
        if (low > high || low > Max || Ceiling(low) > high) return false;
        if (low <= Min && Max <= high) throw new Contradiction();
        if (ranges is null && (low <= Min || high >= Max))
        {
            hull = low <= Min ? (high + 1, Max) : (Min, low - 1);
            Size = Max - Min + 1;
            return true;
        }

        ranges ??= [hull, default];
        int first = FirstReaching(low), end = first;
        for (; end < count && ranges[end].Min <= high; end++) Size -= Math.Min(high, ranges[end].Max) - Math.Max(low, ranges[end].Min) + 1;
        long below = ranges[first].Min, above = ranges[end - 1].Max;
        int kept = (below < low ? 1 : 0) + (above > high ? 1 : 0);

        if (count + 1 > ranges.Length && kept > end - first) Array.Resize(ref ranges, 2 * count);
        if (first + kept != end) Array.Copy(ranges, end, ranges, first + kept, count - end);
        count += kept - (end - first);
        if (below < low) ranges[first++] = (below, low - 1);
        if (above > high) ranges[first] = (high + 1, above);
        hull = (ranges[0].Min, ranges[count - 1].Max);
        return true;
    }

    private readonly int FirstReaching(long value)
    {
        int low = 0, high = count - 1;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (ranges![middle].Max < value) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
