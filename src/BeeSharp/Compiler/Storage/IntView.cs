using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>scale * cell + offset. So -x, x + c and c * x cost nothing, and share the bits of x.</summary>
/// <remarks>
/// The offset is kept modulo 2^64: it may be far larger than any value, but each value fits a long, so wrapping arithmetic gets it right.
/// Whoever makes a view sees to it that its values, and the distance between its bounds, fit a long.
/// </remarks>
internal readonly record struct IntView(IntCell Cell, long Scale, long Offset)
{
    public IntView(IntCell cell) : this(cell, 1, 0)
    {
    }

    /// <summary>The same integer as a view of a cell that is no alias.</summary>
    public IntView Resolved => Cell.IsAliased ? Resolve() : this;

    public long Min => Cell.IsAliased ? Resolve().Min : At(Scale > 0 ? Cell.Min : Cell.Max);

    public long Max => Cell.IsAliased ? Resolve().Max : At(Scale > 0 ? Cell.Max : Cell.Min);

    public Bounds Bounds => new(Min, Max);

    public long Size => Root.Size;

    public bool IsFixed => Root.IsFixed;

    public IntCell Root => Cell.IsAliased ? Resolve().Cell : Cell;

    /// <summary>The number of binary digits that it would take.</summary>
    public int Width => 64 - (int)long.LeadingZeroCount(Root.Max - Root.Min);

    public static implicit operator IntView(long value) => new(IntCell.Zero, 1, value);

    public static IntView operator +(IntView x, long shift) => x with { Offset = unchecked(x.Offset + shift) };

    public static IntView operator -(IntView x, long shift) => x with { Offset = unchecked(x.Offset - shift) };

    public static IntView operator -(IntView x) => x * -1;

    public static IntView operator *(IntView x, long factor) =>
        factor == 0 ? 0 : unchecked(new IntView(x.Cell, x.Scale * factor, x.Offset * factor));

    /// <summary>The view's value where its cell has <paramref name="cellValue"/>.</summary>
    public long At(long cellValue) => unchecked(Scale * cellValue + Offset);

    /// <summary>For a resolved view: the offset without wrapping.</summary>
    public Int128 TrueOffset() => At(Cell.Min) - Math.BigMul(Scale, Cell.Min);

    public bool Contains(long value) => Intersects(value, value);

    public bool Intersects(long low, long high) =>
        Resolved.CellRange(low, high) is var (from, to) && from <= to && Root.Domain.Ceiling(from) <= to;

    public bool IsSameAs(IntView other) => IsFixed ? other.IsFixed && Min == other.Min : Resolved == other.Resolved;

    /// <summary>The least value above <paramref name="value"/>, which must be less than <see cref="Max"/>.</summary>
    public long Above(long value)
    {
        IntView x = Resolved;
        var (from, to) = x.CellRange(value + 1, long.MaxValue);
        return x.At(x.Scale > 0 ? x.Cell.Domain.Ceiling(from) : x.Cell.Domain.Floor(to));
    }

    /// <summary>
    /// For a resolved view: the values within its cell's bounds that it maps to low..high. From exceeds To if there are none.
    /// </summary>
    public (long From, long To) CellRange(long low, long high)
    {
        long min = Min, max = Max;
        if (low > max || high < min || low > high) return (1, 0);
        if (min == max) return (Cell.Min, Cell.Max);
        long skipped = Steps(low <= min ? 0 : low - min), spared = Steps(high >= max ? 0 : max - high);
        return Scale > 0 ? (Cell.Min + skipped, Cell.Max - spared) : (Cell.Min + spared, Cell.Max - skipped);
    }

    /// <summary>The values in rising order. The domain may shrink meanwhile.</summary>
    public Enumerator GetEnumerator() => new(this);

    public long[] ToArray()
    {
        var values = new long[Size];
        CopyTo(values);
        return values;
    }

    /// <summary>Writes the values in rising order.</summary>
    public void CopyTo(Span<long> values)
    {
        IntView x = Resolved;
        int count = 0;
        foreach (var (min, max) in x.Cell.Domain.Ranges)
            for (long value = min; value <= max; value++) values[count++] = x.At(value);
        if (x.Scale < 0) values[..count].Reverse();
    }

    private long Steps(long distance) => distance == 0 || Scale is 1 or -1 ? distance : (distance - 1) / Math.Abs(Scale) + 1;

    private IntView Resolve()
    {
        IntView target = Cell.Alias;
        while (target.Cell.IsAliased) target = target.Over(target.Cell.Alias);
        return Over(Cell.Alias = target);
    }

    private IntView Over(IntView inner) => unchecked(new(inner.Cell, Scale * inner.Scale, At(inner.Offset)));

    public struct Enumerator(IntView view)
    {
        private bool started;

        public long Current { get; private set; }

        public bool MoveNext()
        {
            if (started && Current >= view.Max) return false;
            Current = started ? view.Above(Current) : view.Min;
            return started = true;
        }
    }
}
