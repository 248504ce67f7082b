using BeeSharp.Sat;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>Asks the SAT solver for any solution, starting from the hints.</summary>
internal sealed class ClauseSearch(Search search, int lane) : SatStrategy(search, lane)
{
    private const long Glance = 50, HintedConflicts = 1000, FirstConflicts = 20_000;

    private bool isFirstTurn = true, hasGivenUp;

    private readonly long earlierWork = search.Workshop.BuiltSat(lane)?.Work ?? 0;

    public override double Share => Search.HasSolution || hasGivenUp ? 0 : 12 * Favour;

    public override bool IsComplete => true;

    protected override void Run(SatSession session, long until)
    {
        bool triesHints = isFirstTurn && Search.Hints.Count > 0;
        if (triesHints) session.Prefer(Search.Hints);
        List<Literal> assumptions = session.Question.Assumptions;
        SatStatus status = session.Search(assumptions, triesHints ? HintedConflicts * session.WorkPerConflict : Stretch(session, until));
        if (status == SatStatus.Satisfiable) Offer(session.Candidate());
        if (status == SatStatus.Unsatisfiable) Exhaust(session.Core(assumptions));
        hasGivenUp = status == SatStatus.Unknown && !session.IsFullyIncremental;

        // Hints that have not led to a solution by now would only get in the way.
        if (triesHints && status == SatStatus.Unknown) session.PreferNothing();
        isFirstTurn = false;
    }

    // A SAT solver that is stopped starts over with its schedule of restarts and modes. So where it leads, it is stopped seldom:
    // after a glance that spares easy formulas the lookahead, and then each time that its work has doubled.
    private long Stretch(SatSession session, long until) =>
        !Search.Outlook.OpensWithClauses || Search.Objective is not null || Search.Options.ShufflesTurns ? until - session.Work
        : isFirstTurn && session.SmallFormula is not null && LookingAhead.Suits(Search) ? Glance * session.WorkPerConflict
        : Math.Max(FirstConflicts * session.WorkPerConflict, session.Work - earlierWork);
}
