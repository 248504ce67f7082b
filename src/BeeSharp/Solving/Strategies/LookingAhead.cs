using BeeSharp.Sat;
using BeeSharp.Sat.Lookahead;
using BeeSharp.Solving.Sessions;
using BeeSharp.Storage;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Searches a small formula with the <see cref="LookaheadSolver"/>, once the SAT solver has had a glance at it. It can tell how long it
/// will take, so it needs no fair share: it has all the time while its end is near, and else none.
/// </summary>
internal sealed class LookingAhead(Search search) : SatStrategy(search, lane: 0)
{
    // Its turns are short, so that it stops soon after its outlook has darkened.
    private const long LongestTurn = 5000;

    // A formula with many solutions mostly yields one within the trial, however vast its tree looks.
    private const long Trial = 120_000, Near = 3_000_000;

    private LookaheadSolver? solver;
    private (SatSession? Session, int Variables, int Literals) loaded;
    private long spent;

    // What is near grows with the time that the SAT solver has taken in vain.
    public override double Share => Built switch
    {
        null => Search.Options.ShufflesTurns ? 12 : 0,
        { SmallFormula: null } => 0,
        var session => spent < Trial || solver!.WorkLeft < Near + 2 * (session.Work - spent) ? 12 : 0,
    };

    public override bool GoesFirst => true;

    /// <summary>It takes no assumptions, and knows nothing of values that should be tried first.</summary>
    public static bool Suits(Search search) =>
        search is { MayPrune: true, Objective: null, IsEnumeration: false, Hints: [], Earlier: [] }
        && search.Options is { UsesClauses: true, UsesPropagation: true } && search.Options.Compile.Allows(Technique.Lookahead);

    protected override void Run(SatSession session, long until)
    {
        if (session.SmallFormula is not { } clauses) return;

        // A solution can be read only if it meets the lemmas too, so new ones mean a new start.
        var formula = (session, Variables: session.Compilation.Numbering.Count, clauses.Count);
        if (solver is null || loaded != formula) (solver, loaded) = (new(formula.Variables, [.. clauses], Search.Options.Seed), formula);
        long before = solver.Work;
        SatStatus status = solver.Solve(Math.Min(until - session.Work, LongestTurn), Search.Cancellation);
        session.Charge(solver.Work - before);
        spent += solver.Work - before;
        if (status == SatStatus.Satisfiable) Offer(new(session.Compilation.Decode(solver.Assignment()), Name));
        if (status == SatStatus.Unsatisfiable) Exhaust([]);
    }
}
