using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Finds the highest cost that is refuted at once, for an objective such as a makespan. Propagation from the root says little of one,
/// but under a ceiling it sees an overload.
/// </summary>
internal sealed class Probing(Search search) : PropagationStrategy(search)
{
    private bool isDone;

    public override double Weight => Search.HasSolution && !isDone && Search.Outlook.CostTerms == 1 ? Policy.ProbingWeight * Favour : 0;

    protected override void Run(PropagationSession session, long work)
    {
        isDone = true;
        if (Search.Ceiling is not { } ceiling) return;
        session.Descent.Engine.Guide = null;
        Report(session, session.Descent, session.Descent.Bisect(Search.Bound, ceiling));
    }
}
