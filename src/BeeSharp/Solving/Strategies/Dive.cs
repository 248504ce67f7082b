using BeeSharp.Propagation;
using BeeSharp.Propagation.Branching;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Goes straight for a first solution, as a planner would by hand: along the model's search annotation, by starting the task that can
/// start earliest, or by giving the objective what it prefers. A dive that keeps meeting conflicts yields to the next.
/// </summary>
internal sealed class Dive(Search search) : PropagationStrategy(search)
{
    private Queue<IGuide>? guides;
    private long conflicts;

    // A hint is a better start than any rule of thumb.
    public override double Weight =>
        Search.HasSolution || guides is { Count: 0 } || Search.Hints.Count > 0 ? 0 : Policy.FirstSolutionWeight * Favour;

    protected override void Run(PropagationSession session, long work)
    {
        Descent descent = session.Descent;
        guides ??= new(new[] { descent.PlanGuide(Search.Options.Seed), descent.EarliestFirst(), descent.CheapestFirst() }.OfType<IGuide>());
        if (!guides.TryPeek(out IGuide? guide)) return;

        // Another strategy's turn in this engine would undo the dive, so it goes on for as long as it makes headway.
        Propagation.Engine engine = descent.Engine;
        engine.Guide = guide;
        while (conflicts <= Policy.DiveConflicts + engine.Trail.Level && !Search.HasSolution && !Search.IsOver)
        {
            var (before, level) = (engine.Conflicts, engine.Trail.Level);
            Descend(session, descent, work);
            conflicts += engine.Conflicts - before;
            if (engine.Trail.Level <= level) break;
        }
        if (conflicts <= Policy.DiveConflicts + engine.Trail.Level) return;
        guides.Dequeue();
        conflicts = 0;
    }
}
