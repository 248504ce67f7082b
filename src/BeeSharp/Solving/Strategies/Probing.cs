using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Finds the highest cost that is refuted at once, for an objective such as a makespan. Propagation from the root says little of one,
/// but under a ceiling it sees an overload.
/// </summary>
internal sealed class Probing(Search search) : PropagationStrategy(search)
{
    private const double Delay = 100_000;

    private bool isDone;

    public override double Share => Search.HasSolution && !isDone && Search.Outlook.CostTerms == 1 ? Favour : 0;

    // Unless the user waits for the bound, it comes late: it would take the easy gains by which the relaxation earns its share.
    public override double Setup => base.Setup + (Search.Options.Gap > 0 ? 0 : Delay * Favour);

    protected override void Run(PropagationSession session, long work)
    {
        isDone = true;
        if (Search.Ceiling is not { } ceiling) return;
        session.Descent.Engine.Guide = null;
        Report(session, session.Descent, session.Descent.Bisect(Search.Bound, ceiling, Search.Cancellation));
    }
}
