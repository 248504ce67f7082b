using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Builds a schedule from the left: the task that can start earliest starts then, the most urgent first. Of its optional jobs, the
/// shortest that still fits is present.
/// </summary>
internal sealed class EarliestFirst : IBranchingRule
{
    private readonly Trail trail;
    private readonly (Side Side, ResourceTask[] Optional)[] starts;
    private readonly PriorityQueue<int, (long, long)> queue = new();
    private bool isStale = true;

    /// <param name="trail">Whose variables.</param>
    /// <param name="jobs">The jobs of all resources.</param>
    /// <param name="times">Further variables that are ordered as times are.</param>
    public EarliestFirst(Trail trail, IEnumerable<ResourceTask> jobs, IEnumerable<int> times)
    {
        this.trail = trail;
        ILookup<Side, ResourceTask> bySide = jobs.Where(job => !job.Start.IsConstant).ToLookup(job => job.Start.Side);
        IEnumerable<Side> sides = bySide.Count > 0 ? bySide.Select(group => group.Key) : times.Select(Side.Of);
        ResourceTask[] OptionalAt(Side side) => [.. bySide[side].Where(job => !trail.IsTrue(job.IsPresent)).OrderBy(job => job.Shortest)];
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
            else if (Array.FindIndex(optional, IsOpen) is >= 0 and var choice) return optional[choice].IsPresent;
            else queue.Dequeue();
        }
        return null;
    }

    private bool IsOpen(ResourceTask job) => !trail.IsTrue(job.IsPresent) && !trail.IsFalse(job.IsPresent);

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
