using System.Runtime.CompilerServices;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Which propagators wake when a bound rises, and which are waiting to run.</summary>
internal sealed class Watchers(Trail trail, List<Propagator> propagators)
{
    private readonly SideLists<Subscription> subscriptions = new();
    private readonly SideLists<Contribution> counters = new();
    private readonly Queue<int>[] queues = [[], [], []];

    public void OnTrue(Atom atom, Propagator propagator)
    {
        if (!trail.IsTrue(atom)) subscriptions.Add(atom.Side, new(propagator, atom.Value, atom.Value));
    }

    public void OnMin(Affine x, Propagator propagator)
    {
        if (!trail.IsFixed(x.Variable)) subscriptions.Add(x.Side, new(propagator, long.MinValue, long.MaxValue));
    }

    public void OnBounds(Affine x, Propagator propagator)
    {
        OnMin(x, propagator);
        OnMin(-x, propagator);
    }

    /// <summary>
    /// Keeps the bound minus the least value of the terms up to date, and wakes the propagator while that is below the alarm.
    /// </summary>
    public SlackCounter NewSlackCounter(Addend[] terms, long bound, long alarm, Propagator propagator)
    {
        var counter = new SlackCounter(propagator, alarm) { Slack = bound };
        foreach (Addend term in terms)
        {
            // Events since the last commit are yet to be announced.
            counter.Slack -= term.Factor * trail.RootLower(term.Side);
            counters.Add(term.Side, new(counter, term.Factor));
        }
        return counter;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(Propagator propagator)
    {
        if (!propagator.IsQueued) Enqueue(propagator);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Announce(in Event change)
    {
        Span<Subscription> woken = subscriptions[change.Side];
        Span<Contribution> moved = counters[change.Side];
        foreach (ref Subscription subscription in woken)
            if (change.Old < subscription.Last && subscription.First <= change.New) Wake(subscription.Propagator);
        foreach (var (counter, factor) in moved)
        {
            counter.Slack = unchecked(counter.Slack - factor * (change.New - change.Old));
            if (counter.Slack < counter.Alarm) Wake(counter.Owner);
        }
        trail.Charge(unchecked(woken.Length + 3 * moved.Length));
    }

    /// <summary>Takes back an event that was announced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Retract(in Event change)
    {
        foreach (var (counter, factor) in counters[change.Side])
            counter.Slack = unchecked(counter.Slack + factor * (change.New - change.Old));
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
    private readonly record struct Subscription(Propagator Propagator, long First, long Last);

    private readonly record struct Contribution(SlackCounter Counter, long Factor);
}

/// <summary>How far a sum can still rise. Whoever makes one sees to it that this cannot overflow.</summary>
internal sealed class SlackCounter(Propagator owner, long alarm)
{
    public Propagator Owner => owner;

    public long Alarm => alarm;

    public long Slack { get; set; }
}
