using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>A profile as steps, whose cost does not depend on the unit of time.</summary>
internal sealed class StepProfile : PackedProfile
{
    // Gaps so many steps back are no longer filled, so placing a task takes constant time however many there are.
    private const int LookBack = 1024;

    private readonly int width;
    private readonly long[] times;
    private readonly ulong[] rooms;
    private int count, latest;

    public StepProfile(long[] capacities, int needs, Budget budget) : base(capacities, budget)
    {
        width = Full.Length;
        budget.Spend(16L * (needs + 1) * (width + 1));
        (times, rooms) = (new long[2 * needs + 2], new ulong[(2 * needs + 2) * width]);
    }

    public override void Clear(bool isForward)
    {
        (times[0], times[1], count, latest) = (2 * Project.Never, long.MaxValue, 1, 0);
        Full.CopyTo(rooms, 0);
    }

    public override long Fit(long start, in Need need)
    {
        unchecked
        {
            long from = Math.Max(start + need.Offset, times[Math.Max(0, latest - LookBack)]), to = from + need.Duration;
            ulong guard = Guards[need.Word], amounts = need.Amounts;
            int first = StepAt(from), step = first;
            for (int at = step * width + need.Word; times[step] < to; step++, at += width)
                if (((rooms[at] - amounts) & guard) != guard) to = times[step + 1] + need.Duration;
            Budget.Charge(8 + (step - first) / 2);
            return to - need.Duration - need.Offset;
        }
    }

    public override void Add(long start, in Need need)
    {
        unchecked
        {
            long from = start + need.Offset, to = from + need.Duration;
            int first = Split(StepAt(from), from), last = first;
            while (times[last + 1] <= to) last++;
            last = Split(last, to);
            for (int step = first; step < last; step++) rooms[step * width + need.Word] -= need.Amounts;
            latest = Math.Max(latest, last);
            Budget.Charge(14 + last - first + (count - first) * width / 16);
        }
    }

    public override void Rewind() => latest = 0;

    private int StepAt(long time)
    {
        unchecked
        {
            int low = 0;
            for (int size = count; size > 1; size -= size >> 1) low += (size >> 1) & (int)((times[low + (size >> 1)] - time - 1) >> 63);
            return low;
        }
    }

    private int Split(int step, long time)
    {
        unchecked
        {
            if (times[step] == time) return step;
            times.AsSpan(step + 1, count - step).CopyTo(times.AsSpan(step + 2));
            rooms.AsSpan(step * width, (count - step) * width).CopyTo(rooms.AsSpan((step + 1) * width));
            count++;
            times[step + 1] = time;
            return step + 1;
        }
    }
}
