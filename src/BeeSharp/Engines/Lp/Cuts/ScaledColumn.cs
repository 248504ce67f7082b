namespace BeeSharp.Engines.Lp;

/// <summary>Factor × column + offset. With a factor of 0 it is a constant, and the column need not exist.</summary>
internal readonly record struct ScaledColumn(int Column, long Factor, long Offset)
{
    /// <summary>The row that the items add up to at least so much.</summary>
    public static LpRow AtLeast(IReadOnlyCollection<ScaledColumn> items, long low) => LpRow.Of(
        [.. items.Select(item => item.Column)], [.. items.Select(item => item.Factor)], low - items.Sum(item => item.Offset), null);

    public double ValueAt(ReadOnlySpan<double> point) => Factor == 0 ? Offset : Factor * point[Column] + Offset;
}
