using BeeSharp.Engines.LocalSearch;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>
/// Local search. It finds first solutions and improves the best one, and proves nothing. Until there is a solution, it earns its time
/// by its falling violation. The more it arranges with moves that are made for them, the further exact search falls behind it.
/// </summary>
internal abstract class LocalSearchStrategy(IExchange exchange, PropagationSlot source, int copy) : ProblemStrategy(exchange, source)
{
    private Candidate? known;
    private bool hasDeclined;

    public override double Weight => hasDeclined || Search?.IsFinished == true ? 0 : Favour * WeightOfPhase * Math.Max(1, Size * Size);

    public override double Patience => base.Patience + Policy.ArrangingPatience * Size * Size;

    protected ILocalSearch? Search { get; private set; }

    // Its first try takes linear time, which propagating a large model does not.
    protected virtual double WeightOfPhase => Search is null ? Policy.FirstWalkWeight * (1 + CompileWork / Policy.LargeModel)
        : Exchange.HasSolution ? Policy.LocalSearchWeight : Policy.FirstWalkWeight;

    /// <summary>As many things as exact search copes with.</summary>
    protected abstract double Few { get; }

    private double Size => (Search?.Arranged ?? 0) / Few;

    protected override long Run(StatedProblem stated, long work)
    {
        var (before, violation) = (Search?.Work ?? 0, Search?.LeastViolation ?? double.PositiveInfinity);
        if (Search is null)
        {
            Budget budget = Query.Options.NewBudget(Exchange.Cancellation);
            Search = Create(stated, Query.Options.SeedOf(copy), budget);
            hasDeclined = Search is null;
            if (Search is null) return budget.Work;
        }

        long adopting = Exchange.Best is { } best && !ReferenceEquals(best, known) ? Adopt(stated, known = best) : 0;
        if (Search.Run(work) is { } found) Offer(known = stated.CandidateOf(found, "local search"));
        if (!Exchange.HasSolution) Advance(Nearness(Search.LeastViolation) - Nearness(violation));
        return Search.Work - before + adopting;
    }

    protected void StartAfresh() => (Search, known) = (null, null);

    /// <summary>Null if the problem is not for it.</summary>
    protected abstract ILocalSearch? Create(StatedProblem stated, int seed, Budget budget);

    /// <summary>Hands on another's solution, and returns the work of completing it.</summary>
    protected virtual long Adopt(StatedProblem stated, Candidate best)
    {
        var (assignment, completing) = stated.Complete(Exchange);
        if (assignment is not null) Search!.Adopt(assignment);
        return completing;
    }

    // On any model most of the first violation is soon gone, so the steps near 0 count most.
    private static double Nearness(double violation) => 1 / (1 + violation);
}
