using BeeSharp.Propagation;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>A strategy that works from the model's statements. The first to have a turn pays for those.</summary>
internal abstract class ProblemStrategy(Search search) : Strategy(search)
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

    /// <summary>Has a descent look for better solutions from the best one, and passes on what it finds.</summary>
    protected void Descend(PropagationSession session, Descent descent, long work, bool fromBelow = false)
    {
        if (Search.BestAssignment is { } best) descent.AimAt(best);
        else if (Search.Incumbent.Best is { } solution) descent.AimAt(solution.Values, session.Problem.Assignments(solution.Values));
        Report(session, descent, fromBelow && Search.Ceiling is { } ceiling
            ? descent.Ascend(Search.Bound, ceiling, work)
            : descent.Run(Search.Ceiling, work));
    }

    protected void Report(PropagationSession session, Descent descent, Progress progress)
    {
        if (progress.Best is { } found) Offer(session.CandidateOf(found, Name));
        if (progress.IsExhausted) Exhaust(descent.Blamed);
        else Prove(progress.Bound);
    }
}

/// <summary>A strategy that searches in the propagation session's own engine, and so shares what that learns.</summary>
internal abstract class PropagationStrategy(Search search) : ProblemStrategy(search)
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
