using BeeSharp.Statements;

namespace BeeSharp.Propagation;

/// <summary>Which propagators wake when a bound rises, and which are waiting to run.</summary>
internal sealed class Watchers(Trail trail)
{
    private readonly SideLists<Propagator> sleepers = new();
    private readonly SideLists<(Gauge Gauge, long Factor)> gauges = new();
    private readonly Queue<Propagator>[] queues = [[], [], []];

    public void OnTrue(Atom atom, Propagator propagator)
    {
        if (!trail.IsTrue(atom)) sleepers.Add(atom.Side, propagator);
    }

    public void OnMin(Affine x, Propagator propagator)
    {
        if (!trail.IsFixed(x.Variable)) sleepers.Add(x.Side, propagator);
    }

    public void OnBounds(Affine x, Propagator propagator)
    {
        OnMin(x, propagator);
        OnMin(-x, propagator);
    }

    /// <summary>Keeps the bound minus the least value of the terms up to date, and wakes the propagator while that is below the alarm.</summary>
    public Gauge NewGauge(Addend[] terms, long bound, long alarm, Propagator propagator)
    {
        var gauge = new Gauge(propagator, alarm) { Room = bound };
        foreach (Addend term in terms)
        {
            // Events since the last commit are yet to be announced.
            gauge.Room -= term.Factor * trail.RootLower(term.Side);
            gauges.Add(term.Side, (gauge, term.Factor));
        }
        return gauge;
    }

    public void Wake(Propagator propagator)
    {
        if (propagator.IsQueued) return;
        propagator.IsQueued = true;
        queues[(int)propagator.Priority].Enqueue(propagator);
    }

    public void Announce(in Event change)
    {
        Span<Propagator> woken = sleepers[change.Side];
        Span<(Gauge Gauge, long Factor)> moved = gauges[change.Side];
        foreach (Propagator propagator in woken) Wake(propagator);
        foreach (var (gauge, factor) in moved)
        {
            gauge.Room = unchecked(gauge.Room - factor * (change.New - change.Old));
            if (gauge.Room < gauge.Alarm) Wake(gauge.Owner);
        }
        trail.Spend(woken.Length + 3 * moved.Length);
    }

    /// <summary>Takes back an event that was announced.</summary>
    public void Retract(in Event change)
    {
        foreach (var (gauge, factor) in gauges[change.Side]) gauge.Room = unchecked(gauge.Room + factor * (change.New - change.Old));
    }

    public Propagator? Next()
    {
        foreach (Queue<Propagator> queue in queues)
        {
            if (!queue.TryDequeue(out Propagator? propagator)) continue;
            propagator.IsQueued = false;
            return propagator;
        }
        return null;
    }

    public void Clear()
    {
        foreach (Queue<Propagator> queue in queues)
            while (queue.TryDequeue(out Propagator? propagator)) propagator.IsQueued = false;
    }
}

/// <summary>How far a sum can still rise. Whoever makes one sees to it that this cannot overflow.</summary>
internal sealed class Gauge(Propagator owner, long alarm)
{
    public Propagator Owner => owner;

    public long Alarm => alarm;

    public long Room { get; set; }
}
