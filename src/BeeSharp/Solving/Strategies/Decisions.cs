using BeeSharp.Propagation.Branching;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>For a first solution that is hard to find: takes the annotation's variables, in an order that conflicts decide.</summary>
internal sealed class Decisions(Search search) : PropagationStrategy(search)
{
    private IGuide? guide;

    public override double Weight => Search.HasSolution ? 0 : Policy.DecisionsWeight * Favour;

    public override bool Fades => false;

    protected override void Run(PropagationSession session, long work)
    {
        session.Descent.Engine.Guide = guide ??= session.Descent.BusiestOfPlan();
        session.Descent.Engine.Brancher.FollowsTargets = true;
        Descend(session, session.Descent, work);
    }
}
