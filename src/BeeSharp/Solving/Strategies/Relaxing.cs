using BeeSharp.Propagation;
using BeeSharp.Propagation.Relaxing;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Branch and cut, in an engine of its own that has the linear relaxation. Its share follows how close the relaxation's bound comes
/// to the best solution, so it all but switches itself off where that is far.
/// </summary>
internal sealed class Relaxing(Search search) : ProblemStrategy(search)
{
    private const long LongestRoot = 1_500_000;

    private RelaxedDescent? relaxed;
    private bool hasNoRows;
    private long plainBound, rootBound, turns, rootDeadline = LongestRoot;

    // Once there is a solution, one look at the bound is worth much: it may end the search.
    public override double Share =>
        hasNoRows ? 0
        : relaxed is null && Search.HasSolution ? 30 * Favour
        : IsAtRoot ? 7 * Favour
        : Search.Objective is null ? 0.3 * Favour
        : Promise() * Favour;

    public override double Setup => base.Setup + (relaxed is null ? Search.Workshop.LoadWork : 0);

    public override double Persistence => IsAtRoot ? 1 : 0.5;

    private bool IsAtRoot => relaxed is null || (!relaxed.IsRootDone && relaxed.Descent.Engine.Work < rootDeadline);

    protected override long Work(PropagationSession session, long work)
    {
        long before = relaxed?.Descent.Engine.Work ?? 0;
        if (relaxed is null)
        {
            Descent descent = Descent.Over(session.Problem, Search.Options.NewEngine(copy: 1), Search.Cancellation, maxPairs: 2000);
            relaxed = RelaxedDescent.Of(descent, work);
            (hasNoRows, plainBound) = (relaxed is null, descent.RootBound);
            if (descent.Engine.IsRefuted) Exhaust();
            if (relaxed is null) return descent.Engine.Work;
        }

        if (Search.Ceiling is { } ceiling) relaxed.Descent.Commit(ceiling);
        if (IsAtRoot) CutRoot(relaxed, work);
        else BranchAndBound(session, relaxed, work);
        return relaxed.Descent.Engine.Work - before;
    }

    // What is left of the gap that plain propagation leaves.
    private double Promise()
    {
        if (!Search.HasSolution) return rootBound > plainBound ? 3 : 0.3;
        long bound = Math.Max(rootBound, relaxed!.Descent.RootBound);
        double left = Distance(bound, Search.Cost) / Math.Max(Distance(plainBound, Search.Cost), 1);
        return left switch { < 0.15 => 10, < 0.35 => 6, < 0.6 => 3, < 0.9 => 1, _ => 0.1 };
    }

    private void CutRoot(RelaxedDescent relaxed, long work)
    {
        relaxed.Tighten(work, Search.Cancellation);
        rootBound = relaxed.Descent.RootBound;
        if (relaxed.Descent.Engine.IsRefuted) Exhaust();
        else Prove(rootBound);
        if (!IsAtRoot && !Search.IsSettled && rootBound > plainBound) Search.RelaxedValues = relaxed.Values();
    }

    // Two dives come first. Then no one way of branching suits all models, and what each learns helps the others, so they take turns.
    private void BranchAndBound(PropagationSession session, RelaxedDescent relaxed, long work)
    {
        long turn = turns++ - 2;
        relaxed.Branch(turn < 0 ? Manner.Dive : turn % 2 == 0 ? Manner.Fractional : Manner.Activity);
        Descend(session, relaxed.Descent, work, fromBelow: turn % 4 >= 2);
        relaxed.Reconsider();
        rootDeadline = relaxed.Descent.Engine.Work + LongestRoot / 5;
    }
}
