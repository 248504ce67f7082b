using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// List scheduling: tasks are taken in order of priority, each after those it must wait for, and placed as early as they fit.
/// What is placed too late for its domain is put back to its last value, and the lateness is the violation.
/// </summary>
internal sealed class ListSchedule : Invariant
{
    public const int Nobody = -1;

    private const double MeanWeight = 0.6;
    private const long Unplaced = long.MinValue, Waiting = long.MinValue + 1;

    private readonly ScheduledTask[] tasks;
    private readonly ScheduledResource[] resources;
    private readonly ResourceProfile[] profiles;
    private readonly int[] inputs;
    private readonly long[] times;
    private readonly (int Task, int Link)[] path;
    private readonly int order, blockers, culprit, meanStart;
    private readonly double unit;
    private double lateness;

    public ListSchedule(Network network, ScheduledTask[] tasks, ScheduledResource[] resources) : base(network)
    {
        (this.tasks, this.resources) = (tasks, resources);
        profiles = Array.ConvertAll(resources, resource => new ResourceProfile(resource.TaskCount));
        (times, path) = (new long[tasks.Length], new (int, int)[tasks.Length]);
        (order, blockers) = (network.NewCells(tasks.Length), network.NewCells(tasks.Length));
        (culprit, meanStart) = (network.NewCells(1), network.NewCells(1));
        for (int i = 0; i < tasks.Length; i++) network.Preset(order + i, i);
        foreach (ScheduledTask task in tasks) network.DefineOrWatch(task.Variable, this, mayDefine: true);
        inputs = [.. Inputs().Distinct().Where(variable => variable != 0)];
        foreach (int variable in inputs.Concat(tasks.Select(task => task.Floor))) network.Watch(variable, this);
        unit = Math.Max(1, tasks.Average(task => (double)(network.Max(task.Variable) - network.Min(task.Variable))) / tasks.Length);
    }

    public ReadOnlySpan<ScheduledTask> Tasks => tasks;

    public int TaskAt(int rank) => (int)Net[order + rank];

    public void Put(int task, int rank)
    {
        if (TaskAt(rank) != task) Net.Write(order + rank, task);
        Net.Wake(this);
    }

    /// <summary>The task that kept this one from being earlier.</summary>
    public int BlockerOf(int task) => (int)Net[blockers + task];

    public long TotalOf(Addend[] terms)
    {
        long total = 0;
        foreach (Addend term in terms) total += term.Factor * Net.ValueOf(term.Side);
        return total;
    }

    public override double Update()
    {
        lateness = 0;
        Array.Fill(times, Unplaced);
        for (int i = 0; i < profiles.Length; i++) Open(profiles[i], resources[i]);
        for (int rank = 0; rank < tasks.Length; rank++)
            if (times[TaskAt(rank)] == Unplaced) PlaceAfterEarlier(TaskAt(rank));
        foreach (ResourceProfile profile in profiles) Net.Charge(profile.Visits);

        double total = 0;
        for (int i = 0; i < tasks.Length; i++)
        {
            Net.Follow(tasks[i].Variable, times[i]);
            if (Net[tasks[i].Variable] != times[i]) Blame(i, 1);
            total += times[i];
        }

        // Most moves leave a makespan as it is, and then earlier is better.
        Net.AddGuidance(MeanWeight * (total / tasks.Length - BitConverter.Int64BitsToDouble(Net[meanStart])));
        Net.Write(meanStart, BitConverter.DoubleToInt64Bits(total / tasks.Length));
        return Steps(lateness, unit);
    }

    public override Proposal ProposeRepair()
    {
        if (Net[culprit] == Nobody || Random.OneIn(4))
            return inputs.Length == 0 ? default : Net.ProposeOtherValue(inputs[Random.Below(inputs.Length)]);
        int variable = tasks[Net[culprit]].Variable;
        return new(variable, Net[variable] - 1);
    }

    private IEnumerable<int> Inputs() =>
    [
        .. tasks.SelectMany(task => task.Lags).SelectMany(link => link.Terms.Select(term => term.Variable).Append(link.Guard.Variable)),
        .. tasks.SelectMany(task => task.Disjunctions).SelectMany(disjunction => disjunction.Terms, (_, term) => term.Variable),
        .. tasks.SelectMany(task => task.Disjunctions).SelectMany(disjunction => disjunction.Escapes, (_, atom) => atom.Variable),
        .. tasks.SelectMany(task => task.Uses).SelectMany(use => new[] { use.Duration.Variable, use.Demand.Variable }),
        .. resources.SelectMany(resource => resource.Fixed)
            .SelectMany(task => new[] { task.Start, task.Duration, task.Demand }, (_, x) => x.Variable),
        .. resources.Select(resource => resource.Capacity.Variable),
    ];

    private void Blame(int task, double amount)
    {
        if (lateness == 0 || Random.OneIn(3)) Net.Write(culprit, task);
        lateness += amount;
    }

    private void Open(ResourceProfile profile, ScheduledResource resource)
    {
        profile.Clear(Net.ValueOf(resource.Capacity));
        foreach (Activity task in resource.Fixed)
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
            var (task, next) = path[depth];
            TimeLag[] links = tasks[task].Lags;
            while (next < links.Length && !MustGoFirst(links[next])) next++;
            if (next == links.Length)
            {
                PlaceOne(task);
                depth--;
                continue;
            }
            path[depth++].Link = next + 1;
            (path[depth], times[links[next].Earlier]) = ((links[next].Earlier, 0), Waiting);
        }
    }

    private bool MustGoFirst(in TimeLag link) => link.Earlier != Nobody && times[link.Earlier] == Unplaced && Net.Holds(link.Guard);

    private void PlaceOne(int index)
    {
        ScheduledTask task = tasks[index];
        var (time, blocker) = Released(index, task);
        long last = Net.Max(task.Variable);
        if (time <= last) (time, blocker) = Fitted(task, time, blocker);
        if (time > last) Blame(index, time - last);
        times[index] = time = Math.Min(time, last);
        if (BlockerOf(index) != blocker) Net.Write(blockers + index, blocker);
        foreach (ref readonly ResourceUse use in task.Uses.AsSpan())
        {
            long duration = Net.ValueOf(use.Duration), demand = Net.ValueOf(use.Demand);
            if (duration > 0 && demand > 0 && !profiles[use.Resource].Add(index, time + use.Offset, duration, demand)) Blame(index, unit);
        }
        Net.Charge(6 + 2 * task.Lags.Length + task.Disjunctions.Length / 2 + 2 * task.Uses.Length);
    }

    private (long Time, int Blocker) Released(int index, ScheduledTask task)
    {
        var (time, blocker) = (Net[task.Floor], Nobody);
        foreach (ref readonly TimeLag link in task.Lags.AsSpan())
        {
            if (!Net.Holds(link.Guard)) continue;
            long earlier = link.Earlier == Nobody ? 0 : times[link.Earlier];
            if (earlier == Waiting) Blame(index, unit);
            else if (earlier + link.Lag + TotalOf(link.Terms) is var bound && bound > time) (time, blocker) = (bound, link.Earlier);
        }
        foreach (ref readonly Disjunction disjunction in task.Disjunctions.AsSpan())
        {
            if (times[disjunction.Other] <= Waiting) continue;
            long bound = times[disjunction.Other] + disjunction.Gap + TotalOf(disjunction.Terms);
            if (bound > time && !IsExcused(disjunction)) (time, blocker) = (bound, disjunction.Other);
        }
        return (time, blocker);
    }

    private bool IsExcused(in Disjunction disjunction)
    {
        foreach (Atom escape in disjunction.Escapes)
            if (Net.Holds(escape)) return true;
        return false;
    }

    // Goes round the resources and the domain until none of them objects.
    private (long Time, int Blocker) Fitted(ScheduledTask task, long time, int blocker)
    {
        ResourceUse[] uses = task.Uses;
        for (int i = 0, content = 0; content <= uses.Length && time <= Net.Max(task.Variable); i = i == uses.Length ? 0 : i + 1)
        {
            var (fit, ender) = i < uses.Length ? Fit(uses[i], time) : (Net.Nearest(task.Variable, time, upwards: true), blocker);
            content = fit > time ? 1 : content + 1;
            if (fit > time) (time, blocker) = (fit, ender);
        }
        return (time, blocker);
    }

    private (long Time, int Blocker) Fit(in ResourceUse use, long time)
    {
        long duration = Net.ValueOf(use.Duration), demand = Net.ValueOf(use.Demand);
        if (duration <= 0 || demand <= 0 || demand > profiles[use.Resource].Capacity) return (time, Nobody);
        var (start, blocker) = profiles[use.Resource].Fit(time + use.Offset, duration, demand, resources[use.Resource].Fixed.Length > 0);
        return (start - use.Offset, blocker);
    }
}
