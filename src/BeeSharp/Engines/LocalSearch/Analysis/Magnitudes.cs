using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>The walk computes in 64 bits, with room to add a few values. This tells whether that is enough.</summary>
internal static class Magnitudes
{
    private const double Limit = 1L << 60;

    public static bool Fit(Problem problem) =>
        problem.Domains.All(domain => Of(domain) <= Limit)
        && Of(problem.Cost?.Terms ?? [], problem.Domains) <= Limit
        && problem.Statements.All(statement => Fit(statement, problem.Domains));

    public static bool Fit(Statement statement, IReadOnlyList<Domain> domains) => statement switch
    {
        LinearStatement s =>
            Of(s.Terms, domains) <= Limit && Math.Abs((double)(s.Low ?? 0)) <= Limit && Math.Abs((double)(s.High ?? 0)) <= Limit,
        CardinalityStatement s when s.Weights.Sum(weight => Math.Abs((double)weight)) > Limit => false,
        MatrixElementStatement s when Math.Max(-s.Cells.Min(), s.Cells.Max()) > Limit => false,
        CumulativeStatement s when s.Tasks.Sum(task => Of(task.Demand, domains)) > Limit => false,
        _ => Scope.IntegersOf(statement).All(integer => Of(integer, domains) <= Limit),
    };

    private static double Of(Domain domain) => Math.Max(-domain.Min, domain.Max);

    private static double Of(Affine x, IReadOnlyList<Domain> domains) => x.Scale * Of(domains[x.Variable]) + Math.Abs((double)x.Offset);

    private static double Of(Addend[] terms, IReadOnlyList<Domain> domains) => terms.Sum(term => term.Factor * Of(domains[term.Variable]));
}
