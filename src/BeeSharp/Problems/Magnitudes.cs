using BeeSharp.Kinds;

namespace BeeSharp.Problems;

/// <summary>How large values can get. Local search computes in 64 bits, and they fit if that leaves room to add a few.</summary>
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

    public static double Of(Domain domain) => Math.Max(-domain.Min, domain.Max);

    public static double Of(Affine x, IReadOnlyList<Domain> domains) => x.Scale * Of(domains[x.Variable]) + Math.Abs((double)x.Offset);

    public static double Of(Addend[] terms, IReadOnlyList<Domain> domains) => terms.Sum(term => term.Factor * Of(domains[term.Variable]));

    /// <summary>Of its terms and both its bounds together.</summary>
    public static double Of(LinearStatement sum, IReadOnlyList<Domain> domains) =>
        Of(sum.Terms, domains) + Math.Abs((double)(sum.Low ?? 0)) + Math.Abs((double)(sum.High ?? 0));
}
