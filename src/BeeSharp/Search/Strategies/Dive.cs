using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>
/// Goes straight for a first solution, as a planner would by hand: along the model's search annotation, by starting the task that can
/// start earliest, or by giving the objective what it prefers. A dive that keeps meeting conflicts yields to the next.
/// </summary>
internal sealed class Dive(Exchange search) : PropagationStrategy(search)
{
    private Queue<IBranchingRule>? guides;
    private long conflicts;

    // A hint is a better start than any rule of thumb.
    public override double Weight =>
        Search.HasSolution || guides is { Count: 0 } || Search.Hints.Count > 0 ? 0 : Policy.FirstSolutionWeight * Favour;

    protected override void Run(PropagationSession session, long work)
    {
        Optimizer optimizer = session.Optimizer;
        guides ??= new(new[] { optimizer.AnnotationOrder(Search.Options.Seed), optimizer.EarliestFirst(),
            optimizer.CheapestFirst() }.OfType<IBranchingRule>());
        if (!guides.TryPeek(out IBranchingRule? guide)) return;

        // Another strategy's turn in this engine would undo the dive, so it goes on for as long as it makes headway.
        LcgEngine engine = optimizer.Engine;
        engine.BranchingRule = guide;
        while (conflicts <= Policy.DiveConflicts + engine.Trail.Level && !Search.HasSolution && !Search.IsOver)
        {
            var (before, level) = (engine.Conflicts, engine.Trail.Level);
            Descend(session, optimizer, work);
            conflicts += engine.Conflicts - before;
            if (engine.Trail.Level <= level) break;
        }
        if (conflicts <= Policy.DiveConflicts + engine.Trail.Level) return;
        guides.Dequeue();
        conflicts = 0;
    }
}
