using BeeSharp.Engines.Sat;

namespace BeeSharp.Search;

/// <summary>Asks the SAT solver for a better solution, from the best one's phases, with a step that doubles while it succeeds.</summary>
internal sealed class SatSteps(IExchange exchange, SatSlot slot) : SatStrategy(exchange, slot)
{
    private long step = 1;
    private bool hasAdders, hasGivenUp, staysNearBest = true;

    public override double Weight => Exchange.HasSolution && !hasGivenUp ? Policy.StepsWeight * Favour : 0;

    public override double Setup => base.Setup + (hasAdders ? 0 : Query.Estimate.CostClauses);

    public override bool IsComplete => true;

    protected override void Run(SatSession session, long until)
    {
        long before = Exchange.Cost;
        Prove(session.Question.Cost!.Min);
        for (bool isFirst = true; MayGoOn(session, isFirst ? long.MaxValue : until) && !hasGivenUp; isFirst = false) Step(session, until);

        // The next solution may be nothing like the best one, and a proof gains nothing from its phases.
        staysNearBest = Exchange.Cost < before || !staysNearBest;
    }

    private void Step(SatSession session, long until)
    {
        long ceiling = Exchange.Cost - 1, target = Math.Max(ceiling - (step - 1), ceiling - (ceiling - Exchange.Bound) / 2);
        Literal reaches = session.Ask(target, ceiling);
        hasAdders = true;
        if (staysNearBest) session.Prefer(Exchange.Best!);
        else session.PreferNothing();

        double part = target == ceiling ? 1 : Policy.LongStepPart;
        long work = (long)Math.Max(part * (until - session.Work), Policy.LeastStepConflicts * session.WorkPerConflict);
        SatStatus status = session.Search([.. session.Improving, reaches], work);
        if (status == SatStatus.Satisfiable) Offer(session.Candidate());
        if (status == SatStatus.Unsatisfiable) Prove(target + 1);
        hasGivenUp = status == SatStatus.Unknown && !session.IsFullyIncremental;
        step = status == SatStatus.Satisfiable ? Math.Min(2 * step, Domain.Limit) : Math.Max(1, Math.Min(step, ceiling - target + 1) / 4);
    }
}
