using System.Runtime.CompilerServices;
using BeeSharp.Statements;

namespace BeeSharp.Propagation;

/// <summary>Which propagators wake when a bound rises, and which are waiting to run.</summary>
internal sealed class Watchers(Trail trail, List<Propagator> propagators)
{
    private readonly SideLists<Sleeper> sleepers = new();
    private readonly SideLists<Share> gauges = new();
    private readonly Queue<int>[] queues = [[], [], []];

    public void OnTrue(Atom atom, Propagator propagator)
    {
        if (!trail.IsTrue(atom)) sleepers.Add(atom.Side, new(propagator, atom.Value, atom.Value));
    }

    public void OnMin(Affine x, Propagator propagator)
    {
        if (!trail.IsFixed(x.Variable)) sleepers.Add(x.Side, new(propagator, long.MinValue, long.MaxValue));
    }

    public void OnBounds(Affine x, Propagator propagator)
    {
        OnMin(x, propagator);
        OnMin(-x, propagator);
    }

    /// <summary>
    /// Keeps the bound minus the least value of the terms up to date, and wakes the propagator while that is below the alarm.
    /// </summary>
    public Gauge NewGauge(Addend[] terms, long bound, long alarm, Propagator propagator)
    {
        var gauge = new Gauge(propagator, alarm) { Room = bound };
        foreach (Addend term in terms)
        {
            // Events since the last commit are yet to be announced.
            gauge.Room -= term.Factor * trail.RootLower(term.Side);
            gauges.Add(term.Side, new(gauge, term.Factor));
        }
        return gauge;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(Propagator propagator)
    {
        if (!propagator.IsQueued) Enqueue(propagator);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Announce(in Event change)
    {
        Span<Sleeper> woken = sleepers[change.Side];
        Span<Share> moved = gauges[change.Side];
        foreach (ref Sleeper sleeper in woken)
            if (change.Old < sleeper.Last && sleeper.First <= change.New) Wake(sleeper.Propagator);
        foreach (var (gauge, factor) in moved)
        {
            gauge.Room = unchecked(gauge.Room - factor * (change.New - change.Old));
            if (gauge.Room < gauge.Alarm) Wake(gauge.Owner);
        }
        trail.Charge(unchecked(woken.Length + 3 * moved.Length));
    }

    /// <summary>Takes back an event that was announced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Retract(in Event change)
    {
        foreach (var (gauge, factor) in gauges[change.Side]) gauge.Room = unchecked(gauge.Room + factor * (change.New - change.Old));
    }

    public Propagator? Next()
    {
        foreach (Queue<int> queue in queues)
        {
            if (!queue.TryDequeue(out int id)) continue;
            Propagator propagator = propagators[id];
            propagator.IsQueued = false;
            return propagator;
        }
        return null;
    }

    public void Clear()
    {
        while (Next() is not null) continue;
    }

    private void Enqueue(Propagator propagator)
    {
        propagator.IsQueued = true;
        queues[(int)propagator.Priority].Enqueue(propagator.Id);
    }

    /// <summary>It wakes when a bound passes a value from the first to the last.</summary>
    private readonly record struct Sleeper(Propagator Propagator, long First, long Last);

    private readonly record struct Share(Gauge Gauge, long Factor);
}

/// <summary>How far a sum can still rise. Whoever makes one sees to it that this cannot overflow.</summary>
internal sealed class Gauge(Propagator owner, long alarm)
{
    public Propagator Owner => owner;

    public long Alarm => alarm;

    public long Room { get; set; }
}
