using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>Holds what one search claims against a known solution: its bounds, its verdict, and that an enumeration is complete.</summary>
internal sealed class VerdictAudit
{
    private readonly Solution known;
    private readonly SolveOptions options;
    private readonly IReadOnlyList<Objective> objectives;
    private bool isEnumerated;

    private VerdictAudit(Solution known, SolveOptions options, IReadOnlyList<Objective> objectives) =>
        (this.known, this.options, this.objectives) = (known, options, objectives);

    /// <summary>Null unless the options carry a solution that this search, with its further conditions, could return.</summary>
    public static VerdictAudit? Of(Model model, SolveOptions options, IReadOnlyList<Objective> objectives, IReadOnlyList<BoolExpr> assumed)
    {
        if (options.Compile.KnownSolution is not { } known || !known.Covers(model)) return null;
        bool isEligible = new ModelChecker(model, given: [.. options.Given, .. assumed]).Fault(known.Values) is null
            && objectives.All(objective => Evaluator.Evaluate(objective.Value, known.Values) is not null);
        return isEligible ? new(known, options, objectives) : null;
    }

    /// <summary>No solution that ties with the best one in the earlier objectives is said to cost less than the bound.</summary>
    public void Proved(int objective, long bound, Solution? best, string prover)
    {
        long[] costs = Costs(known);
        bool ties = objective == 0 || (best is not null && Costs(best).AsSpan(0, objective).SequenceEqual(costs.AsSpan(0, objective)));
        if (!ties || costs[objective] >= bound) return;
        Objective goal = objectives[objective];
        throw new AuditException($"a bound from {prover}",
            $"'{goal.Value}' is said to be {(goal.Maximize ? $"at most {-bound}" : $"at least {bound}")}, and is {known[goal.Value]}");
    }

    /// <summary>The search is said to be exhausted.</summary>
    public void Exhausted(Solution? best)
    {
        // Where someone else has reached a value, only better solutions were sought.
        long[] costs = Costs(known);
        if (options.OutsideBest?.Invoke() is { } outside && costs[0] >= (objectives[0].Maximize ? -outside : outside)) return;
        if (best is null) throw new AuditException("the verdict 'unsatisfiable'", "the search has lost it");
        if (costs.SequenceCompareTo(Costs(best)) < 0) throw new AuditException("the verdict 'optimal'", "it beats the best solution found");
    }

    public void Enumerated(Solution found, IVariable[] over) =>
        isEnumerated |= Array.TrueForAll(over, variable => found.ValueOf(variable) == known.ValueOf(variable));

    public void EnumeratedAll()
    {
        if (!isEnumerated) throw new AuditException("the verdict that there are no more solutions", "it was not among those found");
    }

    private long[] Costs(Solution solution) => [.. objectives.Select(goal => goal.Maximize ? -solution[goal.Value] : solution[goal.Value])];
}
