using BeeSharp.Compiler;

namespace BeeSharp.Kinds;

/// <summary>
/// For an equation of three terms: removes the values that no values of the other two complete. Sets of values are bit masks.
/// </summary>
internal static class SumHoles
{
    private const int MaxSpan = 127;

    /// <summary>The terms, counted from their least values, add up to the total.</summary>
    public static void Remove(Store store, ReadOnlySpan<Term> terms, Int128 total)
    {
        bool hasHoles = false;
        foreach (Term term in terms)
        {
            if (term.Span > MaxSpan) return;
            hasHoles |= term.Span >= term.Cell.Size;
        }
        if (!hasHoles) return;

        ReadOnlySpan<IntView> x = [terms[0].FromZero, terms[1].FromZero, terms[2].FromZero];
        for (int i = 0; i < 3; i++)
        {
            // Bit k of "wanted" is set if the third term can be MaxSpan - k.
            UInt128 second = 0, wanted = 0;
            foreach (long value in x[(i + 1) % 3]) second |= UInt128.One << (int)value;
            foreach (long value in x[(i + 2) % 3]) wanted |= UInt128.One << (int)(MaxSpan - value);
            foreach (long value in x[i])
            {
                int shift = (int)(MaxSpan - total + value);
                if (Math.Abs(shift) > MaxSpan || ((shift >= 0 ? second << shift : second >> -shift) & wanted) == 0)
                    store.Remove(x[i], value, Rule.SumHoles);
            }
        }
    }
}
