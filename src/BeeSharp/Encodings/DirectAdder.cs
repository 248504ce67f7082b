namespace BeeSharp;

/// <summary>An equation of three terms on direct bits: the values of any two give the third. Unlike order bits, this reasons with holes.</summary>
internal static class DirectAdder
{
    /// <summary>Whether the terms have direct bits anyway, and few enough values.</summary>
    public static bool Suits(ReadOnlySpan<Term> terms) =>
        terms is [var a, var b, var c] && a.Cell.HasAllDirectBits && b.Cell.HasAllDirectBits && c.Cell.HasAllDirectBits
        && (double)a.Cell.Size * b.Cell.Size * c.Cell.Size is > 8 and var size && size <= Tune.DirectSum;

    /// <summary>The terms, counted from their least values, add up to the total.</summary>
    public static void Encode(ClauseSink cnf, ReadOnlySpan<Term> terms, long total)
    {
        Store store = cnf.Store;
        for (int i = 0; i < 3; i++)
        {
            var (x, y, z) = (terms[i].FromZero, terms[(i + 1) % 3].FromZero, terms[(i + 2) % 3].FromZero);
            foreach (long a in x)
                foreach (long b in y) cnf.Add(!store.DirectBit(x, a), !store.DirectBit(y, b), store.DirectBit(z, total - a - b));
        }
    }
}
