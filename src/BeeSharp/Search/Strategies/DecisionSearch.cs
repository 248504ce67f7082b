using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>For a first solution that is hard to find: takes the annotation's variables, in an order that conflicts decide.</summary>
internal sealed class DecisionSearch(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private IBranchingRule? rule;

    public override double Weight => Exchange.HasSolution ? 0 : Policy.DecisionsWeight * Favour;

    public override bool Fades => false;

    protected override void Run(PropagationSession session, long work)
    {
        session.Optimizer.Engine.Brancher.FollowsTargets = true;
        Improve(session, rule ??= session.Optimizer.MostActiveOfPlan(), work);
    }
}
