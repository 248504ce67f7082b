using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>Searches as the model's annotation says. What the engine has learnt spares it the ground that is already covered.</summary>
internal sealed class AnnotationSearch(Exchange search) : PropagationStrategy(search)
{
    private IBranchingRule? guide;

    public override double Weight => Policy.AnnotationWeight * Favour;

    protected override void Run(PropagationSession session, long work)
    {
        session.Optimizer.Engine.BranchingRule = guide ??= session.Optimizer.AnnotationOrder(Search.Options.Seed);
        Descend(session, session.Optimizer, work);
    }
}
