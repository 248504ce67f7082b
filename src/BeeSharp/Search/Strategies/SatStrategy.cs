using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>A strategy that works in one lane's SAT session. The first to have a turn there pays for the formula.</summary>
internal abstract class SatStrategy(Exchange search, int lane) : Strategy(search)
{
    public override EngineKind Engine => EngineKind.Sat;

    public sealed override Place Place => Search.Workshop.SatPlaces[lane];

    // Building and loading a clause takes about one unit.
    public override double Setup => Built is null ? Math.Max(0, Search.Workshop.CompileWork + Clauses - HeadStart) : 0;

    protected SatSession? Built => Search.Workshop.BuiltSat(lane);

    /// <summary>What its weight is multiplied by.</summary>
    protected double Favour => Search.ClausesLead ? 1 : Policy.TrailingSat;

    private double HeadStart => Search.ClausesLead ? Policy.HeadStart : 0;

    private double Clauses => Search.Workshop.Underestimate * Search.Estimate.Clauses;

    protected sealed override long Run(long work)
    {
        long before = Built?.Work ?? 0;
        SatSession session = Search.Workshop.Sat(lane, Search);
        Budget budget = session.Store.Budget;

        // A formula that is far larger than its estimate is given up, and waits as long as its true size asks.
        double foreseen = Clauses + Search.Estimate.CostClauses + Search.Workshop.Underestimate * Policy.HeadStart;
        if (Search.Options.UsesPropagation) budget.Allowance = budget.Used + Policy.FormulaTolerance * foreseen * Budget.BytesPerClause;
        try
        {
            session.Pose(Search);
            session.Learn();
            if (session.Compilation.IsRefuted) Exhaust([]);
            else Run(session, until: session.Work + work);
        }
        catch (LimitException) when (budget.IsOverdrawn)
        {
            Search.Workshop.Discard(lane);
            Search.Workshop.Underestimate *= 2 * Policy.FormulaTolerance;
        }
        return session.Work - before;
    }

    /// <summary>Goes on until the session has done so much work in all.</summary>
    protected abstract void Run(SatSession session, long until);

    protected bool MayGoOn(Session session, long until) => session.Work < until && !Search.IsOver;
}
