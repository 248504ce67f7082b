using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>Bounds a makespan by the <see cref="LoadBound"/>. It does so once.</summary>
internal sealed class LoadBounding(IExchange exchange, PropagationSlot source) : ProblemStrategy(exchange, source)
{
    private bool isDone;

    public override double Weight => isDone || Query.Estimate.CostTerms != 1 ? 0
        : Exchange.HasSolution ? Policy.LoadWeight : Policy.ProbingWeight * Favour;

    protected override long Run(StatedProblem stated, long work)
    {
        isDone = true;
        Budget budget = Query.Options.NewBudget(Exchange.Cancellation);
        if (stated.Problem.Cost is { Terms: [var term] } cost && stated.AsProject(budget) is { } project)
            Prove(long.CreateSaturating(cost.Constant + Math.BigMul(term.Factor, LoadBound.Of(project, budget))));
        return budget.Work;
    }
}
