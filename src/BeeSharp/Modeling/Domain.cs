using System.Globalization;
using System.Runtime.CompilerServices;

namespace BeeSharp;

/// <summary>An immutable set of integers, each between <c>-Limit</c> and <see cref="Limit"/>.</summary>
public sealed class Domain : IEquatable<Domain>
{
    /// <summary>The largest magnitude of a value: 2^62 - 1.</summary>
    public const long Limit = (1L << 62) - 1;

    private readonly (long Min, long Max)[] ranges;

    private Domain((long Min, long Max)[] sortedRanges)
    {
        ranges = sortedRanges;
        foreach (var (min, max) in ranges) Count += max - min + 1;
    }

    /// <summary>The number of values.</summary>
    public long Count { get; }

    /// <summary>The least value.</summary>
    /// <exception cref="InvalidOperationException">The domain is empty.</exception>
    public long Min => NonEmptyRanges[0].Min;

    /// <summary>The greatest value.</summary>
    /// <exception cref="InvalidOperationException">The domain is empty.</exception>
    public long Max => NonEmptyRanges[^1].Max;

    /// <summary>The values in rising order.</summary>
    public IEnumerable<long> Values
    {
        get
        {
            foreach (var (min, max) in ranges)
                for (long value = min; value <= max; value++) yield return value;
        }
    }

    internal bool IsEmpty => ranges.Length == 0;

    /// <summary>Sorted, with a gap between neighbours.</summary>
    internal ReadOnlySpan<(long Min, long Max)> Ranges => ranges;

    private (long Min, long Max)[] NonEmptyRanges => IsEmpty ? throw new InvalidOperationException("The domain is empty.") : ranges;

    /// <summary>The values from <paramref name="min"/> to <paramref name="max"/>, both included; empty if min is greater.</summary>
    /// <exception cref="LimitException">A bound is past <see cref="Limit"/>.</exception>
    public static Domain Range(long min, long max) => new(min > max ? [] : [(Checked(min), Checked(max))]);

    /// <summary>The given values, in any order.</summary>
    /// <exception cref="LimitException">A value is past <see cref="Limit"/>.</exception>
    public static Domain Of(params IEnumerable<long> values) => OfRanges(values.Select(value => (value, value)));

    /// <inheritdoc cref="Of(IEnumerable{long})"/>
    [OverloadResolutionPriority(-1)]
    public static Domain Of(IEnumerable<int> values) => Of(values.Select(value => (long)value));

    /// <summary>The union of the given ranges, in any order.</summary>
    /// <exception cref="LimitException">A bound is past <see cref="Limit"/>.</exception>
    public static Domain OfRanges(params IEnumerable<(long Min, long Max)> ranges)
    {
        (long Min, long Max)[] sorted = [.. ranges];
        Array.Sort(sorted);
        int count = 0;
        foreach (var (min, max) in sorted)
        {
            if (min > max) continue;
            var range = (Min: Checked(min), Max: Checked(max));
            if (count > 0 && min <= sorted[count - 1].Max + 1) sorted[count - 1].Max = Math.Max(sorted[count - 1].Max, max);
            else sorted[count++] = range;
        }
        return new(sorted[..count]);
    }

    /// <summary>Whether <paramref name="value"/> is in the set.</summary>
    public bool Contains(long value) => FirstReaching(value) is var index && index < ranges.Length && ranges[index].Min <= value;

    /// <inheritdoc/>
    public bool Equals(Domain? other) => other is not null && Ranges.SequenceEqual(other.Ranges);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Domain);

    /// <inheritdoc/>
    public override int GetHashCode() => IsEmpty ? 0 : HashCode.Combine(Min, Max, Count);

    /// <summary>The ranges, such as <c>{1, 3..5}</c>.</summary>
    public override string ToString() => "{" + string.Join(", ", ranges.Select(Show)) + "}";

    internal static Domain OfSortedRanges(ReadOnlySpan<(long Min, long Max)> ranges) => new([.. ranges]);

    internal Domain Intersect(Domain other) => OfRanges([.. Complement().Ranges, .. other.Complement().Ranges]).Complement();

    /// <summary>The least value from the bound up, which must not be above <see cref="Max"/>.</summary>
    internal long Ceiling(long bound) => Math.Max(bound, ranges[FirstReaching(bound)].Min);

    /// <summary>The greatest value from the bound down, which must lie between <see cref="Min"/> and <see cref="Max"/>.</summary>
    internal long Floor(long bound) => FirstReaching(bound) is var index && ranges[index].Min <= bound ? bound : ranges[index - 1].Max;

    internal Domain Complement()
    {
        var gaps = new List<(long, long)>(ranges.Length + 1);
        long next = -Limit;
        foreach (var (min, max) in ranges)
        {
            if (next < min) gaps.Add((next, min - 1));
            next = max + 1;
        }
        if (next <= Limit) gaps.Add((next, Limit));
        return new([.. gaps]);
    }

    internal static long Checked(long value) =>
        value is >= -Limit and <= Limit ? value : throw LimitException.OutOfRange(value.ToString(CultureInfo.InvariantCulture));

    private int FirstReaching(long value)
    {
        int low = 0, high = ranges.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (ranges[middle].Max < value) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    private static string Show((long Min, long Max) range) => range.Min == range.Max
        ? range.Min.ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{range.Min}..{range.Max}");
}
