namespace BeeSharp.Engines.LocalSearch;

/// <summary>The load of a resource over time, as steps, while a schedule is built.</summary>
internal sealed class ResourceProfile(int tasks)
{
    // Gaps so many steps back are no longer filled, so placing a task takes constant time however many there are.
    private const int LookBack = 256;

    private readonly Step[] steps = new Step[2 * tasks + 1];
    private int count;

    public long Capacity { get; private set; }

    /// <summary>How many steps were looked at or shifted since it was cleared.</summary>
    public long Visits { get; private set; }

    public void Clear(long capacity) => (steps[0], count, Capacity, Visits) = (new(long.MinValue, 0, -1), 1, capacity, 0);

    /// <summary>
    /// The first time from <paramref name="start"/> on with room for a demand that is within the capacity, and whose end it is.
    /// </summary>
    public (long Start, int Blocker) Fit(long start, long duration, long demand, bool looksFarBack)
    {
        int blocker = -1, first = looksFarBack ? 0 : Math.Max(0, count - LookBack);
        if (steps[first].Time > start) (start, blocker) = (steps[first].Time, steps[first].Ender);
        int from = StepAt(start), i = from;
        unchecked
        {
            for (long room = Capacity - demand; i < count - 1 && steps[i].Time < start + duration; i++)
                if (steps[i].Load > room) (start, blocker) = (steps[i + 1].Time, steps[i + 1].Ender);
        }
        Visits += i - from + 4;
        return (start, blocker);
    }

    /// <summary>Tells whether the task stays within the capacity.</summary>
    public bool Add(int task, long start, long duration, long demand)
    {
        int first = Split(start), last = Split(start + duration);
        long peak = 0;
        for (int i = first; i < last; i++)
        {
            steps[i].Load += demand;
            peak = Math.Max(peak, steps[i].Load);
        }
        steps[last].Ender = task;
        Visits += last - first + 8;
        return peak <= Capacity;
    }

    // Most searches end near the last step.
    private int StepAt(long time)
    {
        unchecked
        {
            int high = count, low = count - 1;
            for (int stride = 1; steps[low].Time > time; stride *= 2) (high, low) = (low, Math.Max(0, low - stride));
            while (high - low > 1)
            {
                int middle = (low + high) >> 1;
                if (steps[middle].Time <= time) low = middle;
                else high = middle;
            }
            return low;
        }
    }

    private int Split(long time)
    {
        int at = StepAt(time);
        if (steps[at].Time == time) return at;
        at++;
        if (at < count) Array.Copy(steps, at, steps, at + 1, count - at);
        Visits += (count - at) >> 3;
        steps[at] = new(time, steps[at - 1].Load, -1);
        count++;
        return at;
    }

    private record struct Step(long Time, long Load, int Ender);
}
