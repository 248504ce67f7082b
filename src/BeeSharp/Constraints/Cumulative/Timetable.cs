using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// A job surely runs from its latest start to its earliest end. The capacity covers these parts, and a job starts after any stretch
/// where it does not fit beside them. A reason covers as little time as the conflict needs (Schutt, Feydy, Stuckey and Wallace 2011).
/// </summary>
internal sealed class Timetable(ResourceTask[] jobs, Affine capacity) : ResourcePropagator(jobs)
{
    private const int Peak = -1;

    private readonly Ranking byLatestStart = new(jobs.Length), byEarliestEnd = new(jobs.Length);
    private readonly long[] demands = new long[jobs.Length];

    // The load is heights[k] from times[k] to times[k + 1], and 0 from the last time on.
    private readonly long[] times = new long[2 * jobs.Length], heights = new long[2 * jobs.Length];
    private int steps;

    public override void Watch(Watchers watchers)
    {
        base.Watch(watchers);
        watchers.OnMin(-capacity, this);
    }

    public override bool Propagate(Trail trail)
    {
        Read(trail);
        for (int i = 0; i < Jobs.Length; i++) demands[i] = trail.Min(Jobs[i].Demand);
        trail.Charge(12L * Jobs.Length);
        BuildProfile();
        if (steps == 0) return true;

        int peak = 0;
        for (int k = 1; k < steps; k++) peak = heights[k] > heights[peak] ? k : peak;
        Atom covers = capacity.AtLeast(heights[peak]);
        if (!trail.IsTrue(covers) && !trail.Infer(covers, this, trail.Keep(new(Peak, 0, times[peak])))) return false;

        long most = trail.Max(capacity);
        for (int i = 0; i < Jobs.Length; i++)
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
        long until = Math.Max(bound, from + 1), touched = Math.Min(until, reason.Min(Jobs[pushed].Start) + length) - 1;
        reason.Add(Jobs[pushed].Start.AtLeast(touched + 1 - length));
        long room = -reason.AddMin(-capacity) - reason.AddMin(Jobs[pushed].Demand);
        AddLoad(room + 1, touched, until, pushed, reason);
    }

    private bool HasSurePart(int job) => IsPresent[job] && LatestStart[job] < EarliestEnd[job] && demands[job] > 0;

    private void BuildProfile()
    {
        int[] starts = byLatestStart.By(LatestStart), ends = byEarliestEnd.By(EarliestEnd);
        long height = 0;
        steps = 0;
        for (int started = 0, ended = 0; ended < ends.Length;)
        {
            bool isStart = started < starts.Length && LatestStart[starts[started]] < EarliestEnd[ends[ended]];
            int job = isStart ? starts[started++] : ends[ended++];
            if (!HasSurePart(job)) continue;
            long time = isStart ? LatestStart[job] : EarliestEnd[job];
            height += isStart ? demands[job] : -demands[job];
            if (steps == 0 || times[steps - 1] < time) times[steps++] = time;
            heights[steps - 1] = height;
        }
    }

    private bool Sweep(Trail trail, int job, long room)
    {
        long start = EarliestStart[job];
        int found = times.AsSpan(0, steps).BinarySearch(start), first = found >= 0 ? found : Math.Max(~found - 1, 0), k = first;
        for (; k + 1 < steps && times[k] < start + Length[job]; k++)
        {
            if (heights[k] <= room || times[k + 1] <= start) continue;
            if (HasSurePart(job) && LatestStart[job] <= times[k] && times[k] < EarliestEnd[job]) continue;
            if (!Push(trail, times[k + 1], new(job, 0, times[k]))) return false;

            // The start of a job that may be absent has not moved.
            if (!IsPresent[job]) break;
            start = trail.Min(Jobs[job].Start);
        }
        trail.Charge(8 + k - first);
        return true;
    }

    /// <summary>Adds jobs that run all the while from one time until another, and demand this much between them.</summary>
    private void AddLoad(long load, long from, long until, int except, Reason reason)
    {
        for (int i = 0; load > 0; i++)
        {
            ref ResourceTask job = ref Jobs[i];
            reason.Charge(4);
            if (i == except || reason.Max(job.Start) > from || reason.Min(job.End) < until) continue;
            if (!reason.IsTrue(job.IsPresent) || reason.Min(job.Demand) == 0) continue;
            reason.Add(job.IsPresent);
            reason.Add(job.Start.AtMost(from));
            reason.Add(job.End.AtLeast(until));
            load -= reason.AddMin(job.Demand);
        }
    }
}
