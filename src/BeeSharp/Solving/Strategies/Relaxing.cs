using BeeSharp.Propagation;
using BeeSharp.Propagation.Relaxing;
using BeeSharp.Solving.Sessions;
using BeeSharp.Statements;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Branch and cut, in an engine of its own that has the linear relaxation. Its share follows how close the relaxation's bound comes
/// to the best solution, so it all but switches itself off where that is far.
/// </summary>
internal sealed class Relaxing(Search search) : ProblemStrategy(search)
{
    private const long LongestRoot = 1_500_000, Trial = 400_000, Grace = 600_000, Dives = 2;

    // The part of the gap that a turn must close to count as a success. Each step from below searches the tree anew, so it must be long.
    private const double Headway = 0.05, HeadwayFromBelow = 0.3;

    // For what is left of the gap.
    private const double Tight = 0.15, Promising = 0.6;

    private static readonly Approach Diving = new(Manner.Dive), FromAbove = new(Manner.Fractional), ByActivity = new(Manner.Activity);
    private static readonly Approach FromBelow = FromAbove with { IsFromBelow = true };

    // A search from above shows nothing until it ends, but it is the one that mostly does.
    private static readonly Approach[] Cycle = [FromAbove, FromAbove, FromAbove, FromBelow, FromAbove, ByActivity];

    private RelaxedDescent? relaxed;
    private bool hasNoRows, hasNothingToCount;
    private long plainBound, rootBound, turns, trialDeadline, rootDeadline = LongestRoot;

    // Once there is a solution, one look at the bound is worth much: it may end the search.
    public override double Share =>
        hasNoRows ? 0
        : relaxed is null && Search.HasSolution ? 30 * Favour
        : IsAtRoot && !hasNothingToCount ? 7 * Favour
        : Search.Objective is null ? 0.3 * Favour
        : IsOverrated ? Math.Min(Promise(), ActivitySearch.UsualShare) * Favour
        : Promise() * Favour;

    public override double Setup => base.Setup + (relaxed is null ? Search.Workshop.LoadWork : 0);

    // It refutes by counting at once, which clauses may never do.
    public override bool GoesFirst => MayGlance && relaxed is null && Search.Outlook.HasSums;

    public override double Persistence => IsAtRoot || IsOnTrial ? 1 : 0.5;

    // Its share follows its bound already. Counted twice for long, a bound that only ever halves the gap would take all the time.
    protected override double WorthOfBounds => IsPastGrace ? 0.02 : 1;

    private bool IsPastGrace => relaxed?.Descent.Engine.Work > Grace;

    /// <summary>Whether it owes its promise to a long branching, and not to its cuts. A plain search may do as much, unseen.</summary>
    private bool IsOverrated => IsPastGrace && Search.HasSolution && LeftBy(rootBound) >= Tight;

    private bool IsAtRoot => relaxed is null || (!relaxed.IsRootDone && relaxed.Descent.Engine.Work < rootDeadline);

    /// <summary>A bound that is not far off may be the optimum, however poor the best solution is. So it gets a trial from below.</summary>
    private bool IsOnTrial => Search.HasSolution && relaxed!.Descent.Engine.Work < trialDeadline && Left < Promising;

    private double Left => LeftBy(Math.Max(rootBound, relaxed!.Descent.RootBound));

    protected override long Work(PropagationSession session, long work)
    {
        long before = relaxed?.Descent.Engine.Work ?? 0;
        if (relaxed is null)
        {
            Descent descent = Descent.Over(session.Problem, Search.Options.NewEngine(copy: 1), Search.Cancellation, maxPairs: 2000);
            relaxed = RelaxedDescent.Of(descent, work);
            (hasNoRows, plainBound) = (relaxed is null, descent.RootBound);
            hasNothingToCount = Search.Objective is null && !session.Problem.Statements.Any(each => each is Sum or Tally or Distinct);
            if (descent.Engine.IsRefuted) Exhaust();
            if (relaxed is null) return descent.Engine.Work;
        }

        if (Search.Ceiling is { } ceiling) relaxed.Descent.Commit(ceiling);
        if (IsAtRoot) CutRoot(relaxed, work);
        else BranchAndBound(session, relaxed, work);
        return relaxed.Descent.Engine.Work - before;
    }

    /// <summary>What a bound leaves of the gap that plain propagation leaves.</summary>
    private double LeftBy(long bound) => Distance(bound, Search.Cost) / Math.Max(Distance(plainBound, Search.Cost), 1);

    private double Promise() =>
        !Search.HasSolution ? rootBound > plainBound ? 3 : 0.3
        : IsOnTrial ? 12
        : Left switch { < Tight => 10, < 0.35 => 6, < Promising => 3, < 0.9 => 1, _ => 0.1 };

    private void CutRoot(RelaxedDescent relaxed, long work)
    {
        relaxed.Tighten(work, Search.Cancellation);
        rootBound = relaxed.Descent.RootBound;
        if (relaxed.Descent.Engine.IsRefuted) Exhaust();
        else Prove(rootBound);
        if (!IsAtRoot && !Search.IsSettled && rootBound > plainBound) Search.RelaxedValues = relaxed.Values();
    }

    // Two dives come first. Then no one way of branching suits all models, and what each learns helps the others, so they take turns.
    // One that succeeds goes on.
    private void BranchAndBound(PropagationSession session, RelaxedDescent relaxed, long work)
    {
        var (manner, fromBelow) = turns < Dives ? Diving : IsOnTrial && Left >= Tight ? FromBelow : Cycle[(turns - Dives) % Cycle.Length];
        double gap = Distance(Search.Bound, Search.Cost);
        relaxed.Branch(manner);
        Descend(session, relaxed.Descent, work, fromBelow);
        bool hasGained = Distance(Search.Bound, Search.Cost) < (1 - (fromBelow ? HeadwayFromBelow : Headway)) * gap;
        if (turns == 0 || hasGained) trialDeadline = relaxed.Descent.Engine.Work + Trial;
        if (turns < Dives || !hasGained) turns++;
        relaxed.Reconsider();
        rootDeadline = relaxed.Descent.Engine.Work + LongestRoot / 5;
    }

    private readonly record struct Approach(Manner Manner, bool IsFromBelow = false);
}
