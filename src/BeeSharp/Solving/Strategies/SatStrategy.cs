using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>A strategy that works in one lane's SAT session. The first to have a turn there pays for the formula.</summary>
internal abstract class SatStrategy(Search search, int lane) : Strategy(search)
{
    // Building and loading a clause takes about one unit. A formula is worth more than its time, since its memory stays: a large one far more.
    private const double WorkPerClause = 1.5, LargeFormula = 400_000;

    public sealed override Place Place => Search.Workshop.SatPlaces[lane];

    public override double Setup => Built is null && Search.Options.UsesPropagation && !Search.Outlook.OpensWithClauses
        ? Search.Outlook.CompileWork + WorkPerClause * Search.Outlook.Clauses * Math.Max(1, Search.Outlook.Clauses / LargeFormula)
        : 0;

    protected int Lane => lane;

    protected SatSession? Built => Search.Workshop.BuiltSat(lane);

    /// <summary>What the SAT solver's shares are multiplied by.</summary>
    protected double Favour => Search.Outlook.SuitsClauses || !Search.Options.UsesPropagation ? 1 : 0.12;

    protected sealed override long Run(long work)
    {
        long before = Built?.Work ?? 0;
        SatSession session = Search.Workshop.Sat(lane, Search);
        if (session.Compilation.IsRefuted) Exhaust([]);
        else Run(session, until: session.Work + work);
        return session.Work - before;
    }

    /// <summary>Goes on until the session has done so much work in all.</summary>
    protected abstract void Run(SatSession session, long until);

    protected bool MayGoOn(Session session, long until) =>
        session.Work < until && !Search.IsSettled && !Search.Cancellation.IsCancellationRequested;
}
