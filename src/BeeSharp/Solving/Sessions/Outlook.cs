using BeeSharp.Core;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving.Sessions;

/// <summary>An estimate of the formula for one search, from the model once it is simplified and before anything is decomposed.</summary>
/// <param name="CompileWork">The work that it took to get there.</param>
/// <param name="Clauses">About how large the formula would be.</param>
internal sealed record Outlook(long CompileWork, double Clauses)
{
    /// <summary>The part of the constraints that would be encoded in binary, which propagates poorly.</summary>
    public double BinaryShare { get; init; }

    /// <summary>Their part of the clauses.</summary>
    public double BinaryWeight { get; init; }

    /// <summary>The terms of the objective; 0 if there is none.</summary>
    public int CostTerms { get; init; }

    /// <summary>About what bounding the objective would add to the clauses.</summary>
    public double CostClauses { get; init; }

    /// <summary>What holds whichever objective is asked for.</summary>
    public static Outlook Of(OpenModel draft)
    {
        Store store = draft.Compilation.Store;
        var outlook = new Outlook(0, 0);
        draft.Compilation.Attempt(() =>
        {
            draft.Compilation.Lowering.Finish();
            draft.Compilation.Clock.Start("simplifying");
            store.Simplify();
            Cost[] costs = [.. store.Live.Select(constraint => constraint.Foresee(store))];
            Cost[] binary = Array.FindAll(costs, cost => !cost.IsWorthUnary);
            double clauses = costs.Sum(Chosen);
            outlook = new(draft.Work, clauses)
            {
                BinaryShare = binary.Length / Math.Max(1.0, costs.Count(cost => cost.Unary > 0)),
                BinaryWeight = binary.Sum(Chosen) / Math.Max(1, clauses),
            };
        });
        return outlook;
    }

    /// <summary>The same with an objective, which is posed in that compilation.</summary>
    public Outlook With(CostFunction? cost, OpenModel source)
    {
        Outlook outlook = this;
        if (cost is null) return outlook;
        source.Compilation.Attempt(() =>
        {
            Cost adders = new Linear(Literal.True, cost.Sum.Copy(), cost.Min, cost.Middle).Estimate(source.Compilation.Store);
            outlook = this with { CostTerms = cost.Sum.Terms.Length, CostClauses = Chosen(adders) };
        });
        return outlook;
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
