using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Scheduling;

/// <summary>
/// List scheduling: chores are taken in order of priority, each after those it must wait for, and placed as early as they fit.
/// What is placed too late for its domain is put back to its last value, and the lateness is the violation.
/// </summary>
internal sealed class Schedule : Rule
{
    public const int Nobody = -1;

    private const double MeanWeight = 0.6;
    private const long Unplaced = long.MinValue, Waiting = long.MinValue + 1;

    private readonly Chore[] chores;
    private readonly Facility[] facilities;
    private readonly Profile[] profiles;
    private readonly int[] inputs;
    private readonly long[] times;
    private readonly (int Chore, int Link)[] path;
    private readonly int order, blockers, culprit, lean;
    private readonly double unit;
    private double lateness;

    public Schedule(Network network, Chore[] chores, Facility[] facilities) : base(network)
    {
        (this.chores, this.facilities) = (chores, facilities);
        profiles = Array.ConvertAll(facilities, facility => new Profile(facility.TaskCount));
        (times, path) = (new long[chores.Length], new (int, int)[chores.Length]);
        (order, blockers) = (network.NewCells(chores.Length), network.NewCells(chores.Length));
        (culprit, lean) = (network.NewCells(1), network.NewCells(1));
        for (int i = 0; i < chores.Length; i++) network.Preset(order + i, i);
        foreach (Chore chore in chores) network.DefineOrWatch(chore.Variable, this, mayDefine: true);
        inputs = [.. Inputs().Distinct().Where(variable => variable != 0)];
        foreach (int variable in inputs.Concat(chores.Select(chore => chore.Floor))) network.Watch(variable, this);
        unit = Math.Max(1, chores.Average(chore => (double)(network.Max(chore.Variable) - network.Min(chore.Variable))) / chores.Length);
    }

    public ReadOnlySpan<Chore> Chores => chores;

    public int ChoreAt(int rank) => (int)Net[order + rank];

    public void Put(int chore, int rank)
    {
        if (ChoreAt(rank) != chore) Net.Write(order + rank, chore);
        Net.Wake(this);
    }

    /// <summary>The chore that kept this one from being earlier.</summary>
    public int BlockerOf(int chore) => (int)Net[blockers + chore];

    public long TotalOf(Addend[] terms)
    {
        long total = 0;
        foreach (Addend term in terms) total += term.Factor * Net.Side(term.Side);
        return total;
    }

    public override double Update()
    {
        lateness = 0;
        Array.Fill(times, Unplaced);
        for (int i = 0; i < profiles.Length; i++) Open(profiles[i], facilities[i]);
        for (int rank = 0; rank < chores.Length; rank++)
            if (times[ChoreAt(rank)] == Unplaced) PlaceAfterEarlier(ChoreAt(rank));
        foreach (Profile profile in profiles) Net.Charge(profile.Visits);

        double total = 0;
        for (int i = 0; i < chores.Length; i++)
        {
            Net.Follow(chores[i].Variable, times[i]);
            if (Net[chores[i].Variable] != times[i]) Blame(i, 1);
            total += times[i];
        }

        // Most moves leave a makespan as it is, and then earlier is better.
        Net.Lean(MeanWeight * (total / chores.Length - BitConverter.Int64BitsToDouble(Net[lean])));
        Net.Write(lean, BitConverter.DoubleToInt64Bits(total / chores.Length));
        return Steps(lateness, unit);
    }

    public override Wish Remedy()
    {
        if (Net[culprit] == Nobody || Dice.OneIn(4)) return inputs.Length == 0 ? default : Net.Elsewhere(inputs[Dice.Below(inputs.Length)]);
        int variable = chores[Net[culprit]].Variable;
        return new(variable, Net[variable] - 1);
    }

    private IEnumerable<int> Inputs() =>
    [
        .. chores.SelectMany(chore => chore.Links).SelectMany(link => link.Terms.Select(term => term.Variable).Append(link.Guard.Variable)),
        .. chores.SelectMany(chore => chore.Rivals).SelectMany(rival => rival.Terms, (_, term) => term.Variable),
        .. chores.SelectMany(chore => chore.Rivals).SelectMany(rival => rival.Excuses, (_, atom) => atom.Variable),
        .. chores.SelectMany(chore => chore.Uses).SelectMany(use => new[] { use.Duration.Variable, use.Demand.Variable }),
        .. facilities.SelectMany(facility => facility.Fixed)
            .SelectMany(task => new[] { task.Start, task.Duration, task.Demand }, (_, x) => x.Variable),
        .. facilities.Select(facility => facility.Capacity.Variable),
    ];

    private void Blame(int chore, double amount)
    {
        if (lateness == 0 || Dice.OneIn(3)) Net.Write(culprit, chore);
        lateness += amount;
    }

    private void Open(Profile profile, Facility facility)
    {
        profile.Clear(Net.ValueOf(facility.Capacity));
        foreach (Activity task in facility.Fixed)
        {
            long start = Net.ValueOf(task.Start), duration = Net.ValueOf(task.Duration), demand = Net.ValueOf(task.Demand);
            if (duration > 0 && demand > 0 && !profile.Add(Nobody, start, duration, demand)) Blame(Nobody, unit);
        }
    }

    private void PlaceAfterEarlier(int first)
    {
        (path[0], times[first]) = ((first, 0), Waiting);
        for (int depth = 0; depth >= 0;)
        {
            var (chore, next) = path[depth];
            Link[] links = chores[chore].Links;
            while (next < links.Length && !MustGoFirst(links[next])) next++;
            if (next == links.Length)
            {
                PlaceOne(chore);
                depth--;
                continue;
            }
            path[depth++].Link = next + 1;
            (path[depth], times[links[next].Earlier]) = ((links[next].Earlier, 0), Waiting);
        }
    }

    private bool MustGoFirst(in Link link) => link.Earlier != Nobody && times[link.Earlier] == Unplaced && Net.Holds(link.Guard);

    private void PlaceOne(int index)
    {
        Chore chore = chores[index];
        var (time, blocker) = Released(index, chore);
        long last = Net.Max(chore.Variable);
        if (time <= last) (time, blocker) = Fitted(chore, time, blocker);
        if (time > last) Blame(index, time - last);
        times[index] = time = Math.Min(time, last);
        if (BlockerOf(index) != blocker) Net.Write(blockers + index, blocker);
        foreach (ref readonly Use use in chore.Uses.AsSpan())
        {
            long duration = Net.ValueOf(use.Duration), demand = Net.ValueOf(use.Demand);
            if (duration > 0 && demand > 0 && !profiles[use.Resource].Add(index, time + use.Offset, duration, demand)) Blame(index, unit);
        }
        Net.Charge(6 + 2 * chore.Links.Length + chore.Rivals.Length / 2 + 2 * chore.Uses.Length);
    }

    private (long Time, int Blocker) Released(int index, Chore chore)
    {
        var (time, blocker) = (Net[chore.Floor], Nobody);
        foreach (ref readonly Link link in chore.Links.AsSpan())
        {
            if (!Net.Holds(link.Guard)) continue;
            long earlier = link.Earlier == Nobody ? 0 : times[link.Earlier];
            if (earlier == Waiting) Blame(index, unit);
            else if (earlier + link.Lag + TotalOf(link.Terms) is var bound && bound > time) (time, blocker) = (bound, link.Earlier);
        }
        foreach (ref readonly Rival rival in chore.Rivals.AsSpan())
        {
            if (times[rival.Other] <= Waiting) continue;
            long bound = times[rival.Other] + rival.Gap + TotalOf(rival.Terms);
            if (bound > time && !IsExcused(rival)) (time, blocker) = (bound, rival.Other);
        }
        return (time, blocker);
    }

    private bool IsExcused(in Rival rival)
    {
        foreach (Atom excuse in rival.Excuses)
            if (Net.Holds(excuse)) return true;
        return false;
    }

    // Goes round the resources and the domain until none of them objects.
    private (long Time, int Blocker) Fitted(Chore chore, long time, int blocker)
    {
        Use[] uses = chore.Uses;
        for (int i = 0, content = 0; content <= uses.Length && time <= Net.Max(chore.Variable); i = i == uses.Length ? 0 : i + 1)
        {
            var (fit, ender) = i < uses.Length ? Fit(uses[i], time) : (Net.Nearest(chore.Variable, time, upwards: true), blocker);
            content = fit > time ? 1 : content + 1;
            if (fit > time) (time, blocker) = (fit, ender);
        }
        return (time, blocker);
    }

    private (long Time, int Blocker) Fit(in Use use, long time)
    {
        long duration = Net.ValueOf(use.Duration), demand = Net.ValueOf(use.Demand);
        if (duration <= 0 || demand <= 0 || demand > profiles[use.Resource].Capacity) return (time, Nobody);
        var (start, blocker) = profiles[use.Resource].Fit(time + use.Offset, duration, demand, facilities[use.Resource].Fixed.Length > 0);
        return (start - use.Offset, blocker);
    }
}
