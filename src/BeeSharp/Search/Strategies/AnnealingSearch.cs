using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Search;

/// <summary>
/// Local search. It finds first solutions and improves the best one, and proves nothing. Until there is a solution, it earns its time
/// by its falling violation.
/// </summary>
internal sealed class AnnealingSearch(IExchange exchange, PropagationSlot source, int copy) : ProblemStrategy(exchange, source)
{
    private Annealer? annealer;
    private long[]? known;
    private bool hasDeclined;

    public override double Weight => hasDeclined || annealer?.IsFinished == true ? 0 : Favour * WeightOfPhase;

    public override double Setup => base.Setup + (annealer is null ? Query.Estimate.CompileWork : 0);

    private double WeightOfPhase => Exchange.HasSolution ? Policy.LocalSearchWeight : Policy.FirstWalkWeight;

    protected override long Run(StatedProblem stated, long work)
    {
        long before = annealer?.Work ?? 0;
        double violation = annealer?.LeastViolation ?? double.PositiveInfinity;
        annealer ??= Annealer.For(stated.Problem, Query.Options.SeedOf(copy), Query.Options.NewBudget(Exchange.Cancellation));
        hasDeclined = annealer is null;
        if (annealer is null) return 0;

        var (best, completing) = stated.Complete(Exchange);
        if (best is not null && best != known) annealer.Adopt(best);
        known = annealer.Run(work) ?? best;
        if (known != best) Offer(stated.CandidateOf(known!, "local search"));
        if (!Exchange.HasSolution) Advance(Nearness(annealer.LeastViolation) - Nearness(violation));
        return annealer.Work - before + completing;
    }

    // On any model most of the first violation is soon gone, so the steps near 0 count most.
    private static double Nearness(double violation) => 1 / (1 + violation);
}
