using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Builds a schedule from the left: the task that can start earliest starts then, the most urgent first. Of the optional tasks
/// with that start, the shortest that still fits is present.
/// </summary>
internal sealed class EarliestFirst : IBranchingRule
{
    private readonly Trail trail;
    private readonly (Side Side, Atom[] Optional)[] starts;
    private readonly PriorityQueue<int, (long, long)> queue = new();
    private bool isStale = true;

    /// <param name="loader">Has the problem loaded.</param>
    /// <param name="resources">Without any, it places the variables whose order Booleans decide.</param>
    public EarliestFirst(Loader loader, IResource[] resources)
    {
        trail = loader.Trail;
        ILookup<Side, Affine> durations = resources.SelectMany(resource => resource.Tasks, (_, task) => loader.Of(task))
            .Where(task => !task.Start.IsConstant && trail.Max(task.Duration) > 0 && trail.Max(task.Demand) > 0)
            .ToLookup(task => task.Start.Side, task => task.Duration);
        IEnumerable<Side> sides = durations.Count > 0 ? durations.Select(group => group.Key) : loader.Sums.Ordered.Select(Side.Of);
        Atom[] OptionalAt(Side side) => [.. durations[side].Where(x => trail.Min(x) == 0).OrderBy(trail.Max).Select(x => x.AtLeast(1))];
        starts = [.. sides.Select(side => (side, OptionalAt(side)))];
    }

    public bool IsEmpty => starts.Length == 0;

    public bool AllowsRestarts => false;

    public void OnBacktrack() => isStale = true;

    // Between backtracks a start only rises, so its place in the queue is corrected when it comes up.
    public Atom? Next()
    {
        if (isStale) Refill();
        while (queue.TryPeek(out int task, out (long Earliest, long) key))
        {
            trail.Charge(25);
            var (side, optional) = starts[task];
            if (trail.Lower(side) > key.Earliest) queue.DequeueEnqueue(task, KeyOf(task));
            else if (!trail.IsFixed(side.Variable)) return !new Atom(side, key.Earliest + 1);
            else if (Array.FindIndex(optional, IsOpen) is >= 0 and var choice) return optional[choice];
            else queue.Dequeue();
        }
        return null;
    }

    private bool IsOpen(Atom isPresent) => !trail.IsTrue(isPresent) && !trail.IsFalse(isPresent);

    private (long, long) KeyOf(int task) => (trail.Lower(starts[task].Side), trail.Upper(starts[task].Side));

    private void Refill()
    {
        queue.Clear();
        queue.EnqueueRange(Enumerable.Range(0, starts.Length)
            .Where(task => !trail.IsFixed(starts[task].Side.Variable) || Array.Exists(starts[task].Optional, IsOpen))
            .Select(task => (task, KeyOf(task))));
        trail.Charge(8L * starts.Length);
        isStale = false;
    }
}
