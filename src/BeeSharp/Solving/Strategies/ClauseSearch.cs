using BeeSharp.Sat;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>Asks the SAT solver for any solution, starting from the hints.</summary>
internal sealed class ClauseSearch(Search search, int lane) : SatStrategy(search, lane)
{
    private const long HintedConflicts = 1000, FirstConflicts = 20_000;

    private bool hasTriedHints, hasGivenUp;

    private readonly long earlierWork = search.Workshop.BuiltSat(lane)?.Work ?? 0;

    public override double Share => Search.HasSolution || hasGivenUp ? 0 : 12 * Favour;

    public override bool IsComplete => true;

    protected override void Run(SatSession session, long until)
    {
        bool triesHints = !hasTriedHints && Search.Hints.Count > 0;
        if (triesHints) session.Prefer(Search.Hints);
        List<Literal> assumptions = session.Question.Assumptions;
        SatStatus status = session.Search(assumptions, triesHints ? HintedConflicts * session.WorkPerConflict : Stretch(session, until));
        if (status == SatStatus.Satisfiable) Offer(session.Candidate());
        if (status == SatStatus.Unsatisfiable) Exhaust(session.Core(assumptions));
        hasGivenUp = status == SatStatus.Unknown && !session.IsFullyIncremental;

        // Hints that have not led to a solution by now would only get in the way.
        if (triesHints && status == SatStatus.Unknown) session.PreferNothing();
        hasTriedHints = true;
    }

    // A SAT solver that is stopped starts over with its schedule of restarts and modes. So where it leads, it is stopped seldom.
    private long Stretch(SatSession session, long until) =>
        Search.Outlook.OpensWithClauses && Search.Objective is null && !Search.Options.ShufflesTurns
            ? Math.Max(FirstConflicts * session.WorkPerConflict, session.Work - earlierWork)
            : until - session.Work;
}
