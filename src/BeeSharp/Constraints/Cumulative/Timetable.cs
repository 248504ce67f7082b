using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// A task surely runs from its latest start to its earliest end. The capacity covers these parts, and a task starts after any stretch
/// where it does not fit beside them. A reason covers as little time as the conflict needs (Schutt, Feydy, Stuckey and Wallace 2011).
/// </summary>
internal sealed class Timetable(ResourceTask[] tasks, Affine capacity) : ResourcePropagator(tasks)
{
    private const int Peak = -1;

    private readonly Ranking byLatestStart = new(tasks.Length), byEarliestEnd = new(tasks.Length);
    private readonly long[] demands = new long[tasks.Length];

    // The load is heights[k] from times[k] to times[k + 1], and 0 from the last time on.
    private readonly long[] times = new long[2 * tasks.Length], heights = new long[2 * tasks.Length];
    private int steps;

    public override void Watch(Watchers watchers)
    {
        base.Watch(watchers);
        watchers.OnMin(-capacity, this);
    }

    public override bool Propagate(Trail trail)
    {
        Read(trail);
        for (int i = 0; i < Tasks.Length; i++) demands[i] = trail.Min(Tasks[i].Demand);
        trail.Charge(12L * Tasks.Length);
        BuildProfile();
        if (steps == 0) return true;

        int peak = 0;
        for (int k = 1; k < steps; k++) peak = heights[k] > heights[peak] ? k : peak;
        Atom covers = capacity.AtLeast(heights[peak]);
        if (!trail.IsTrue(covers) && !trail.Infer(covers, this, trail.Keep(new(Peak, 0, times[peak])))) return false;

        long most = trail.Max(capacity);
        for (int i = 0; i < Tasks.Length; i++)
        {
            bool isPlaced = IsPresent[i] && EarliestStart[i] == LatestStart[i];
            if (Length[i] > 0 && !isPlaced && demands[i] > 0 && heights[peak] + demands[i] > most && !Sweep(trail, i, most - demands[i]))
                return false;
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (pushed, _, from) = reason.Kept(data);
        if (pushed == Peak)
        {
            AddLoad(Needed(capacity, atom), from, from + 1, Peak, reason);
            return;
        }
        var (bound, length) = ExplainPush(pushed, atom, reason);
        long until = Math.Max(bound, from + 1), touched = Math.Min(until, reason.Min(Tasks[pushed].Start) + length) - 1;
        reason.Add(Tasks[pushed].Start.AtLeast(touched + 1 - length));
        long room = -reason.AddMin(-capacity) - reason.AddMin(Tasks[pushed].Demand);
        AddLoad(room + 1, touched, until, pushed, reason);
    }

    private bool HasSurePart(int task) => IsPresent[task] && LatestStart[task] < EarliestEnd[task] && demands[task] > 0;

    private void BuildProfile()
    {
        int[] starts = byLatestStart.By(LatestStart), ends = byEarliestEnd.By(EarliestEnd);
        long height = 0;
        steps = 0;
        for (int started = 0, ended = 0; ended < ends.Length;)
        {
            bool isStart = started < starts.Length && LatestStart[starts[started]] < EarliestEnd[ends[ended]];
            int task = isStart ? starts[started++] : ends[ended++];
            if (!HasSurePart(task)) continue;
            long time = isStart ? LatestStart[task] : EarliestEnd[task];
            height += isStart ? demands[task] : -demands[task];
            if (steps == 0 || times[steps - 1] < time) times[steps++] = time;
            heights[steps - 1] = height;
        }
    }

    private bool Sweep(Trail trail, int task, long room)
    {
        long start = EarliestStart[task];
        int found = times.AsSpan(0, steps).BinarySearch(start), first = found >= 0 ? found : Math.Max(~found - 1, 0), k = first;
        for (; k + 1 < steps && times[k] < start + Length[task]; k++)
        {
            if (heights[k] <= room || times[k + 1] <= start) continue;
            if (HasSurePart(task) && LatestStart[task] <= times[k] && times[k] < EarliestEnd[task]) continue;
            if (!Push(trail, times[k + 1], new(task, 0, times[k]))) return false;

            // The start of a task that may be absent has not moved.
            if (!IsPresent[task]) break;
            start = trail.Min(Tasks[task].Start);
        }
        trail.Charge(8 + k - first);
        return true;
    }

    /// <summary>Adds tasks that run all the while from one time until another, and demand this much between them.</summary>
    private void AddLoad(long load, long from, long until, int except, Reason reason)
    {
        for (int i = 0; load > 0; i++)
        {
            ref ResourceTask task = ref Tasks[i];
            reason.Charge(4);
            if (i == except || reason.Max(task.Start) > from || reason.Min(task.End) < until) continue;
            if (!reason.IsTrue(task.IsPresent) || reason.Min(task.Demand) == 0) continue;
            reason.Add(task.IsPresent);
            reason.Add(task.Start.AtMost(from));
            reason.Add(task.End.AtLeast(until));
            load -= reason.AddMin(task.Demand);
        }
    }
}
