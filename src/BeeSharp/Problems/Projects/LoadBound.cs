using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// A lower bound on a project's finish from the energy that its tasks need. Resources are pooled with weights, each task takes the mode
/// that weighs least, and Jackson's preemptive schedule on the pool gives the bound. Any weights are sound, so they may be guessed.
/// </summary>
internal sealed class LoadBound
{
    private const int MostPools = 64, Rounds = 200, Precision = 1 << 12;

    private readonly Project project;
    private readonly Budget budget;
    private readonly long[] heads, tails;

    // By resource: the tasks that may use it, if they come before the finish.
    private readonly List<int>[] users;

    private LoadBound(Project project, Budget budget)
    {
        (this.project, this.budget) = (project, budget);
        heads = Array.ConvertAll(project.Tasks, task => task.Modes.Min(mode => mode.Starts.Min));
        foreach (Link link in project.Links) heads[link.Later] = Math.Max(heads[link.Later], heads[link.Earlier] + link.LeastLag);

        // A tail counts from the end of a task's uses, which keeps it apart from the mode.
        long[] toFinish = Array.ConvertAll(heads, _ => Project.Never);
        (tails, toFinish[project.Finish]) = ([.. toFinish], 0);
        foreach (Link link in Enumerable.Reverse(project.Links).Where(link => toFinish[link.Later] > Project.Never / 2))
        {
            long rest = link.Before.Min() + toFinish[link.Later];
            toFinish[link.Earlier] = Math.Max(toFinish[link.Earlier], link.After.Min() + rest);
            tails[link.Earlier] = Math.Max(tails[link.Earlier], rest + link.After.Zip(project.Tasks[link.Earlier].Modes)
                .Min(pair => pair.First - pair.Second.End));
        }
        users = Array.ConvertAll(project.Capacities, _ => new List<int>());
        foreach (int task in Enumerable.Range(0, tails.Length).Where(task => tails[task] > Project.Never / 2))
            foreach (int resource in ResourcesOf(task)) users[resource].Add(task);
    }

    public static long Of(Project project, Budget budget) => new LoadBound(project, budget).Best();

    private IEnumerable<int> ResourcesOf(int task) =>
        project.Tasks[task].Modes.SelectMany(mode => mode.Uses, (_, use) => use.Resource).Distinct();

    private long Best()
    {
        var weights = new long[users.Length];
        long best = heads[project.Finish];
        void Try(int[] pool)
        {
            foreach (int resource in pool) weights[resource] = 1;
            best = Math.Max(best, Pooled(pool, weights));
            foreach (int resource in pool) weights[resource] = 0;
        }
        int[] all = [.. Enumerable.Range(0, users.Length)], flexible = [.. users.SelectMany(own => own).Distinct().Where(IsFlexible)];
        foreach (int resource in all) Try([resource]);
        if (flexible is []) return best;

        // Machines among which some tasks choose, the most often chosen first.
        foreach (var pool in flexible.Select(task => ResourcesOf(task).Order().ToArray()).GroupBy(pool => string.Join(' ', pool))
            .OrderByDescending(same => same.Count()).Take(MostPools))
            Try(pool.First());
        return Math.Max(best, Pooled(all, Balanced()));
    }

    private bool IsFlexible(int task) => project.Tasks[task].Modes.Length > 1;

    // Multiplicative weights: a resource gets dearer while the cheapest modes overload it.
    private long[] Balanced()
    {
        int[] tasks = [.. users.SelectMany(own => own).Distinct()];
        double[] prices = Array.ConvertAll(project.Capacities, capacity => 1.0 / Math.Max(capacity, 1)), best = [.. prices];
        double highest = 0;
        for (int round = 0; round < Rounds; round++)
        {
            var loads = new double[prices.Length];
            foreach (int task in tasks)
                foreach (Usage use in Cheapest(project.Tasks[task].Modes, prices)) loads[use.Resource] += (double)use.Duration * use.Demand;
            double span = loads.Zip(prices, (load, price) => load * price).Sum()
                / project.Capacities.Zip(prices, (room, price) => room * price).Sum();
            if (!(span > 0)) break;
            if (span > highest) (highest, best) = (span, [.. prices]);
            for (int i = 0; i < prices.Length; i++)
                prices[i] *= Math.Exp(Math.Min(loads[i] / Math.Max(project.Capacities[i], 1) / span - 1, 2) / (2 + round / 4.0));
        }
        double top = best.Max();
        return Array.ConvertAll(best, price => (long)(Precision * price / top));
    }

    private Usage[] Cheapest(Mode[] modes, double[] prices)
    {
        var (best, least) = (modes[0].Uses, double.PositiveInfinity);
        budget.Charge(3L * modes.Length);
        foreach (Mode mode in modes)
        {
            double price = 0;
            foreach (Usage use in mode.Uses) price += prices[use.Resource] * use.Duration * use.Demand;
            if (price < least) (best, least) = (mode.Uses, price);
        }
        return best;
    }

    private long Pooled(int[] pool, long[] weights)
    {
        Int128 rate = 0, now = Int128.MinValue, bound = long.MinValue;
        foreach (int resource in pool) rate += Math.BigMul(weights[resource], project.Capacities[resource]);
        if (rate == 0) return long.MinValue;
        Load[] loads = [.. pool.SelectMany(resource => users[resource]).Distinct().Select(task => LoadOf(task, weights))
            .Where(load => load.Energy > 0).OrderBy(load => load.Head)];

        // Time runs in units of 1 / rate, and the task with the longest tail gets the whole pool.
        var waiting = new PriorityQueue<Load, long>();
        for (int next = 0; next < loads.Length || waiting.Count > 0;)
        {
            budget.Charge(40);
            if (waiting.Count == 0) now = rate * loads[next].Head;
            for (; next < loads.Length && rate * loads[next].Head <= now; next++) waiting.Enqueue(loads[next], -loads[next].Tail);
            Load first = waiting.Peek();
            Int128 done = next < loads.Length ? Int128.Min(first.Energy, rate * loads[next].Head - now) : first.Energy;
            (now, first.Energy) = (now + done, first.Energy - done);
            if (first.Energy == 0) bound = Int128.Max(bound, now / rate + (now % rate > 0 ? 1 : 0) + waiting.Dequeue().Tail);
        }
        return long.CreateSaturating(bound);
    }

    private Load LoadOf(int task, long[] weights)
    {
        var (energy, offset) = (Int128.MaxValue, long.MaxValue);
        foreach (Mode mode in project.Tasks[task].Modes)
        {
            Int128 own = 0;
            budget.Charge(4 + 4L * mode.Uses.Length);
            foreach (Usage use in mode.Uses)
                (own, offset) = (own + Math.BigMul(use.Duration, use.Demand) * weights[use.Resource], Math.Min(offset, use.Offset));
            energy = Int128.Min(energy, own);
        }
        return new(heads[task] + offset, tails[task]) { Energy = energy };
    }

    private sealed record Load(long Head, long Tail)
    {
        public Int128 Energy { get; set; }
    }
}
