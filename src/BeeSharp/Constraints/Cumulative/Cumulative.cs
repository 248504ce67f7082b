using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// The running tasks never demand more than the capacity; no duration, demand or capacity is negative. The load is checked at every
/// time if the horizon is short, and else at the start of every task (Schutt, Feydy, Stuckey and Wallace).
/// </summary>
internal sealed class Cumulative(List<Cumulative.TaskView> jobs, IntView capacity) : CoreConstraint
{
    // Checking each time propagates better, and is preferred up to this many clauses, or as many for each pair of jobs.
    private const double MaxClauses = 500_000, ClausesPerPair = 100;

    public override Stage Stage => Stage.Words;

    public override bool IsCostly => true;

    public override bool CanBeStated => IsModest(jobs.Select(job => (job.Start, job.Duration, job.Demand)), capacity);

    public static void Post(Store store, CumulativeNode node, Func<IntExpr[], IntView[]> lower)
    {
        var (starts, durations, demands) = (lower(node.Starts), lower(node.Durations), lower(node.Demands));
        IntView capacity = lower([node.Capacity])[0];
        foreach (IntView amount in durations.Concat(demands).Append(capacity)) store.Restrict(amount, 0, long.MaxValue, Rule.None);

        var jobs = new List<TaskView>(starts.Length);
        foreach (var (i, (start, duration, demand)) in starts.Zip(durations, demands).Index())
        {
            if (start.Max + duration.Max > Domain.Limit)
                throw LimitException.OutOfRange($"the end of the task that starts at '{node.Starts[i]}'");
            IntView end = duration.IsFixed ? start + duration.Min : store.NewInt(start.Min + duration.Min, start.Max + duration.Max);
            if (!duration.IsFixed) store.Post(Linear.Zero(Literal.True, LinearSum.Difference(end, start).Add(-1, duration)));
            jobs.Add(new(start, duration, end, demand));
        }
        store.Post(new Cumulative(jobs, capacity));
    }

    /// <summary>Whether all amounts times all times stay far from overflow, as a <see cref="CumulativeStatement"/> promises.</summary>
    public static bool IsModest(IEnumerable<(IntView Start, IntView Duration, IntView Demand)> tasks, IntView capacity)
    {
        Int128 time = 1, amount = capacity.Max + 1;
        foreach (var (start, duration, demand) in tasks)
        {
            time += start.Bounds.Magnitude + (Int128)duration.Max;
            amount = Int128.Max(amount, demand.Max);
        }
        return time < (1L << 58) / amount;
    }

    public override Cost Foresee(Store store)
    {
        Cost pairs = ComparisonLiterals.EstimatePairs([.. jobs.Select(job => job.Start)]);
        return new(Math.Min(ClausesForEachTime(), 2 * pairs.Unary), 4 * pairs.Binary);
    }

    public override void Watch(Store store)
    {
        Store.Watch(this, capacity);
        foreach (TaskView job in jobs) Store.Watch(this, job.Start, job.Duration, job.Demand);
    }

    public override Outcome Simplify(Store store)
    {
        if (jobs.RemoveAll(static job => job.Duration.Max == 0 || job.Demand.Max == 0) > 0)
            store.Log.Fired(Rule.CumulativeIdle, "drops tasks that use nothing");
        Int128 total = 0;
        foreach (TaskView job in jobs)
        {
            total += job.Demand.Max;
            if (job.Demand.Min > capacity.Max) store.Restrict(job.Duration, 0, 0, Rule.CumulativeCapacity);
            if (job.Duration.Min == 0) continue;
            store.Restrict(job.Demand, 0, capacity.Max, Rule.CumulativeCapacity);
            store.Restrict(capacity, job.Demand.Min, long.MaxValue, Rule.CumulativeCapacity);
        }
        if (total <= capacity.Min) return store.Drop(Rule.CumulativeCapacity);

        KeepClearOfCompulsoryParts(store);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        double pairs = (double)jobs.Count * jobs.Count;
        double affordable = Math.Clamp(MaxClauses, ClausesPerPair * pairs, 20 * ClausesPerPair * pairs);
        if (store.Options.Integers != IntegerEncoding.Binary && ClausesForEachTime() <= affordable) CheckEachTime(store);
        else CheckEachStart(store);
        return Outcome.Done;
    }

    public override void State(StatementSink sink) => sink.Add(new CumulativeStatement(
        [.. jobs.Select(job => new Activity(sink.AffineOf(job.Start), sink.AffineOf(job.Duration), sink.AffineOf(job.Demand)))],
        sink.AffineOf(capacity)));

    // A job surely runs from its latest start to its earliest end, and keeps out of that time any job that does not fit beside it.
    // A sweep over time meets only the pairs that overlap, and of the jobs only those that are too large beside some other.
    private void KeepClearOfCompulsoryParts(Store store)
    {
        long room = capacity.Max - jobs.Max(job => job.Demand.Min);
        TaskView[] large = [.. jobs.Where(job => job.Duration.Min > 0 && job.Demand.Min > room)];
        var waiting = new Queue<TaskView>(large.OrderBy(job => job.Start.Min));
        List<TaskView> near = [];
        foreach (var (sure, from, until) in large.Select(job => (job, job.Start.Max, job.End.Min)).OrderBy(part => part.Max).ToArray())
        {
            if (from >= until) continue;
            while (waiting.TryPeek(out TaskView? next) && next.Start.Min < until) near.Add(waiting.Dequeue());
            near.RemoveAll(other => other.Start.Max + other.Duration.Min <= from);
            foreach (TaskView other in store.Budget.Each(near))
            {
                if (other != sure && sure.Demand.Min + other.Demand.Min > capacity.Max)
                    store.Remove(other.Start, from - other.Duration.Min + 1, until - 1, Rule.CumulativeTimetable);
            }
        }
    }

    private double ClausesForEachTime()
    {
        double jobTimes = jobs.Sum(job => (double)job.End.Max - job.Start.Min);
        bool amountsAreFixed = capacity.IsFixed && jobs.TrueForAll(job => job.Demand.IsFixed);
        return jobTimes * (2 + Math.Min(capacity.Max, 100)) * (amountsAreFixed ? 1 : 4);
    }

    private void CheckEachTime(Store store)
    {
        var loads = new SortedDictionary<long, LinearSum>();
        foreach (TaskView job in jobs)
        {
            store.PreferOrder(job.Start);
            store.PreferOrder(job.End);
            for (long time = job.Start.Min; time < job.End.Max; time++)
            {
                if (!loads.TryGetValue(time, out LinearSum? load)) loads[time] = load = new();
                AddDemand(store, load, job, store.AtMost(job.Start, time), store.AtLeast(job.End, time + 1));
            }
        }
        foreach (LinearSum load in loads.Values) PostFits(store, load);
    }

    private void CheckEachStart(Store store)
    {
        store.Budget.ExpectConstraints(3.0 * jobs.Count * jobs.Count);
        for (int i = 0; i < jobs.Count; i++)
        {
            TaskView job = jobs[i];
            var load = new LinearSum();
            Literal lasts = store.AtLeast(job.Duration, 1);
            AddDemand(store, load, job, lasts);
            for (int j = 0; j < jobs.Count; j++)
            {
                TaskView other = jobs[j];
                if (j == i) continue;
                if (job.Demand.Min + other.Demand.Min <= capacity.Max)
                {
                    AddDemand(store, load, other, store.IsAtMost(other.Start, job.Start, 0, Direction.Both), !Precedes(store, other, job));
                }
                else if (j < i)
                {
                    Literal isIdle = store.AtMost(other.Duration, 0);
                    store.Post(Conjunction.Clause(!lasts, isIdle, Precedes(store, job, other), Precedes(store, other, job)));
                }
            }
            PostFits(store, load);
        }
    }

    private static Literal Precedes(Store store, TaskView first, TaskView second) =>
        store.IsAtMost(first.End, second.Start, 0, Direction.Both);

    // One direction would do. But the search starts from the last solution's phases, and loads that were overstated there mislead it badly.
    private static void AddDemand(Store store, LinearSum load, TaskView job, params Literal[] conditions)
    {
        Literal runs = Conjunction.All(store, Direction.Both, conditions);
        if (job.Demand.IsFixed)
        {
            load.Add(job.Demand.Min, store.IntOf(runs));
            return;
        }
        IntView used = store.NewInt(0, job.Demand.Max);
        store.Post(new Element(store.IntOf(runs), [0, job.Demand], used));
        load.Add(1, used);
    }

    private void PostFits(Store store, LinearSum load) =>
        store.Post(new Linear(Literal.True, load.Add(-1, capacity), -LinearSum.Infinity, 0));

    public sealed class TaskView(IntView start, IntView duration, IntView end, IntView demand)
    {
        public IntView Start => start;

        public IntView Duration => duration;

        public IntView End => end;

        public IntView Demand => demand;
    }
}
