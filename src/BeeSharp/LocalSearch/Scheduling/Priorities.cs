using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Scheduling;

/// <summary>
/// The moves of a <see cref="Schedule"/>: a chore changes its place in the order, mostly on a chain of chores that block each other.
/// </summary>
internal sealed class Priorities : Structure
{
    private readonly Schedule schedule;
    private readonly int[] placeOf, sorted, chain;
    private readonly long[] keys;

    public Priorities(Network network, Schedule schedule, int[] placeOf) : base(network)
    {
        (this.schedule, this.placeOf) = (schedule, placeOf);
        (sorted, chain, keys) = (new int[Count], new int[Count], new long[Count]);
        for (int i = 0; i < Count; i++) placeOf[schedule.Chores[i].Variable] = i;
    }

    public override IEnumerable<int> Variables => schedule.Chores.ToArray().Select(chore => chore.Variable);

    private int Count => schedule.Chores.Length;

    // Whatever must start soonest goes first, for the sake of its own deadline or those of the chores that wait for it.
    public override void Start()
    {
        Net.Settle();
        for (int i = 0; i < Count; i++) keys[i] = Net.Max(schedule.Chores[i].Variable);
        foreach (int later in Enumerable.Range(0, Count).OrderByDescending(TimeOf))
        {
            foreach (Link link in schedule.Chores[later].Links.Where(link => link.Earlier != Schedule.Nobody && Net.Holds(link.Guard)))
            {
                long latest = Math.Max(-Domain.Limit, keys[later] - link.Lag - schedule.TotalOf(link.Terms));
                keys[link.Earlier] = Math.Min(keys[link.Earlier], latest);
            }
        }
        SortByKeys();
    }

    public override void Load(ReadOnlySpan<long> values)
    {
        for (int i = 0; i < Count; i++) keys[i] = values[schedule.Chores[i].Variable];
        SortByKeys();
    }

    public override double Shake(int variable, double allowance)
    {
        if (Count < 2) return 0;
        int chore = placeOf[variable], floor = schedule.Chores[chore].Floor;
        Net.Set(floor, Net.Min(floor));
        if (Dice.OneIn(16))
        {
            for (int i = 0; i < Count; i++) keys[i] = TimeOf(i);
            SortByKeys();
        }
        int from = RankOf(chore), step = (int)Dice.Stride(Count - 1);
        int to = Math.Clamp(Dice.OneIn(2) ? from + step : from - step, 0, Count - 1);
        if (Dice.OneIn(3))
        {
            schedule.Put(schedule.ChoreAt(to), from);
            schedule.Put(chore, to);
        }
        else Shift(from, to);
        return 0;
    }

    public override Wish Grant(Wish wish)
    {
        int chore = placeOf[wish.Variable], floor = schedule.Chores[chore].Floor;
        if (wish.Value > Net[wish.Variable]) return new(floor, wish.Value);

        int length = 0;
        for (int link = chore; link != Schedule.Nobody && length < Count; link = schedule.BlockerOf(link)) chain[length++] = link;
        Net.Charge(2L * length);
        for (int tries = 0; tries < 4; tries++)
        {
            int at = Dice.OneIn(4) ? 0 : Dice.Below(length);
            Chore picked = schedule.Chores[chain[at]];
            if (Net[picked.Floor] == Net[picked.Variable] && Net[picked.Floor] > Net.Min(picked.Floor))
                return new(picked.Floor, Net[picked.Floor] - (Net[wish.Variable] - wish.Value));
            if (Dice.OneIn(2) && Lighten(picked) is { IsNone: false } lighter) return lighter;
            if (at + 1 == length || WaitsFor(picked, chain[at + 1])) continue;
            Overtake(chain[at], chain[at + (Dice.OneIn(2) ? 1 : (int)Dice.Stride(length - 1 - at))]);
            break;
        }
        return default;
    }

    private long TimeOf(int chore) => Net[schedule.Chores[chore].Variable];

    private static bool WaitsFor(Chore chore, int earlier)
    {
        foreach (Link link in chore.Links)
            if (link.Earlier == earlier) return true;
        return false;
    }

    /// <summary>That the chore should need less: a shorter duration, another machine, or no link.</summary>
    private Wish Lighten(Chore chore)
    {
        for (int tries = 0, i = 0; tries < chore.Uses.Length; tries++)
        {
            i = Net.NextPlace(i, tries, chore.Uses.Length);
            Use use = chore.Uses[i];
            Affine amount = use.Demand.IsConstant || (!use.Duration.IsConstant && Dice.OneIn(2)) ? use.Duration : use.Demand;
            if (!amount.IsConstant && Net.ValueOf(amount) > 0) return Net.WishFor(amount, Net.ValueOf(amount) - 1);
        }
        if (chore.Rivals.Length > 0 && chore.Rivals[Dice.Below(chore.Rivals.Length)].Excuses is [_, ..] excuses)
            return Net.Turn(excuses, toHold: true);
        if (chore.Links.Length == 0) return default;
        Link link = chore.Links[Dice.Below(chore.Links.Length)];
        return link.Guard.Variable != 0 && Net.Holds(link.Guard) ? Wish.For(!link.Guard) : Net.Shift(link.Terms, -1);
    }

    private void Overtake(int chore, int blocker)
    {
        int from = RankOf(chore), to = RankOf(blocker);
        if (from < to) Shift(from, Math.Max(0, from - (int)Dice.Stride(Count)));
        else if (Dice.OneIn(2)) Shift(from, to);
        else Shift(to, from);
    }

    private int RankOf(int chore)
    {
        int rank = 0;
        while (schedule.ChoreAt(rank) != chore) rank++;
        Net.Charge(rank / 2);
        return rank;
    }

    private void Shift(int from, int to)
    {
        int chore = schedule.ChoreAt(from), step = Math.Sign(to - from);
        for (int rank = from; rank != to; rank += step) schedule.Put(schedule.ChoreAt(rank + step), rank);
        if (step != 0) schedule.Put(chore, to);
    }

    private void SortByKeys()
    {
        for (int i = 0; i < Count; i++) sorted[i] = i;
        Array.Sort(keys, sorted);
        Net.Charge(12L * Count);
        for (int rank = 0; rank < Count; rank++) schedule.Put(sorted[rank], rank);
    }
}
