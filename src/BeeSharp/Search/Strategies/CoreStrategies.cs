namespace BeeSharp.Search;

/// <summary>Raises the bound from the SAT solver's cores.</summary>
internal sealed class SatCores(IExchange exchange, SatSlot slot) : SatStrategy(exchange, slot)
{
    private CoreGuidedBound? cores;

    public override double Weight =>
        Exchange.HasSolution && Query.Estimate.CostTerms > 1 && Slot.IsFullyIncremental && cores?.IsSpent != true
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
internal sealed class PropagationCores(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private CoreGuidedBound? cores;

    public override double Weight =>
        Exchange.HasSolution && Query.Estimate.CostTerms > 1 && cores?.IsSpent != true ? Policy.PropagationCoresWeight * Favour : 0;

    protected override void Run(PropagationSession session, long work)
    {
        cores ??= new(session, session.Question.Assumptions);
        for (long until = session.Work + work; session.Work < until && !cores.IsSpent && !Exchange.IsOver;)
        {
            if (cores.Advance(until - session.Work) is { } candidate) Offer(candidate);
            Prove(cores.Bound);
        }
    }
}
