using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>What the propagators on one resource's jobs share: reading their bounds, pushing their starts, and parts of reasons.</summary>
internal abstract class ResourcePropagator(ResourceTask[] jobs) : Propagator
{
    private readonly List<Placed> placed = [];
    private readonly Ranking byEarliestStart = new(jobs.Length);

    public override Priority Priority => IsOptional ? Priority.Last : Priority.Costly;

    protected ResourceTask[] Jobs => jobs;

    // The bounds as of the last Read. A job that is absent has the length 0.
    protected long[] EarliestStart { get; } = new long[jobs.Length];

    protected long[] LatestStart { get; } = new long[jobs.Length];

    protected long[] EarliestEnd { get; } = new long[jobs.Length];

    protected long[] LatestEnd { get; } = new long[jobs.Length];

    protected long[] Length { get; } = new long[jobs.Length];

    protected bool[] IsPresent { get; } = new bool[jobs.Length];

    /// <summary>As of the last <see cref="RankByEarliestStart"/>: each job's leaf in an <see cref="ThetaLambdaTree"/>.</summary>
    protected int[] Leaf { get; } = new int[jobs.Length];

    public override void Watch(Watchers watchers)
    {
        foreach (ResourceTask job in jobs)
        {
            watchers.OnBounds(job.Start, this);
            if (job.End.Variable != job.Start.Variable) watchers.OnBounds(job.End, this);
            watchers.OnMin(job.Duration, this);
            watchers.OnMin(job.Demand, this);
        }
    }

    protected void Read(Trail trail)
    {
        for (int i = 0; i < jobs.Length; i++)
        {
            ref ResourceTask job = ref jobs[i];
            (EarliestStart[i], LatestStart[i]) = (trail.Min(job.Start), trail.Max(job.Start));
            (EarliestEnd[i], LatestEnd[i]) = (trail.Min(job.End), trail.Max(job.End));
            IsPresent[i] = trail.IsTrue(job.IsPresent);
            Length[i] = IsPresent[i] ? trail.Min(job.Duration) : trail.IsFalse(job.IsPresent) ? 0 : job.Shortest;
        }
        trail.Charge(8L * jobs.Length);
    }

    /// <summary>Returns the job of each leaf.</summary>
    protected int[] RankByEarliestStart()
    {
        int[] order = byEarliestStart.By(EarliestStart);
        for (int leaf = 0; leaf < order.Length; leaf++) Leaf[order[leaf]] = leaf;
        return order;
    }

    /// <summary>If the job is present it starts no earlier than the bound; so it is absent if it cannot.</summary>
    protected bool Push(Trail trail, long bound, Note note)
    {
        ref ResourceTask job = ref jobs[note.Subject];
        Atom atom = trail.IsTrue(job.IsPresent) ? job.Start.AtLeast(bound) : bound > trail.Max(job.Start) ? !job.IsPresent : Atom.True;
        return trail.IsTrue(atom) || trail.Infer(atom, this, trail.Keep(note));
    }

    /// <summary>Starts the reason for a <see cref="Push"/>. Returns the start that is left to justify, and the job's length.</summary>
    protected (long Bound, long Length) ExplainPush(int pushed, Atom atom, Reason reason)
    {
        ResourceTask job = jobs[pushed];
        if (reason.IsTrue(job.IsPresent)) return (Needed(job.Start, atom), reason.AddMin(job.Duration));
        return (1 - reason.AddMin(-job.Start), job.Shortest);
    }

    /// <summary>The present jobs but one whose start or end could not be after the deadline, the latest earliest start first.</summary>
    protected List<Placed> Before(long deadline, bool byEnd, int except, Reason reason)
    {
        placed.Clear();
        for (int i = 0; i < jobs.Length; i++)
        {
            ref ResourceTask job = ref jobs[i];
            if (i != except && reason.Max(byEnd ? job.End : job.Start) <= deadline && reason.IsTrue(job.IsPresent))
                placed.Add(new(i, reason.Min(job.Start), reason.Min(job.Duration) * reason.Min(job.Demand)));
        }
        placed.Sort(static (a, b) => b.Start.CompareTo(a.Start));
        reason.Charge(10L * jobs.Length);
        return placed;
    }

    /// <summary>How many of the first jobs it takes for rate * start + energy to reach the goal, and their energy.</summary>
    protected static (int Count, long Energy) Reaching(List<Placed> latestFirst, long rate, long goal)
    {
        long energy = 0;
        for (int count = 1; ; count++)
        {
            energy += latestFirst[count - 1].Energy;
            if (rate * latestFirst[count - 1].Start + energy >= goal) return (count, energy);
        }
    }

    /// <summary>Adds that a job is present, with its size, and starts no earlier than this.</summary>
    protected void AddFrom(long start, int index, Reason reason)
    {
        reason.Add(jobs[index].Start.AtLeast(start));
        reason.AddMin(jobs[index].Duration);
        reason.AddMin(jobs[index].Demand);
    }

    /// <summary>Explains that the jobs that end by the deadline have more energy than the capacity gives them.</summary>
    protected void ExplainOverload(long deadline, long capacity, Reason reason)
    {
        List<Placed> inside = Before(deadline, byEnd: true, except: -1, reason);
        var (count, energy) = Reaching(inside, capacity, capacity * deadline + 1);
        long from = inside[count - 1].Start, until = from + (energy - 1) / capacity;
        foreach (Placed job in inside.Take(count))
        {
            AddFrom(from, job.Index, reason);
            reason.Add(jobs[job.Index].End.AtMost(until));
        }
    }

    protected readonly record struct Placed(int Index, long Start, long Energy);
}
