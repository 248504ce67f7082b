using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>A strategy that works from the model's statements. The first to have a turn pays for those.</summary>
internal abstract class ProblemStrategy(Exchange search) : Strategy(search)
{
    public override double Setup => Search.Workshop.HasPropagation ? 0 : Search.Workshop.CompileWork;

    /// <summary>What its weight is multiplied by.</summary>
    protected double Favour
    {
        get
        {
            if (!Search.ClausesLead) return 1;
            return Search.Objective is null ? Policy.TrailingSatisfiers : Policy.TrailingOptimizers;
        }
    }

    protected sealed override long Run(long work)
    {
        bool isFirst = !Search.Workshop.HasPropagation;
        PropagationSession session = Search.Workshop.Propagation(Search);
        long building = isFirst ? session.Work : 0;
        if (!session.Compilation.IsRefuted) return building + Work(session, work);
        Exhaust([]);
        return building;
    }

    /// <summary>Works for about so much, and returns how much it was.</summary>
    protected abstract long Work(PropagationSession session, long work);

    /// <summary>Has an optimizer look for better solutions from the best one, and passes on what it finds.</summary>
    protected void Descend(PropagationSession session, Optimizer optimizer, long work, bool fromBelow = false)
    {
        if (Search.BestAssignment is { } best) optimizer.AimAt(best);
        else if (Search.Incumbent.Best is { } solution) optimizer.AimAt(solution.Values, session.Problem.Assignments(solution.Values));
        Report(session, optimizer, fromBelow && Search.Ceiling is { } ceiling
            ? optimizer.RunFromBelow(Search.Bound, ceiling, work)
            : optimizer.Run(Search.Ceiling, work));
    }

    protected void Report(PropagationSession session, Optimizer optimizer, OptimizerResult progress)
    {
        if (progress.Best is { } found) Offer(session.CandidateOf(found, Name));
        if (progress.IsExhausted) Exhaust(optimizer.Blamed);
        else Prove(progress.Bound);
    }
}

/// <summary>A strategy that searches in the propagation session's own engine, and so shares what that learns.</summary>
internal abstract class PropagationStrategy(Exchange search) : ProblemStrategy(search)
{
    public sealed override EngineKind Engine => EngineKind.Propagation;

    public sealed override Place Place => Search.Workshop.PropagationPlace;

    public override double Setup => base.Setup + (Search.Workshop.HasEngine ? 0 : Search.Workshop.LoadWork);

    protected sealed override long Work(PropagationSession session, long work)
    {
        long before = session.Work;
        session.Learn();
        if (session.Compilation.IsRefuted) Exhaust([]);
        else Run(session, work);
        return session.Work - before;
    }

    protected abstract void Run(PropagationSession session, long work);
}
