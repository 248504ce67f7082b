using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Search;

/// <summary>An estimate of the formula for one search, from the model once it is simplified and before anything is decomposed.</summary>
/// <param name="CompileWork">The work that it took to get there.</param>
/// <param name="Clauses">About how large the formula would be.</param>
internal sealed record FormulaEstimate(long CompileWork, double Clauses)
{
    // For one arc of a route, with an amount of some hundred values.
    private const double WorkPerComparison = 20, ClausesPerComparison = 600;

    /// <summary>The part of the constraints that would be encoded in binary, which propagates poorly.</summary>
    public double BinaryShare { get; init; }

    /// <summary>Their part of the clauses.</summary>
    public double BinaryWeight { get; init; }

    /// <summary>The terms of the objective; 0 if there is none.</summary>
    public int CostTerms { get; init; }

    /// <summary>About what bounding the objective would add to the clauses.</summary>
    public double CostClauses { get; init; }

    /// <summary>The part of the <see cref="CompileWork"/> that local search is spared, since it has the routes whole.</summary>
    public long DeferredWork { get; init; }

    /// <summary>What holds whichever objective is asked for.</summary>
    public static FormulaEstimate Of(OpenModel draft)
    {
        Store store = draft.Compilation.Store;

        // If the draft is refuted, the engine that gets it must go first. With whole routes, that is local search.
        long wait = store.Options.KeepsRoutes ? int.MaxValue : 0;
        var estimate = new FormulaEstimate(wait, wait) { DeferredWork = wait };
        draft.Compilation.Attempt(() =>
        {
            draft.Compilation.Lowering.Finish();
            draft.Compilation.Clock.Start("simplifying");
            store.Simplify();
            Cost[] costs = [.. store.Live.Select(constraint => constraint.Foresee(store))];
            Cost[] binary = Array.FindAll(costs, cost => !cost.IsWorthUnary);
            double deferred = draft.Compilation.Lowering.DeferredSize, clauses = costs.Sum(Chosen) + ClausesPerComparison * deferred;
            estimate = new(draft.Work + (long)(WorkPerComparison * deferred), clauses)
            {
                DeferredWork = (long)(WorkPerComparison * deferred),
                BinaryShare = binary.Length / Math.Max(1.0, costs.Count(cost => cost.Unary > 0)),
                BinaryWeight = binary.Sum(Chosen) / Math.Max(1, clauses),
            };
        });
        return estimate;
    }

    /// <summary>The same with an objective, which is posed in that compilation.</summary>
    public FormulaEstimate With(CostFunction? cost, OpenModel source)
    {
        FormulaEstimate estimate = this;
        if (cost is null) return estimate;
        source.Compilation.Attempt(() =>
        {
            Cost adders = new Linear(Literal.True, cost.Sum.Copy(), cost.Min, cost.Middle).Estimate(source.Compilation.Store);
            estimate = this with { CostTerms = cost.Sum.Terms.Length, CostClauses = Chosen(adders) };
        });
        return estimate;
    }

    /// <summary>
    /// Whether clauses say the model about as well as propagators would, so that the faster SAT solver should lead.
    /// Beside an objective, one large binary sum mostly just defines that, and does not count.
    /// </summary>
    public bool SuitsClauses(Policy policy) =>
        Clauses <= policy.SmallFormula + policy.ClausesPerUnit * CompileWork
        && BinaryShare <= policy.MostBinaryShare
        && (CostTerms > 0 || BinaryWeight <= policy.MostBinaryWeight);

    private static double Chosen(Cost cost) => 3 + (cost.IsWorthUnary ? cost.Unary : cost.Binary);
}
