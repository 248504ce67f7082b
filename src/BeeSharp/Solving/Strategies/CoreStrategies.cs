using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>Raises the bound from the SAT solver's cores.</summary>
internal sealed class ClauseCores(Search search, int lane) : SatStrategy(search, lane)
{
    private CoreBound? cores;
    private long opening = 100_000;

    public override double Share =>
        Search.HasSolution && Search.Outlook.CostTerms > 1 && Search.Workshop.IsFullyIncremental && cores?.IsSpent != true ? 4 * Favour : 0;

    public override double Persistence => 0.15;

    // Cores come far more cheaply before the cost's adders are in the formula. So it opens, for as long as each turn raises its bound.
    public override bool GoesFirst => opening > 0 && Built is not null && Search.Outlook.SuitsClauses;

    protected override void Run(SatSession session, long until)
    {
        if (cores?.Session != session) cores = new(session, session.Improving);
        var (bound, work) = (cores.Bound, session.Work);
        Prove(bound);
        while (MayGoOn(session, until) && !cores.IsSpent)
        {
            if (cores.Advance(until - session.Work) is { } candidate) Offer(candidate);
            Prove(cores.Bound);
        }
        opening = cores.Bound > bound ? opening - (session.Work - work) : 0;
    }
}

/// <summary>Raises the bound from the propagating engine's cores.</summary>
internal sealed class PropagationCores(Search search) : PropagationStrategy(search)
{
    private CoreBound? cores;

    public override double Share => Search.HasSolution && Search.Outlook.CostTerms > 1 && cores?.IsSpent != true ? 0.5 * Favour : 0;

    public override double Persistence => 0.15;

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
