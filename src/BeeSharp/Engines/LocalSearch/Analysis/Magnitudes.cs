using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>The search computes in 64 bits, with room to add a few values. This tells whether that is enough.</summary>
internal static class Magnitudes
{
    private const double Limit = 1L << 60;

    public static bool Fit(Problem problem) =>
        problem.Domains.All(domain => Of(domain) <= Limit)
        && Of(problem.Cost?.Terms ?? [], problem.Domains) <= Limit
        && problem.Statements.All(statement => Fit(statement, problem.Domains));

    public static bool Fit(Statement statement, IReadOnlyList<Domain> domains) => statement is LinearStatement sum
        ? Of(sum.Terms, domains) <= Limit && Math.Max(Math.Abs((double)(sum.Low ?? 0)), Math.Abs((double)(sum.High ?? 0))) <= Limit
        : statement.Operands().TrueForAll(operand => Of(operand, domains) <= Limit);

    private static double Of(Domain domain) => Math.Max(-domain.Min, domain.Max);

    private static double Of(Affine x, IReadOnlyList<Domain> domains) => x.Scale * Of(domains[x.Variable]) + Math.Abs((double)x.Offset);

    private static double Of(Addend[] terms, IReadOnlyList<Domain> domains) => terms.Sum(term => term.Factor * Of(domains[term.Variable]));
}
