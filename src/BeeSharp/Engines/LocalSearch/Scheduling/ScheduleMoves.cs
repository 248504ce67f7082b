using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The moves of a <see cref="ListSchedule"/>: a task changes its place in the order, mostly on a chain of tasks that block each other.
/// </summary>
internal sealed class ScheduleMoves : ImplicitConstraint
{
    private readonly ListSchedule schedule;
    private readonly int[] placeOf, sorted, chain;
    private readonly long[] keys;

    public ScheduleMoves(Network network, ListSchedule schedule, int[] placeOf) : base(network)
    {
        (this.schedule, this.placeOf) = (schedule, placeOf);
        (sorted, chain, keys) = (new int[Count], new int[Count], new long[Count]);
        for (int i = 0; i < Count; i++) placeOf[schedule.Tasks[i].Variable] = i;
    }

    public override IEnumerable<int> Variables => schedule.Tasks.ToArray().Select(task => task.Variable);

    private int Count => schedule.Tasks.Length;

    // Whatever must start soonest goes first, for the sake of its own deadline or those of the tasks that wait for it.
    public override void Start()
    {
        Net.Propagate();
        for (int i = 0; i < Count; i++) keys[i] = Net.Max(schedule.Tasks[i].Variable);
        foreach (int later in Enumerable.Range(0, Count).OrderByDescending(TimeOf))
        {
            foreach (TimeLag link in schedule.Tasks[later].Lags.Where(link => link.Earlier != ListSchedule.Nobody && Net.Holds(link.Guard)))
            {
                long latest = Math.Max(-Domain.Limit, keys[later] - link.Lag - schedule.TotalOf(link.Terms));
                keys[link.Earlier] = Math.Min(keys[link.Earlier], latest);
            }
        }
        SortByKeys();
    }

    public override void Load(ReadOnlySpan<long> values)
    {
        for (int i = 0; i < Count; i++) keys[i] = values[schedule.Tasks[i].Variable];
        SortByKeys();
    }

    public override double MoveAtRandom(int variable, double allowance)
    {
        if (Count < 2) return 0;
        int task = placeOf[variable], floor = schedule.Tasks[task].Floor;
        Net.Set(floor, Net.Min(floor));
        if (Random.OneIn(16))
        {
            for (int i = 0; i < Count; i++) keys[i] = TimeOf(i);
            SortByKeys();
        }
        int from = RankOf(task), step = (int)Random.Stride(Count - 1);
        int to = Math.Clamp(Random.OneIn(2) ? from + step : from - step, 0, Count - 1);
        if (Random.OneIn(3))
        {
            schedule.Put(schedule.TaskAt(to), from);
            schedule.Put(task, to);
        }
        else Shift(from, to);
        return 0;
    }

    public override Proposal Apply(Proposal proposal)
    {
        int task = placeOf[proposal.Variable], floor = schedule.Tasks[task].Floor;
        if (proposal.Value > Net[proposal.Variable]) return new(floor, proposal.Value);

        int length = 0;
        for (int link = task; link != ListSchedule.Nobody && length < Count; link = schedule.BlockerOf(link)) chain[length++] = link;
        Net.Charge(2L * length);
        for (int tries = 0; tries < 4; tries++)
        {
            int at = Random.OneIn(4) ? 0 : Random.Below(length);
            ScheduledTask picked = schedule.Tasks[chain[at]];
            if (Net[picked.Floor] == Net[picked.Variable] && Net[picked.Floor] > Net.Min(picked.Floor))
                return new(picked.Floor, Net[picked.Floor] - (Net[proposal.Variable] - proposal.Value));
            if (Random.OneIn(2) && Lighten(picked) is { IsNone: false } lighter) return lighter;
            if (at + 1 == length || WaitsFor(picked, chain[at + 1])) continue;
            Overtake(chain[at], chain[at + (Random.OneIn(2) ? 1 : (int)Random.Stride(length - 1 - at))]);
            break;
        }
        return default;
    }

    private long TimeOf(int task) => Net[schedule.Tasks[task].Variable];

    private static bool WaitsFor(ScheduledTask task, int earlier)
    {
        foreach (TimeLag link in task.Lags)
            if (link.Earlier == earlier) return true;
        return false;
    }

    /// <summary>That the task should need less: a shorter duration, another machine, or no link.</summary>
    private Proposal Lighten(ScheduledTask task)
    {
        for (int tries = 0, i = 0; tries < task.Uses.Length; tries++)
        {
            i = Net.NextPlace(i, tries, task.Uses.Length);
            ResourceUse use = task.Uses[i];
            Affine amount = use.Demand.IsConstant || (!use.Duration.IsConstant && Random.OneIn(2)) ? use.Duration : use.Demand;
            if (!amount.IsConstant && Net.ValueOf(amount) > 0) return Net.Propose(amount, Net.ValueOf(amount) - 1);
        }
        if (task.Disjunctions.Length > 0 && task.Disjunctions[Random.Below(task.Disjunctions.Length)].Escapes is [_, ..] escapes)
            return Net.ProposeFlip(escapes, toHold: true);
        if (task.Lags.Length == 0) return default;
        TimeLag link = task.Lags[Random.Below(task.Lags.Length)];
        return link.Guard.Variable != 0 && Net.Holds(link.Guard) ? Proposal.For(!link.Guard) : Net.ProposeShift(link.Terms, -1);
    }

    private void Overtake(int task, int blocker)
    {
        int from = RankOf(task), to = RankOf(blocker);
        if (from < to) Shift(from, Math.Max(0, from - (int)Random.Stride(Count)));
        else if (Random.OneIn(2)) Shift(from, to);
        else Shift(to, from);
    }

    private int RankOf(int task)
    {
        int rank = 0;
        while (schedule.TaskAt(rank) != task) rank++;
        Net.Charge(rank / 2);
        return rank;
    }

    private void Shift(int from, int to)
    {
        int task = schedule.TaskAt(from), step = Math.Sign(to - from);
        for (int rank = from; rank != to; rank += step) schedule.Put(schedule.TaskAt(rank + step), rank);
        if (step != 0) schedule.Put(task, to);
    }

    private void SortByKeys()
    {
        for (int i = 0; i < Count; i++) sorted[i] = i;
        Array.Sort(keys, sorted);
        Net.Charge(12L * Count);
        for (int rank = 0; rank < Count; rank++) schedule.Put(sorted[rank], rank);
    }
}
