using BeeSharp.Engines.Propagation;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>A strategy that works from the problem's statements. The first to have a turn pays for stating them.</summary>
internal abstract class ProblemStrategy(IExchange exchange, PropagationSlot source) : Strategy(exchange)
{
    public override double Setup => source.StatingWork;

    /// <summary>About the work of loading the problem into a propagating engine.</summary>
    protected long LoadWork => source.LoadWork(Query);

    /// <summary>The problem, if it has been stated in this search or an earlier one.</summary>
    protected StatedProblem? Stated => source.Built?.Stated;

    /// <summary>What its weight is multiplied by.</summary>
    protected double Favour => Query switch
    {
        { SatLeads: false } => 1,
        { Objective: null } => Policy.TrailingSatisfiers,
        _ => Policy.TrailingOptimizers,
    };

    protected sealed override long Run(long work)
    {
        var (session, building) = source.Open(Exchange);
        if (!session.Compilation.IsRefuted) return building + Run(session.Stated, work);
        Exhaust([]);
        return building;
    }

    /// <summary>Works for about so much, and returns how much it was.</summary>
    protected abstract long Run(StatedProblem stated, long work);

    /// <summary>Has an optimizer look for better solutions from the best one, and passes on what it finds.</summary>
    protected void Improve(StatedProblem stated, Optimizer optimizer, long work, bool fromBelow = false)
    {
        if (Exchange.Best is { } best)
        {
            if (stated.AssignmentOf(best) is { } assignment) optimizer.AimAt(assignment);
            else optimizer.AimAt(best.Values, stated.Problem.Assignments(best.Values));
        }
        Report(stated, optimizer, fromBelow && Exchange.Ceiling is { } ceiling
            ? optimizer.RunFromBelow(Exchange.Bound, ceiling, work)
            : optimizer.Run(Exchange.Ceiling, work));
    }

    protected void Report(StatedProblem stated, Optimizer optimizer, OptimizerResult result)
    {
        if (result.Best is { } found) Offer(stated.CandidateOf(found, Name));
        if (result.IsExhausted) Exhaust(optimizer.Blamed);
        else Prove(result.Bound);
    }
}
