namespace BeeSharp.Search;

/// <summary>
/// Finds the highest cost that is refuted at once, for an objective such as a makespan. Propagation from the root says little of one,
/// but under a ceiling it sees an overload. On a schedule it then goes on from below, with longer searches.
/// </summary>
internal sealed class ObjectiveProbing(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private bool hasBisected, isDone;

    public override bool Fades => true;

    public override double Weight => Exchange.HasSolution && !isDone && Query.Estimate.CostTerms == 1 ? Policy.ProbingWeight * Favour : 0;

    protected override void Run(PropagationSession session, long work)
    {
        isDone = true;
        if (Exchange.Ceiling is not { } ceiling) return;
        session.Optimizer.Engine.BranchingRule = null;
        Report(session.Stated, session.Optimizer, hasBisected
            ? session.Optimizer.RunFromBelow(Exchange.Bound, ceiling, work) : session.Optimizer.Bisect(Exchange.Bound, ceiling));
        (hasBisected, isDone) = (true, session.Stated.Problem.Structure.Resources is []);
    }
}
