using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// The running tasks never demand more than the capacity; no duration, demand or capacity is negative. The load is checked at every
/// time if the horizon is short, and else at the start of every task (Schutt, Feydy, Stuckey and Wallace).
/// </summary>
internal sealed class Cumulative(List<Cumulative.TaskView> tasks, IntView capacity) : CoreConstraint, IStated
{
    // Checking each time propagates better, and is preferred up to this many clauses, or as many for each pair of tasks.
    private const double MaxClauses = 500_000, ClausesPerPair = 100;

    public override Stage Stage => Stage.Words;

    public override bool IsCostly => true;

    public bool CanBeStated => IsModest(tasks.Select(task => (task.Start, task.Duration, task.Demand)), capacity);

    public static void Post(Store store, CumulativeNode node, Func<IntExpr[], IntView[]> lower)
    {
        var (starts, durations, demands) = (lower(node.Starts), lower(node.Durations), lower(node.Demands));
        IntView capacity = lower([node.Capacity])[0];
        foreach (IntView amount in durations.Concat(demands).Append(capacity)) store.Restrict(amount, 0, long.MaxValue, Rule.None);

        var tasks = new List<TaskView>(starts.Length);
        foreach (var (i, (start, duration, demand)) in starts.Zip(durations, demands).Index())
        {
            if (start.Max + duration.Max > Domain.Limit)
                throw LimitException.OutOfRange($"the end of the task that starts at '{node.Starts[i]}'");
            IntView end = duration.IsFixed ? start + duration.Min : store.NewInt(start.Min + duration.Min, start.Max + duration.Max);
            if (!duration.IsFixed) store.Post(Linear.Zero(Literal.True, LinearSum.Difference(end, start).Add(-1, duration)));
            tasks.Add(new(start, duration, end, demand));
        }
        store.Post(new Cumulative(tasks, capacity));
    }

    /// <summary>Whether all amounts times all times stay far from overflow, as an <see cref="IResource"/> promises.</summary>
    public static bool IsModest(IEnumerable<(IntView Start, IntView Duration, IntView Demand)> tasks, IntView capacity)
    {
        Int128 time = 1, amount = capacity.Max + 1;
        foreach (var (start, duration, demand) in tasks)
        {
            time += 1 + start.Bounds.Magnitude + (Int128)duration.Max;
            amount = Int128.Max(amount, demand.Max);
        }
        return time < (1L << 58) / amount;
    }

    public override Cost Foresee(Store store)
    {
        Cost pairs = ComparisonLiterals.EstimatePairs([.. tasks.Select(task => task.Start)]);
        return new(Math.Min(ClausesForEachTime(), 2 * pairs.Unary), 4 * pairs.Binary);
    }

    public override void Watch(Store store)
    {
        Store.Watch(this, capacity);
        foreach (TaskView task in tasks) Store.Watch(this, task.Start, task.Duration, task.Demand);
    }

    public override Outcome Simplify(Store store)
    {
        if (tasks.RemoveAll(static task => task.Duration.Max == 0 || task.Demand.Max == 0) > 0)
            store.Log.Fired(Rule.CumulativeIdle, "drops tasks that use nothing");
        Int128 total = 0;
        foreach (TaskView task in tasks)
        {
            total += task.Demand.Max;
            if (task.Demand.Min > capacity.Max) store.Restrict(task.Duration, 0, 0, Rule.CumulativeCapacity);
            if (task.Duration.Min == 0) continue;
            store.Restrict(task.Demand, 0, capacity.Max, Rule.CumulativeCapacity);
            store.Restrict(capacity, task.Demand.Min, long.MaxValue, Rule.CumulativeCapacity);
        }
        if (total <= capacity.Min) return store.Drop(Rule.CumulativeCapacity);

        KeepClearOfCompulsoryParts(store);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        double pairs = (double)tasks.Count * tasks.Count;
        double affordable = Math.Clamp(MaxClauses, ClausesPerPair * pairs, 20 * ClausesPerPair * pairs);
        if (store.Options.Integers != IntegerEncoding.Binary && ClausesForEachTime() <= affordable) CheckEachTime(store);
        else CheckEachStart(store);
        return Outcome.Done;
    }

    public void State(StatementSink sink) => sink.Add(new CumulativeStatement(
        [.. tasks.Select(task => new Activity(sink.AffineOf(task.Start), sink.AffineOf(task.Duration), sink.AffineOf(task.Demand)))],
        sink.AffineOf(capacity)));

    // A task surely runs from its latest start to its earliest end, and keeps out of that time any task that does not fit beside it.
    // A sweep over time meets only the pairs that overlap, and of the tasks only those that are too large beside some other.
    private void KeepClearOfCompulsoryParts(Store store)
    {
        long room = capacity.Max - tasks.Max(task => task.Demand.Min);
        TaskView[] large = [.. tasks.Where(task => task.Duration.Min > 0 && task.Demand.Min > room)];
        var waiting = new Queue<TaskView>(large.OrderBy(task => task.Start.Min));
        List<TaskView> near = [];
        foreach (var (sure, from, until) in large.Select(task => (task, task.Start.Max, task.End.Min)).OrderBy(part => part.Max).ToArray())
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
        double taskTimes = tasks.Sum(task => (double)task.End.Max - task.Start.Min);
        bool amountsAreFixed = capacity.IsFixed && tasks.TrueForAll(task => task.Demand.IsFixed);
        return taskTimes * (2 + Math.Min(capacity.Max, 100)) * (amountsAreFixed ? 1 : 4);
    }

    private void CheckEachTime(Store store)
    {
        var loads = new SortedDictionary<long, LinearSum>();
        foreach (TaskView task in tasks)
        {
            store.PreferOrder(task.Start);
            store.PreferOrder(task.End);
            for (long time = task.Start.Min; time < task.End.Max; time++)
            {
                if (!loads.TryGetValue(time, out LinearSum? load)) loads[time] = load = new();
                AddDemand(store, load, task, store.AtMost(task.Start, time), store.AtLeast(task.End, time + 1));
            }
        }
        foreach (LinearSum load in loads.Values) PostFits(store, load);
    }

    private void CheckEachStart(Store store)
    {
        store.Budget.ExpectConstraints(3.0 * tasks.Count * tasks.Count);
        for (int i = 0; i < tasks.Count; i++)
        {
            TaskView task = tasks[i];
            var load = new LinearSum();
            Literal lasts = store.AtLeast(task.Duration, 1);
            AddDemand(store, load, task, lasts);
            for (int j = 0; j < tasks.Count; j++)
            {
                TaskView other = tasks[j];
                if (j == i) continue;
                if (task.Demand.Min + other.Demand.Min <= capacity.Max)
                {
                    AddDemand(store, load, other, store.IsAtMost(other.Start, task.Start, 0, Direction.Both),
                        !Precedes(store, other, task));
                }
                else if (j < i)
                {
                    Literal isIdle = store.AtMost(other.Duration, 0);
                    store.Post(Conjunction.Clause(!lasts, isIdle, Precedes(store, task, other), Precedes(store, other, task)));
                }
            }
            PostFits(store, load);
        }
    }

    private static Literal Precedes(Store store, TaskView first, TaskView second) =>
        store.IsAtMost(first.End, second.Start, 0, Direction.Both);

    // One direction would do. But the search starts from the last solution's phases, and loads that were overstated there mislead it badly.
    private static void AddDemand(Store store, LinearSum load, TaskView task, params Literal[] conditions) =>
        Element.AddIf(store, load, Conjunction.All(store, Direction.Both, conditions), task.Demand);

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
