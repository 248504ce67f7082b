using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>
/// Goes straight for a first solution, as a planner would by hand: along the model's search annotation, by starting the task that can
/// start earliest, or by giving the objective what it prefers. A dive that keeps meeting conflicts yields to the next.
/// </summary>
internal sealed class Dive(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private Queue<IBranchingRule>? rules;
    private long conflicts;

    // A hint is a better start than any rule of thumb.
    public override double Weight =>
        Exchange.HasSolution || rules is { Count: 0 } || Query.Hints.Count > 0 ? 0 : Policy.FirstSolutionWeight * Favour;

    protected override void Run(PropagationSession session, long work)
    {
        Optimizer optimizer = session.Optimizer;
        rules ??= new(new[] { optimizer.AnnotationOrder(Query.Options.Seed), optimizer.EarliestFirst(),
            optimizer.CheapestFirst() }.OfType<IBranchingRule>());
        if (!rules.TryPeek(out IBranchingRule? rule)) return;

        // Another strategy's turn in this engine would undo the dive, so it goes on for as long as it makes headway.
        LcgEngine engine = optimizer.Engine;
        engine.BranchingRule = rule;
        while (conflicts <= Policy.DiveConflicts + engine.Trail.Level && !Exchange.HasSolution && !Exchange.IsOver)
        {
            var (before, level) = (engine.Conflicts, engine.Trail.Level);
            Improve(session.Stated, optimizer, work);
            conflicts += engine.Conflicts - before;
            if (engine.Trail.Level <= level) break;
        }
        if (conflicts <= Policy.DiveConflicts + engine.Trail.Level) return;
        rules.Dequeue();
        conflicts = 0;
    }
}
