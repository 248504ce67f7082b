namespace BeeSharp.Search;

/// <summary>Raises the bound from the SAT solver's cores.</summary>
internal sealed class SatCores(Exchange search, int lane) : SatStrategy(search, lane)
{
    private CoreGuidedBound? cores;

    public override double Weight =>
        Search.HasSolution && Search.Estimate.CostTerms > 1 && Search.Workshop.IsFullyIncremental && cores?.IsSpent != true
            ? Policy.ClauseCoresWeight * Favour
            : 0;

    protected override void Run(SatSession session, long until)
    {
        if (cores?.Session != session) cores = new(session, session.Improving);
        Prove(cores.Bound);
        while (MayGoOn(session, until) && !cores.IsSpent)
        {
            if (cores.Advance(until - session.Work) is { } candidate) Offer(candidate);
            Prove(cores.Bound);
        }
    }
}

/// <summary>Raises the bound from the propagating engine's cores.</summary>
internal sealed class PropagationCores(Exchange search) : PropagationStrategy(search)
{
    private CoreGuidedBound? cores;

    public override double Weight =>
        Search.HasSolution && Search.Estimate.CostTerms > 1 && cores?.IsSpent != true ? Policy.PropagationCoresWeight * Favour : 0;

    protected override void Run(PropagationSession session, long work)
    {
        cores ??= new(session, session.Question.Assumptions);
        for (long until = session.Work + work; session.Work < until && !cores.IsSpent && !Search.IsOver;)
        {
            if (cores.Advance(until - session.Work) is { } candidate) Offer(candidate);
            Prove(cores.Bound);
        }
    }
}
