using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Reads inequalities as precedences between times. An end that is defined as a start plus a duration is seen through.</summary>
internal sealed class PrecedenceReader(NetworkPlan plan)
{
    private const int MaxTerms = 16;

    private readonly HashSet<int> amounts =
    [
        .. plan.All<IResource>().SelectMany(pair => pair.Statement.Tasks)
            .SelectMany(task => new[] { task.Duration.Variable, task.Demand.Variable }),
    ];

    /// <summary>The sum, which has a lower bound only, as a precedence between its widest times.</summary>
    public Precedence? Of(LinearStatement half)
    {
        if (half.Terms.Length > MaxTerms) return null;
        foreach (int variable in half.Terms.Select(term => term.Variable)) half = SeeThrough(half, variable);
        Addend later = Widest(half, negated: false), earlier = Widest(half, negated: true);
        return later.Variable == 0 ? null : Precedence.Between(half, earlier, later);
    }

    private Addend Widest(LinearStatement half, bool negated) => half.Terms
        .Where(term => term.Factor == 1 && term.IsNegated == negated && IsTime(term.Variable))
        .OrderByDescending(term => (plan.Roles[term.Variable] == VariableRole.Start, plan.Span(term.Variable))).FirstOrDefault();

    private bool IsTime(int variable) =>
        plan.Roles[variable] == VariableRole.Start
            || (plan.Roles[variable] == VariableRole.Free && plan.IsWide(variable) && !amounts.Contains(variable));

    private LinearStatement SeeThrough(LinearStatement half, int variable)
    {
        if (!plan.Definers.TryGetValue(variable, out int index) || plan.Statements[index] is not LinearStatement equation) return half;
        Addend term = Array.Find(half.Terms, term => term.Variable == variable);
        if (term.Factor != 1 || !equation.IsEquation || equation.Terms.Length > MaxTerms) return half;
        if (!equation.Terms.Contains(term)) equation = equation.Mirrored();
        if (!equation.Terms.Contains(term) || !equation.Terms.Any(other => IsTime(other.Variable))) return half;
        LinearStatement expanded =
            half.Replacing(term, equation.Terms.Where(other => other != term).Select(other => -other), equation.Low!.Value);
        return Magnitudes.Fit(expanded, plan.Domains) ? expanded : half;
    }
}
