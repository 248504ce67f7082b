using BeeSharp.Propagation.Branching;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>For a first solution that is hard to find: takes the annotation's variables, in an order that conflicts decide.</summary>
internal sealed class Decisions(Search search) : PropagationStrategy(search)
{
    private const double Delay = 500_000;

    private IGuide? guide;

    public override double Share => Search.HasSolution || (Search.Outlook.SuitsClauses && Search.Options.UsesClauses) ? 0 : 12;

    public override double Setup => base.Setup + (guide is null ? Delay : 0);

    protected override void Run(PropagationSession session, long work)
    {
        session.Descent.Engine.Guide = guide ??= session.Descent.BusiestOfPlan();
        session.Descent.Engine.Brancher.FollowsTargets = true;
        Descend(session, session.Descent, work);
    }
}
