using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>
/// Branch and cut, in an engine of its own that has the linear relaxation. Its weight follows how much of the gap its cuts have closed,
/// so where they close little it is left with its guaranteed part.
/// </summary>
internal sealed class RelaxationSearch(Exchange search) : ProblemStrategy(search)
{
    private static readonly Approach Diving = new(BranchingMode.Dive), FromAbove = new(BranchingMode.Fractional), ByActivity =
        new(BranchingMode.Activity);
    private static readonly Approach FromBelow = FromAbove with { IsFromBelow = true };

    // A search from above shows nothing until it ends, but it is the one that mostly does.
    private static readonly Approach[] Cycle = [FromAbove, FromAbove, FromAbove, FromBelow, FromAbove, ByActivity];

    private BranchAndCut? relaxed;
    private bool hasNoRows;
    private long plainBound, rootBound, turns, rootDeadline = (long)search.Options.Policy.LongestRoot;

    public override EngineKind Engine => EngineKind.Relaxation;

    public override double Weight => hasNoRows ? 0 : Favour * WeightOfPhase();

    public override double Setup => base.Setup + (relaxed is null ? Search.Workshop.LoadWork : 0);

    public override bool Fades => Search.Objective is null;

    // Branching raises the bound by ever smaller steps, which promise no more than another engine's silence.
    protected override bool EarnsByBounds => IsAtRoot;

    private bool IsAtRoot => relaxed is null || (!relaxed.IsRootDone && relaxed.Optimizer.Engine.Work < rootDeadline);

    protected override long Work(PropagationSession session, long work)
    {
        long before = relaxed?.Optimizer.Engine.Work ?? 0;
        if (relaxed is null)
        {
            Optimizer optimizer = Optimizer.Over(session.Problem, Search.Options.NewEngine(copy: 1, Search.Cancellation), maxPairs: 2000);
            relaxed = BranchAndCut.Of(optimizer, work);
            (hasNoRows, plainBound) = (relaxed is null, optimizer.RootBound);
            if (optimizer.Engine.IsRefuted) Exhaust();
            if (relaxed is null) return optimizer.Engine.Work;
        }

        if (Search.Ceiling is { } ceiling) relaxed.Optimizer.Commit(ceiling);
        if (IsAtRoot) CutRoot(relaxed, work);
        else BranchAndBound(session, relaxed, work);
        return relaxed.Optimizer.Engine.Work - before;
    }

    private double WeightOfPhase()
    {
        const double LeastClosed = 0.1;
        if (relaxed is null && Search.HasSolution) return Policy.FirstLookWeight;
        if (IsAtRoot) return Policy.RootWeight;

        // Without a solution the gap is not known, but only whether the cuts have raised the bound.
        double closed = Search.HasSolution
            ? Distance(plainBound, rootBound) / Math.Max(Distance(plainBound, Search.Cost), 1)
            : rootBound > plainBound ? 0.5 : 0;
        return Policy.BranchingWeight * Math.Pow(Math.Clamp(closed, LeastClosed, 1), 2);
    }

    private void CutRoot(BranchAndCut relaxed, long work)
    {
        relaxed.Tighten(work);
        rootBound = relaxed.Optimizer.RootBound;
        if (relaxed.Optimizer.Engine.IsRefuted) Exhaust();
        else Prove(rootBound);
        if (!IsAtRoot && !Search.IsSettled && rootBound > plainBound) Search.RelaxedValues = relaxed.Values();
    }

    // Dives come first. Then no one way of branching suits all models, and what each learns helps the others, so they take turns.
    // One that succeeds goes on.
    private void BranchAndBound(PropagationSession session, BranchAndCut relaxed, long work)
    {
        long dives = (long)Policy.LpDives;
        var (manner, fromBelow) = turns < dives ? Diving : Cycle[(turns - dives) % Cycle.Length];
        double gap = Distance(Search.Bound, Search.Cost);
        relaxed.Branch(manner);
        Descend(session, relaxed.Optimizer, work, fromBelow);
        double headway = fromBelow ? Policy.LpHeadwayFromBelow : Policy.LpHeadway;
        bool hasGained = Distance(Search.Bound, Search.Cost) < (1 - headway) * gap;
        if (turns < dives || !hasGained) turns++;
        relaxed.Reconsider();
        rootDeadline = relaxed.Optimizer.Engine.Work + (long)Policy.LongestRoot / 5;
    }

    private readonly record struct Approach(BranchingMode Manner, bool IsFromBelow = false);
}
