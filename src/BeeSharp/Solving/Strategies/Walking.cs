using BeeSharp.LocalSearch;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Local search. It finds first solutions and improves the best one, and proves nothing. Until there is a solution, it earns its time
/// by its falling violation.
/// </summary>
internal sealed class Walking(Search search, int copy) : ProblemStrategy(search)
{
    private Walker? walker;
    private long[]? known;
    private bool hasDeclined;

    public override double Weight => hasDeclined || walker?.IsFinished == true ? 0 : Favour * WeightOfPhase;

    public override double Setup => base.Setup + (walker is null ? Search.Outlook.CompileWork : 0);

    private double WeightOfPhase => Search.HasSolution ? Policy.LocalSearchWeight : Policy.FirstWalkWeight;

    protected override long Work(PropagationSession session, long work)
    {
        long before = walker?.Work ?? 0;
        double violation = walker?.LeastViolation ?? double.PositiveInfinity;
        walker ??= Walker.For(session.Problem, Search.Options.SeedOf(copy), Search.Options.NewBudget(Search.Cancellation));
        hasDeclined = walker is null;
        if (walker is null) return 0;

        var (best, completing) = session.BestAssignment();
        if (best is not null && best != known) walker.Adopt(best);
        known = walker.Run(work) ?? best;
        if (known != best) Offer(session.CandidateOf(known!, "local search"));
        if (!Search.HasSolution) Advance(Nearness(walker.LeastViolation) - Nearness(violation));
        return walker.Work - before + completing;
    }

    // Most of a violation goes at once on any model. It is the last steps that count.
    private static double Nearness(double violation) => 1 / (1 + violation);
}
