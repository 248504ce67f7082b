using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>A resource whose tasks no schedule places. Its violation is the energy above the capacity, found by a sweep.</summary>
internal sealed class CumulativeInvariant : Invariant
{
    private readonly Activity[] tasks;
    private readonly Affine capacity;
    private readonly long[] times, changes;

    public CumulativeInvariant(Network network, CumulativeStatement resource) : base(network)
    {
        (tasks, capacity) = (resource.Tasks, resource.Capacity);
        (times, changes) = (new long[2 * tasks.Length], new long[2 * tasks.Length]);
        foreach (int variable in resource.Variables().Distinct()) network.Watch(variable, this);
    }

    public override double Update() => Sweep().Violation;

    public override Proposal ProposeRepair()
    {
        var (_, from, to) = Sweep();
        for (int tries = 0, i = 0; tries < 2 * tasks.Length; tries++)
        {
            i = Net.NextPlace(i, tries, tasks.Length);
            var (start, duration, demand) = tasks[i];
            if (Net.ValueOf(start) > from || Net.ValueOf(start) + Net.ValueOf(duration) <= from) continue;
            return Random.Below(6) switch
            {
                0 when !capacity.IsConstant => Net.Propose(capacity, Net.ValueOf(capacity) + 1),
                1 when !demand.IsConstant => Net.Propose(demand, Net.ValueOf(demand) - 1),
                2 when !duration.IsConstant => Net.Propose(duration, from - Net.ValueOf(start)),
                3 => Net.Propose(start, from - Net.ValueOf(duration)),
                _ => Net.Propose(start, to),
            };
        }
        return default;
    }

    /// <summary>The violation, and the first stretch of time that is overloaded.</summary>
    private (double Violation, long From, long To) Sweep()
    {
        double energy = 0, excess = 0;
        for (int i = 0; i < tasks.Length; i++)
        {
            long start = Net.ValueOf(tasks[i].Start), duration = Net.ValueOf(tasks[i].Duration), demand = Net.ValueOf(tasks[i].Demand);
            (times[2 * i], times[2 * i + 1], changes[2 * i], changes[2 * i + 1]) = (start, start + duration, demand, -demand);
            energy += (double)duration * demand;
        }
        Array.Sort(times, changes);
        Net.Charge(20L * times.Length);

        long load = -Net.ValueOf(capacity), from = 0, to = 0;
        for (int i = 0; i + 1 < times.Length; i++)
        {
            load += changes[i];
            if (load <= 0 || times[i] == times[i + 1]) continue;
            if (excess == 0) (from, to) = (times[i], times[i + 1]);
            excess += (double)load * (times[i + 1] - times[i]);
        }
        return (Steps(excess, Math.Max(1, energy / Math.Max(1, tasks.Length))), from, to);
    }
}
