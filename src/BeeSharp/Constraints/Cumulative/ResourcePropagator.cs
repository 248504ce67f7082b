using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>What the propagators on one resource's tasks share: reading their bounds, pushing their starts, and parts of reasons.</summary>
internal abstract class ResourcePropagator(ResourceTask[] tasks) : Propagator
{
    private readonly List<Placed> placed = [];
    private readonly Ranking byEarliestStart = new(tasks.Length);

    public override Priority Priority => IsOptional ? Priority.Last : Priority.Costly;

    protected ResourceTask[] Tasks => tasks;

    // The bounds as of the last Read. A task that is absent has the length 0.
    protected long[] EarliestStart { get; } = new long[tasks.Length];

    protected long[] LatestStart { get; } = new long[tasks.Length];

    protected long[] EarliestEnd { get; } = new long[tasks.Length];

    protected long[] LatestEnd { get; } = new long[tasks.Length];

    protected long[] Length { get; } = new long[tasks.Length];

    protected bool[] IsPresent { get; } = new bool[tasks.Length];

    /// <summary>As of the last <see cref="RankByEarliestStart"/>: each task's leaf in an <see cref="ThetaLambdaTree"/>.</summary>
    protected int[] Leaf { get; } = new int[tasks.Length];

    public override void Watch(Watchers watchers)
    {
        foreach (ResourceTask task in tasks)
        {
            watchers.OnBounds(task.Start, this);
            if (task.End.Variable != task.Start.Variable) watchers.OnBounds(task.End, this);
            watchers.OnMin(task.Duration, this);
            watchers.OnMin(task.Demand, this);
        }
    }

    protected void Read(Trail trail)
    {
        for (int i = 0; i < tasks.Length; i++)
        {
            ref ResourceTask task = ref tasks[i];
            (EarliestStart[i], LatestStart[i]) = (trail.Min(task.Start), trail.Max(task.Start));
            (EarliestEnd[i], LatestEnd[i]) = (trail.Min(task.End), trail.Max(task.End));
            IsPresent[i] = trail.IsTrue(task.IsPresent);
            Length[i] = IsPresent[i] ? trail.Min(task.Duration) : trail.IsFalse(task.IsPresent) ? 0 : task.Shortest;
        }
        trail.Charge(8L * tasks.Length);
    }

    /// <summary>Returns the task of each leaf.</summary>
    protected int[] RankByEarliestStart()
    {
        int[] order = byEarliestStart.By(EarliestStart);
        for (int leaf = 0; leaf < order.Length; leaf++) Leaf[order[leaf]] = leaf;
        return order;
    }

    /// <summary>If the task is present it starts no earlier than the bound; so it is absent if it cannot.</summary>
    protected bool Push(Trail trail, long bound, Note note)
    {
        ref ResourceTask task = ref tasks[note.Subject];
        bool isPresent = trail.IsTrue(task.IsPresent);
        if (!isPresent && bound <= trail.Max(task.Start)) return true;
        Atom atom = isPresent ? task.Start.AtLeast(bound) : !task.IsPresent;
        return trail.IsTrue(atom) || trail.Infer(atom, this, trail.Keep(note));
    }

    /// <summary>Starts the reason for a <see cref="Push"/>. Returns the start that is left to justify, and the task's length.</summary>
    protected (long Bound, long Length) ExplainPush(int pushed, Atom atom, Reason reason)
    {
        ResourceTask task = tasks[pushed];
        if (reason.IsTrue(task.IsPresent)) return (Needed(task.Start, atom), reason.AddMin(task.Duration));
        return (1 - reason.AddMin(-task.Start), task.Shortest);
    }

    /// <summary>The present tasks but one whose start or end could not be after the deadline, the latest earliest start first.</summary>
    protected List<Placed> Before(long deadline, bool byEnd, int except, Reason reason)
    {
        placed.Clear();
        for (int i = 0; i < tasks.Length; i++)
        {
            ref ResourceTask task = ref tasks[i];
            if (i != except && reason.Max(byEnd ? task.End : task.Start) <= deadline && reason.IsTrue(task.IsPresent))
                placed.Add(new(i, reason.Min(task.Start), reason.Min(task.Duration) * reason.Min(task.Demand)));
        }
        placed.Sort(static (a, b) => b.Start.CompareTo(a.Start));
        reason.Charge(10L * tasks.Length);
        return placed;
    }

    /// <summary>How many of the first tasks it takes for rate * start + energy to reach the goal, and their energy.</summary>
    protected static (int Count, long Energy) Reaching(List<Placed> latestFirst, long rate, long goal)
    {
        long energy = 0;
        for (int count = 1; ; count++)
        {
            energy += latestFirst[count - 1].Energy;
            if (rate * latestFirst[count - 1].Start + energy >= goal) return (count, energy);
        }
    }

    /// <summary>Adds that a task is present, with its size, and starts no earlier than this.</summary>
    protected void AddFrom(long start, int index, Reason reason)
    {
        reason.Add(tasks[index].Start.AtLeast(start));
        reason.AddMin(tasks[index].Duration);
        reason.AddMin(tasks[index].Demand);
    }

    /// <summary>Explains that the tasks that end by the deadline have more energy than the capacity gives them.</summary>
    protected void ExplainOverload(long deadline, long capacity, Reason reason)
    {
        List<Placed> inside = Before(deadline, byEnd: true, except: -1, reason);
        var (count, energy) = Reaching(inside, capacity, capacity * deadline + 1);
        long from = inside[count - 1].Start, until = from + (energy - 1) / capacity;
        foreach (Placed task in inside.Take(count))
        {
            AddFrom(from, task.Index, reason);
            reason.Add(tasks[task.Index].End.AtMost(until));
        }
    }

    protected readonly record struct Placed(int Index, long Start, long Energy);
}
