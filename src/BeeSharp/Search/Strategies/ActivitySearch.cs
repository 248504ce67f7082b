namespace BeeSharp.Search;

/// <summary>The propagating engine's own search: it branches by activity, mostly toward the best solution's values.</summary>
internal sealed class ActivitySearch(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private bool staysNearBest = true;

    public override double Weight => Policy.PropagationWeight * Favour;

    public override bool IsComplete => true;

    protected override void Run(PropagationSession session, long work)
    {
        long before = Exchange.Cost;
        session.Optimizer.Engine.Brancher.FollowsTargets = staysNearBest;
        Improve(session, rule: null, work);

        // The next solution may be nothing like the best one, and a proof gains nothing from its values.
        // Hints that have not led to a solution in one turn are not tried again.
        staysNearBest = Exchange.Cost < before || (!staysNearBest && (Exchange.HasSolution || Query.Hints.Count == 0));
    }
}
