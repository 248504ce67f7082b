using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>
/// A level that starts at 0, and that events change at their times, never passes the capacity. A lower limit is the same with all
/// signs turned. The level is checked at every time if the horizon is short, and else at each event that can raise it.
/// </summary>
internal sealed class Reservoir(List<(IntView Time, IntView Change)> events, IntView capacity) : CoreConstraint, IStated
{
    // Checking each time needs no literal for the order of two events, and is preferred up to this many times for each event.
    private const double TimesPerEvent = 4;

    public override Stage Stage => Stage.Words;

    public override bool IsCostly => true;

    public bool CanBeStated => events.Sum(each => (double)each.Change.Bounds.Magnitude) + capacity.Bounds.Magnitude < 1L << 58
        && events.TrueForAll(each => each.Time.Bounds.Magnitude < 1L << 58);

    private double Horizon => events.Count == 0 ? 0 : (double)events.Max(each => each.Time.Max) - events.Min(each => each.Time.Min);

    private bool SuitsEachTime => Horizon <= TimesPerEvent * events.Count;

    public static void Post(Store store, IntView[] times, IntView[] changes, IntView min, IntView max)
    {
        PostAtMost(store, times, changes, max);
        PostAtMost(store, times, Array.ConvertAll(changes, change => -change), -min);
    }

    public override Cost Foresee(Store store)
    {
        double sum = events.Count * Math.Min(events.Sum(each => (double)each.Change.Bounds.Magnitude), 400);
        if (SuitsEachTime) return new(Horizon * sum, Horizon * 30 * events.Count);
        return ComparisonLiterals.EstimatePairs([.. events.Select(each => each.Time)]) + new Cost(sum * events.Count, 30 * sum);
    }

    public override void Watch(Store store) => Store.Watch(this, [capacity, .. events.Select(each => each.Change)]);

    public override Outcome Simplify(Store store)
    {
        if (events.RemoveAll(static each => each.Change is { Min: 0, Max: 0 }) > 0)
            store.Log.Fired(Rule.CumulativeIdle, "drops events that change nothing");
        Int128 highest = 0;
        foreach (var (_, change) in events) highest += Math.Max(change.Max, 0);
        return highest <= capacity.Min ? store.Drop(Rule.CumulativeCapacity) : Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        IntView[] rising = [.. events.Where(each => each.Change.Max > 0).Select(each => each.Time)];
        if (rising is []) return Outcome.Done;
        bool checksEachTime = SuitsEachTime && store.Options.Integers != IntegerEncoding.Binary;
        store.Budget.ExpectConstraints((checksEachTime ? Horizon : 2.0 * rising.Length) * events.Count);
        if (!checksEachTime)
        {
            foreach (IntView now in rising) PostLevel(store, time => store.IsAtMost(time, now, 0, Direction.Both));
            return Outcome.Done;
        }
        foreach (var (time, _) in events) store.PreferOrder(time);
        for (long now = rising.Min(time => time.Min), last = rising.Max(time => time.Max); now <= last; now++)
            PostLevel(store, time => store.AtMost(time, now));
        return Outcome.Done;
    }

    public void State(StatementSink sink) => sink.Add(new ReservoirStatement(
        [.. events.Select(each => new LevelEvent(sink.AffineOf(each.Time), sink.AffineOf(each.Change)))], sink.AffineOf(capacity)));

    private static void PostAtMost(Store store, IntView[] times, IntView[] changes, IntView capacity)
    {
        store.Restrict(capacity, 0, long.MaxValue, Rule.None);
        store.Post(new Reservoir([.. times.Zip(changes)], capacity));

        // Implied, but it needs no times, so the relaxation can have it.
        LinearSum last = changes.Aggregate(new LinearSum(), (sum, change) => sum.Add(1, change));
        store.Post(new Linear(Literal.True, last.Add(-1, capacity), -LinearSum.Infinity, 0));
    }

    private void PostLevel(Store store, Func<IntView, Literal> hasCome)
    {
        var level = new LinearSum();
        foreach (var (time, change) in events) Element.AddIf(store, level, hasCome(time), change);
        store.Post(new Linear(Literal.True, level.Add(-1, capacity), -LinearSum.Infinity, 0));
    }
}
