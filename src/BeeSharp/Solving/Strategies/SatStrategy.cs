using BeeSharp.Solving.Sessions;
using BeeSharp.Storage;

namespace BeeSharp.Solving.Strategies;

/// <summary>A strategy that works in one lane's SAT session. The first to have a turn there pays for the formula.</summary>
internal abstract class SatStrategy(Search search, int lane) : Strategy(search)
{
    // Building and loading a clause takes about one unit. A formula is worth more than its time, since its memory stays;
    // a large one far more.
    private const double WorkPerClause = 1.5, LargeFormula = 400_000;

    // A formula that waits its turn may exceed the estimate so many times.
    // Past that it is given up, and waits as long as its true size asks.
    private const double Tolerance = 4;

    public sealed override Place Place => Search.Workshop.SatPlaces[lane];

    public override double Setup =>
        Built is null && Waits ? Search.Outlook.CompileWork + WorkPerClause * Clauses * Math.Max(1, Clauses / LargeFormula) : 0;

    protected SatSession? Built => Search.Workshop.BuiltSat(lane);

    /// <summary>What the SAT solver's shares are multiplied by.</summary>
    protected double Favour => Search.Outlook.SuitsClauses || !Search.Options.UsesPropagation ? 1 : 0.12;

    private bool Waits => Search.Options.UsesPropagation && !Search.Outlook.OpensWithClauses;

    private double Clauses => Search.Workshop.Underestimate * Search.Outlook.Clauses;

    protected sealed override long Run(long work)
    {
        long before = Built?.Work ?? 0;
        SatSession session = Search.Workshop.Sat(lane, Search);
        Budget budget = session.Store.Budget;
        double foreseen = Clauses + Search.Outlook.CostClauses + Search.Workshop.Underestimate * LargeFormula / Tolerance;
        if (Waits) budget.Allowance = budget.Used + Tolerance * foreseen * Budget.BytesPerClause;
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
            Search.Workshop.Underestimate *= 2 * Tolerance;
        }
        return session.Work - before;
    }

    /// <summary>Goes on until the session has done so much work in all.</summary>
    protected abstract void Run(SatSession session, long until);

    protected bool MayGoOn(Session session, long until) => session.Work < until && !Search.IsOver;
}
