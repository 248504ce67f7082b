using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The violation of a reservoir is the area between its level and the capacity, found by a sweep.</summary>
internal sealed class ReservoirInvariant : Invariant
{
    private readonly LevelEvent[] events;
    private readonly Affine capacity;
    private readonly long[] times, changes;

    public ReservoirInvariant(Network network, ReservoirStatement reservoir) : base(network)
    {
        (events, capacity) = reservoir;
        (times, changes) = (new long[events.Length], new long[events.Length]);
        foreach (int variable in reservoir.Variables().Distinct()) network.Watch(variable, this);
    }

    public override double Update() => Sweep().Violation;

    // A rise that has come is put off until the level falls, or a fall that has not is brought forward.
    public override Proposal ProposeRepair()
    {
        var (_, from, to) = Sweep();
        if (!capacity.IsConstant && Random.OneIn(6)) return Net.Propose(capacity, Net.ValueOf(capacity) + 1);
        for (int tries = 0, i = 0; tries < 2 * events.Length; tries++)
        {
            var (time, change) = events[i = Net.NextPlace(i, tries, events.Length)];
            bool hasCome = Net.ValueOf(time) <= from;
            if (hasCome && !change.IsConstant && (time.IsConstant || Random.OneIn(2))) return Net.Propose(change, Net.ValueOf(change) - 1);
            if (!time.IsConstant && (hasCome ? Net.ValueOf(change) > 0 : Net.ValueOf(change) < 0))
                return Net.Propose(time, hasCome ? to : from);
        }
        return default;
    }

    /// <summary>The violation, and the first stretch of time in which the level is too high.</summary>
    private (double Violation, long From, long To) Sweep()
    {
        double volume = 0, excess = 0;
        for (int i = 0; i < events.Length; i++)
        {
            (times[i], changes[i]) = (Net.ValueOf(events[i].Time), Net.ValueOf(events[i].Change));
            volume += Math.Abs(changes[i]);
        }
        Array.Sort(times, changes);
        Net.Charge(20L * times.Length);

        long over = -Net.ValueOf(capacity), from = 0, to = 0;
        for (int i = 0; i < times.Length; i++)
        {
            long next = i + 1 < times.Length ? times[i + 1] : times[i] + 1;
            if ((over += changes[i]) <= 0 || next == times[i]) continue;
            if (excess == 0) (from, to) = (times[i], next);
            excess += (double)over * (next - times[i]);
        }
        return (Steps(excess, Math.Max(1, volume / Math.Max(1, events.Length))), from, to);
    }
}
