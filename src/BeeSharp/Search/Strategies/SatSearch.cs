using BeeSharp.Engines.Sat;

namespace BeeSharp.Search;

/// <summary>Asks the SAT solver for any solution, starting from the hints.</summary>
internal sealed class SatSearch(IExchange exchange, SatSlot slot) : SatStrategy(exchange, slot)
{
    private bool isFirstTurn = true, hasGivenUp;

    public override double Weight => Exchange.HasSolution || hasGivenUp ? 0 : Policy.FirstSolutionWeight * Favour;

    public override long LengthOfTurn => Math.Max(base.LengthOfTurn, (long)(Policy.ClausesGrowth * Spent));

    public override bool IsComplete => true;

    protected override void Run(SatSession session, long until)
    {
        bool triesHints = isFirstTurn && Query.Hints.Count > 0;
        if (triesHints) session.Prefer(Query.Hints);
        List<Literal> assumptions = session.Question.Assumptions;
        long work = triesHints ? (long)Policy.HintedConflicts * session.WorkPerConflict : until - session.Work;
        SatStatus status = session.Search(assumptions, work);
        if (status == SatStatus.Satisfiable) Offer(session.Candidate());
        if (status == SatStatus.Unsatisfiable) Exhaust(session.Core(assumptions));
        hasGivenUp = status == SatStatus.Unknown && !session.IsFullyIncremental;

        // Hints that have not led to a solution by now would only get in the way.
        if (triesHints && status == SatStatus.Unknown) session.PreferNothing();
        isFirstTurn = false;
    }
}
