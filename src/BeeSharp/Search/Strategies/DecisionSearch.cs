using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>For a first solution that is hard to find: takes the annotation's variables, in an order that conflicts decide.</summary>
internal sealed class DecisionSearch(Exchange search) : PropagationStrategy(search)
{
    private IBranchingRule? guide;

    public override double Weight => Search.HasSolution ? 0 : Policy.DecisionsWeight * Favour;

    public override bool Fades => false;

    protected override void Run(PropagationSession session, long work)
    {
        session.Optimizer.Engine.BranchingRule = guide ??= session.Optimizer.MostActiveOfPlan();
        session.Optimizer.Engine.Brancher.FollowsTargets = true;
        Descend(session, session.Optimizer, work);
    }
}
