using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// Timetabling for a reservoir (Laborie 2003). The level is lowest if each rise comes as late as it can, and each fall as early.
/// Where that profile leaves no room, a rise must come later and a fall must have come.
/// </summary>
internal sealed class ReservoirPropagator(LevelEvent[] events, Affine capacity) : Propagator
{
    // By event: its least change, and when that counts in the profile.
    private readonly long[] changes = new long[events.Length], keys = new long[events.Length];

    // The profile is heights[k] from times[k] on. The highest from there on is at peaks[k].
    private readonly long[] times = new long[events.Length], heights = new long[events.Length];
    private readonly int[] peaks = new int[events.Length];
    private readonly Ranking byTime = new(events.Length);
    private int steps;

    private enum Inference { Capacity, Later, Earlier, Smaller }

    public override Priority Priority => Priority.Costly;

    public override void Watch(Watchers watchers)
    {
        watchers.OnMin(-capacity, this);
        foreach (var (time, change) in events)
        {
            watchers.OnBounds(time, this);
            watchers.OnMin(change, this);
        }
    }

    public override bool Propagate(Trail trail)
    {
        trail.Charge(20L * events.Length);
        BuildProfile(trail);
        if (steps == 0) return true;
        if (!Infer(trail, capacity.AtLeast(heights[peaks[0]]), events.Length, Inference.Capacity, times[peaks[0]])) return false;

        long most = trail.Max(capacity), room = most - Math.Max(heights[peaks[0]], 0);
        for (int i = 0; i < events.Length; i++)
        {
            if (Math.Abs(changes[i]) > room && !NarrowTime(trail, i, changes[i], most)) return false;
            if (trail.Max(events[i].Change) - changes[i] > room && !NarrowChange(trail, i, changes[i], most)) return false;
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (subject, kind, now) = reason.Kept(data);
        if ((Inference)kind == Inference.Capacity)
        {
            AddLevel(Needed(capacity, atom), now, subject, reason);
            return;
        }

        // What the event would add at that time if the inference failed.
        var (time, change) = events[subject];
        long own = (Inference)kind switch
        {
            Inference.Later => reason.AddMin(change),
            Inference.Smaller => 1 - Needed(-change, atom),
            _ => 0,
        };
        if ((Inference)kind == Inference.Smaller) reason.Add(time.AtMost(now));
        AddLevel(1 - reason.AddMin(-capacity) - own, now, subject, reason);
    }

    private void BuildProfile(Trail trail)
    {
        for (int i = 0; i < events.Length; i++)
        {
            changes[i] = trail.Min(events[i].Change);
            keys[i] = changes[i] < 0 ? trail.Min(events[i].Time) : trail.Max(events[i].Time);
        }
        long height = 0;
        steps = 0;
        foreach (int i in byTime.By(keys))
        {
            if (steps == 0 || times[steps - 1] < keys[i]) times[steps++] = keys[i];
            heights[steps - 1] = height += changes[i];
        }
        for (int k = steps - 1; k >= 0; k--) peaks[k] = k + 1 < steps && heights[peaks[k + 1]] > heights[k] ? peaks[k + 1] : k;
    }

    // The event has a step of its own in the profile. A rise looks back from there, and a fall ahead.
    private bool NarrowTime(Trail trail, int subject, long change, long most)
    {
        Affine time = events[subject].Time;
        int own = StepAt(keys[subject]), k = own;
        if (change < 0)
        {
            while (k < steps && times[k] < trail.Max(time) && heights[k] - change <= most) k++;
            trail.Charge(8 + k - own);
            return k == steps || times[k] >= trail.Max(time) || Infer(trail, time.AtMost(times[k]), subject, Inference.Earlier, times[k]);
        }
        while (k >= 0 && times[k] > trail.Min(time) && HeightBefore(k) + change <= most) k--;
        trail.Charge(8 + own - k);
        return k < 0 || Infer(trail, time.AtLeast(times[k]), subject, Inference.Later, times[k] - 1);
    }

    // From its latest time on it surely counts. The profile counts it no sooner than at its key.
    private bool NarrowChange(Trail trail, int subject, long change, long most)
    {
        long from = Math.Max(trail.Max(events[subject].Time), keys[subject]);
        int peak = peaks[StepAt(from)];
        Atom fits = events[subject].Change.AtMost(change + most - heights[peak]);
        return Infer(trail, fits, subject, Inference.Smaller, Math.Max(times[peak], from));
    }

    private long HeightBefore(int step) => step == 0 ? 0 : heights[step - 1];

    private int StepAt(long time) => times.AsSpan(0, steps).BinarySearch(time) is var found && found >= 0 ? found : ~found - 1;

    private bool Infer(Trail trail, Atom atom, int subject, Inference kind, long now) =>
        trail.IsTrue(atom) || trail.Infer(atom, this, trail.Keep(new(subject, (int)kind, now)));

    /// <summary>Adds bounds under which all events but one bring the level to so much at a time. It leaves out what it can spare.</summary>
    private void AddLevel(long level, long now, int except, Reason reason)
    {
        long spare = -level;
        for (int i = 0; i < events.Length; i++) spare += i == except ? 0 : LeastAt(now, events[i], reason);
        for (int i = 0; i < events.Length; i++)
        {
            var (time, change) = events[i];
            long least = LeastAt(now, events[i], reason), gain = least - Math.Min(change.At(reason.RootLower(change.Side)), 0);
            if (i == except) continue;
            if (gain <= spare)
            {
                spare -= gain;
                continue;
            }
            reason.Add(reason.Min(time) > now ? time.AtLeast(now + 1) : change.AtLeast(least));
            if (least > 0) reason.Add(time.AtMost(now));
        }
        reason.Charge(12L * events.Length);
    }

    private static long LeastAt(long now, LevelEvent each, Reason reason)
    {
        if (reason.Min(each.Time) > now) return 0;
        return reason.Max(each.Time) <= now ? reason.Min(each.Change) : Math.Min(reason.Min(each.Change), 0);
    }
}
