using BeeSharp.Compiler;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>A total of multiples of 6 is a multiple of 6. Neither bounds nor a relaxation see that.</summary>
internal static class Residues
{
    // Past so many holes, only the bounds are rounded.
    private const int MostHoles = 256;

    /// <summary>The terms add up to the total. If one has no factor and the others a common one, it makes up the residue.</summary>
    public static void KeepInEquation(Store store, ReadOnlySpan<Term> terms, Int128 total)
    {
        var (odd, modulus) = (-1, 0L);
        for (int i = 0; i < terms.Length; i++)
        {
            if (odd < 0 && terms[i].Factor is 1 or -1) odd = i;
            else if ((modulus = Arithmetic.Gcd(terms[i].Factor, modulus)) == 1) return;
        }
        if (odd >= 0) Keep(store, terms[odd].Rising, total, modulus);
    }

    /// <summary>Leaves x the values that are congruent to the residue.</summary>
    public static void Keep(Store store, IntView x, Int128 residue, long modulus)
    {
        if (modulus <= 1 || !store.Options.Simplify || store.Justifier is not null) return;
        Int128 first = x.Min + Arithmetic.Modulo(residue - x.Min, modulus), last = x.Max - Arithmetic.Modulo(x.Max - residue, modulus);
        store.Restrict(x, long.CreateSaturating(first), long.CreateSaturating(last), Rule.SumResidue);

        // An equation asks again whenever a term changes, and mostly the holes are there by then. Other sums would gain nothing from them.
        Int128 holes = (last - first) / modulus;
        if (holes > MostHoles || x.Size <= holes + 1) return;
        if (!x.Root.Watchers.Any(watcher => watcher is { IsDone: false } and not Linear)) return;
        for (long kept = (long)first; kept < last; kept += modulus) store.Remove(x, kept + 1, kept + modulus - 1, Rule.SumResidue);
    }
}
