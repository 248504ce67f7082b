namespace BeeSharp.Search;

/// <summary>A strategy that works in one copy of the SAT solver. The first to have a turn there pays for the formula.</summary>
internal abstract class SatStrategy(IExchange exchange, SatSlot slot) : Strategy(exchange)
{
    public override EngineKind Engine => EngineKind.Sat;

    public sealed override SatSlot Slot => slot;

    public override double Setup => Math.Max(0, slot.SetupFor(Query) - (Query.SatLeads ? Policy.HeadStart : 0));

    /// <summary>What its weight is multiplied by.</summary>
    protected double Favour => Query.SatLeads ? 1 : Policy.TrailingSat;

    protected sealed override long Run(long work) => slot.Use(Exchange, session =>
    {
        if (session.Compilation.IsRefuted) Exhaust([]);
        else Run(session, until: session.Work + work);
    });

    /// <summary>Goes on until the session has done so much work in all.</summary>
    protected abstract void Run(SatSession session, long until);

    protected bool MayGoOn(Session session, long until) => session.Work < until && !Exchange.IsOver;
}
