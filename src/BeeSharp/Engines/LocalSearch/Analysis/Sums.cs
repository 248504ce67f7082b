using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Ways to rewrite a sum.</summary>
internal static class Sums
{
    public static bool IsEquation(this LinearStatement sum) => sum.Guard == Atom.True && sum.Low is not null && sum.Low == sum.High;

    /// <summary>The same sum with all signs turned.</summary>
    public static LinearStatement Mirrored(this LinearStatement sum) =>
        new(sum.Guard, Array.ConvertAll(sum.Terms, term => -term), -sum.High, -sum.Low);

    /// <summary>The sum with an equal expression, terms plus a constant, in place of one of its terms' sides.</summary>
    public static LinearStatement Replacing(this LinearStatement sum, Addend replaced, IEnumerable<Addend> terms, Int128 constant)
    {
        Addend[] merged =
        [
            .. sum.Terms.Where(term => term != replaced).Concat(terms.Select(term => term with { Factor = term.Factor * replaced.Factor }))
                .Where(term => term.Variable != 0)
                .GroupBy(term => term.Variable, (variable, group) => Addend.Of(group.Sum(term => term.SignedFactor), variable))
                .Where(term => term.Factor != 0),
        ];
        return new(sum.Guard, merged, sum.Low - constant * replaced.Factor, sum.High - constant * replaced.Factor);
    }
}
