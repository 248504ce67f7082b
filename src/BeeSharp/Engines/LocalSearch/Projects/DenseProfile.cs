using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>A profile with words for each unit of time, which is faster where tasks are short.</summary>
internal sealed class DenseProfile : PackedProfile
{
    private const int UnitsPerTask = 40, MostUnits = 1 << 16;

    private readonly ulong[][] rooms;
    private readonly long first, last;
    private long origin;
    private int used;

    private DenseProfile(long[] capacities, long first, long last, long overrun, Budget budget) : base(capacities, budget)
    {
        (this.first, this.last, used) = (first, last, (int)(last - first + overrun));
        budget.Spend(8L * used * Full.Length);
        rooms = Array.ConvertAll(Full, _ => new ulong[used]);
    }

    public static DenseProfile? For(Project project, Budget budget)
    {
        // No task begins before the first time or after the last, unless it waits for others. Then it waits at most for all of them.
        long reach = project.Tasks.SelectMany(task => task.Modes).SelectMany(mode => mode.Uses, (_, use) => Math.Max(-use.Offset, use.End))
            .DefaultIfEmpty().Max();
        long first = project.Tasks.Min(task => task.Modes.Min(mode => mode.Starts.Min)) - reach;
        long last = project.Tasks.Max(task => task.Modes.Max(mode => mode.Starts.Max)) + reach;
        foreach (Usage use in project.Closures) (first, last) = (Math.Min(first, use.Offset), Math.Max(last, use.End));
        long lag = project.Links.Select(link => link.After.Max() + link.Before.Max()).Append(0).Max();
        long overrun = project.Tasks.Length * (lag + 2 * reach) + 1;
        return reach <= UnitsPerTask && last - first + overrun <= MostUnits ? new(project.Capacities, first, last, overrun, budget) : null;
    }

    public override void Clear(bool isForward)
    {
        for (int word = 0; word < rooms.Length; word++) rooms[word].AsSpan(0, used).Fill(Full[word]);
        Budget.Charge(used * rooms.Length / 16);
        (origin, used) = (isForward ? first : -last, 0);
    }

    // It looks from the end of the need backward, and so can skip past the last time that is too full.
    public override long Fit(long start, in Need need)
    {
        unchecked
        {
            var (room, guard, amounts, duration) = (rooms[need.Word], Guards[need.Word], need.Amounts, (int)need.Duration);
            int from = (int)(start + need.Offset - origin), sure = from, skips = 0;
            for (int time = from + duration - 1; time >= sure; time--)
            {
                if (((room[time] - amounts) & guard) == guard) continue;
                (sure, from) = (from + duration, time + 1);
                time = from + duration;
                skips++;
            }
            Budget.Charge(3 + skips);
            return from + origin - need.Offset;
        }
    }

    public override void Add(long start, in Need need)
    {
        unchecked
        {
            int from = (int)(start + need.Offset - origin);
            ulong amounts = need.Amounts;
            foreach (ref ulong room in rooms[need.Word].AsSpan(from, (int)need.Duration)) room -= amounts;
            used = Math.Max(used, from + (int)need.Duration);
        }
    }
}
