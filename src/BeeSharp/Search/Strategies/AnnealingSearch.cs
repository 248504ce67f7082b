using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Search;

/// <summary>
/// Local search. It finds first solutions and improves the best one, and proves nothing. Until there is a solution, it earns its time
/// by its falling violation.
/// </summary>
internal sealed class AnnealingSearch(IExchange exchange, PropagationSlot source, int copy) : ProblemStrategy(exchange, source)
{
    private readonly bool keepsRoutes = source.KeepsRoutes;
    private Annealer? annealer;
    private Candidate? known;
    private bool hasDeclined;

    public override double Weight => hasDeclined || annealer?.IsFinished == true ? 0
        : Favour * WeightOfPhase * Math.Max(1, Math.Pow(Stops / Policy.FewStops, 2));

    public override double Setup => base.Setup + (annealer is null ? CompileWork : 0);

    public override double Patience => base.Patience + Policy.RoutePatience * Stops * Stops;

    protected override long CompileWork => base.CompileWork - Query.Estimate.DeferredWork;

    private double WeightOfPhase => Exchange.HasSolution ? Policy.LocalSearchWeight : Policy.FirstWalkWeight;

    private double Stops => annealer?.RoutedStops ?? 0;

    protected override long Run(StatedProblem stated, long work)
    {
        long before = annealer?.Work ?? 0;
        double violation = annealer?.LeastViolation ?? double.PositiveInfinity;
        annealer ??= Annealer.For(stated.Problem, Query.Options.SeedOf(copy), Query.Options.NewBudget(Exchange.Cancellation));
        hasDeclined = annealer is null;
        if (annealer is null) return 0;

        long adopting = Adopt(stated, annealer);
        if (annealer.Run(work) is { } found) Offer(known = stated.CandidateOf(found, "local search"));
        if (!Exchange.HasSolution) Advance(Nearness(annealer.LeastViolation) - Nearness(violation));

        // No exact engine may get a turn on routes, and this is better than no bound.
        if (keepsRoutes && stated.Problem.Cost is { } cost) Prove(long.CreateSaturating(cost.Constant + annealer.LowestCost));
        return annealer.Work - before + adopting;
    }

    // On any model most of the first violation is soon gone, so the steps near 0 count most.
    private static double Nearness(double violation) => 1 / (1 + violation);

    /// <summary>Hands on the best solution if it is another's, and returns the work of completing it.</summary>
    private long Adopt(StatedProblem stated, Annealer own)
    {
        if (Exchange.Best is not { } best || ReferenceEquals(best, known)) return 0;
        known = best;
        if (keepsRoutes)
        {
            own.Suggest([.. stated.Problem.Assignments(best.Values)]);
            return 0;
        }
        var (assignment, completing) = stated.Complete(Exchange);
        if (assignment is not null) own.Adopt(assignment);
        return completing;
    }
}
