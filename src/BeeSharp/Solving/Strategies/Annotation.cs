using BeeSharp.Propagation.Branching;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>Searches as the model's annotation says. What the engine has learnt spares it the ground that is already covered.</summary>
internal sealed class Annotation(Search search) : PropagationStrategy(search)
{
    private IGuide? guide;

    public override double Weight => Policy.AnnotationWeight * Favour;

    protected override void Run(PropagationSession session, long work)
    {
        session.Descent.Engine.Guide = guide ??= session.Descent.PlanGuide(Search.Options.Seed);
        Descend(session, session.Descent, work);
    }
}
