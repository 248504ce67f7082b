using BeeSharp.Propagation;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>A strategy that works from the model's statements. The first to have a turn pays for those.</summary>
internal abstract class ProblemStrategy(Search search) : Strategy(search)
{
    // Where clauses suit a model, the SAT solver mostly settles it at once, and the others should not hold it up.
    private const double HeadStart = 5000;

    public override double Setup => Search.Workshop.HasPropagation || !Search.Options.UsesClauses || !Search.Outlook.OpensWithClauses
        ? 0
        : HeadStart * Share + Search.Outlook.CompileWork;

    /// <summary>What its share is multiplied by.</summary>
    protected double Favour => !Search.Outlook.SuitsClauses || !Search.Options.UsesClauses ? 1 : Search.Objective is null ? 0.04 : 0.5;

    /// <summary>Whether a glance at the statements costs little beside the SAT solver's next turn, which would be long.</summary>
    protected bool MayGlance => Search.Objective is null && Search.Workshop.BuiltSat(0)?.SmallFormula is not null;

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
            ? descent.Ascend(Search.Bound, ceiling, work, Search.Cancellation)
            : descent.Run(Search.Ceiling, work, Search.Cancellation));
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
