using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Search;

/// <summary>
/// Local search. It finds first solutions and improves the best one, and proves nothing. Until there is a solution, it earns its time
/// by its falling violation.
/// </summary>
internal sealed class AnnealingSearch(Exchange search, int copy) : ProblemStrategy(search)
{
    private Annealer? annealer;
    private long[]? known;
    private bool hasDeclined;

    public override double Weight => hasDeclined || annealer?.IsFinished == true ? 0 : Favour * WeightOfPhase;

    public override double Setup => base.Setup + (annealer is null ? Search.Estimate.CompileWork : 0);

    private double WeightOfPhase => Search.HasSolution ? Policy.LocalSearchWeight : Policy.FirstWalkWeight;

    protected override long Work(PropagationSession session, long work)
    {
        long before = annealer?.Work ?? 0;
        double violation = annealer?.LeastViolation ?? double.PositiveInfinity;
        annealer ??= Annealer.For(session.Problem, Search.Options.SeedOf(copy), Search.Options.NewBudget(Search.Cancellation));
        hasDeclined = annealer is null;
        if (annealer is null) return 0;

        var (best, completing) = session.BestAssignment();
        if (best is not null && best != known) annealer.Adopt(best);
        known = annealer.Run(work) ?? best;
        if (known != best) Offer(session.CandidateOf(known!, "local search"));
        if (!Search.HasSolution) Advance(Nearness(annealer.LeastViolation) - Nearness(violation));
        return annealer.Work - before + completing;
    }

    // Most of a violation goes at once on any model. It is the last steps that count.
    private static double Nearness(double violation) => 1 / (1 + violation);
}
