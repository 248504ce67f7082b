using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>Searches as the model's annotation says. What the engine has learnt spares it the ground that is already covered.</summary>
internal sealed class AnnotationSearch(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private IBranchingRule? rule;

    public override double Weight => Policy.AnnotationWeight * Favour;

    protected override void Run(PropagationSession session, long work) =>
        Improve(session, rule ??= session.Optimizer.AnnotationOrder(Query.Options.Seed), work);
}
