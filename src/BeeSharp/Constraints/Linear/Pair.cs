using BeeSharp.Compiler;

namespace BeeSharp.Kinds;

/// <summary>
/// major + minor = code, where the steps of the major are wider than all of the minor, as in n * x + y. Each code then stands for one
/// pair of values. An all-different over codes needs their direct bits, and those are conjunctions, so no adder is built.
/// </summary>
internal sealed class Pair(IntView major, IntView minor, IntView code) : CoreConstraint
{
    private const int MostPairs = 1 << 14;

    /// <summary>
    /// The equation "terms = total" as a pair, if it is one and its code must differ from others. The terms count from 0.
    /// </summary>
    public static Pair? Of(ReadOnlySpan<Term> terms, Int128 total)
    {
        for (int i = 0; i < 3 && terms.Length == 3; i++)
        {
            var (own, a, b) = (terms[i], terms[(i + 1) % 3], terms[(i + 2) % 3]);
            if (own.Cell.MustDiffer && (Math.Abs(a.Factor) > b.Span || Math.Abs(b.Factor) > a.Span)
                && (double)a.Cell.Size * b.Cell.Size <= MostPairs && own.Cell.Size <= MostPairs
                && a.Span + b.Span + own.Span <= Domain.Limit)
                return new(a.FromZero, b.FromZero, -own.FromZero + (long)total);
        }
        return null;
    }

    public override void Watch(Store store)
    {
    }

    public override Outcome Decompose(Store store)
    {
        foreach (IntView x in (ReadOnlySpan<IntView>)[major, minor, code]) store.MakeDirectBits(x);
        return Outcome.Keep;
    }

    public override void Encode(ClauseSink cnf)
    {
        Store store = cnf.Store;
        long[] majors = major.ToArray(), minors = minor.ToArray();
        HashSet<long> codes = [.. majors.SelectMany(_ => minors, (x, y) => x + y)];
        foreach (long value in code.ToArray().Except(codes)) cnf.Add(!store.DirectBit(code, value));
        foreach (var (x, y) in majors.SelectMany(_ => minors, (x, y) => (x, y)))
            Circuits.DefineAnd(cnf, store.DirectBit(code, x + y), [store.DirectBit(major, x), store.DirectBit(minor, y)], Direction.Both);

        // That the code has exactly one value follows from its two parts, unless they rely on a code for that themselves.
        if (code.Root.Unary is { } bits && StandsAlone(major) && StandsAlone(minor)) bits.IsDirectEncoded = true;
    }

    private bool StandsAlone(IntView part) => part.Root != code.Root && part.Root.Unary is not { IsDirectEncoded: true };
}
