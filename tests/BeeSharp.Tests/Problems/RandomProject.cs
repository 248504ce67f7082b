using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>A small scheduling problem, in a random mix of the ways in which people write them.</summary>
internal sealed class RandomProject
{
    private readonly Random random;
    private readonly int horizon;
    private readonly List<TaskInterval> tasks = [];
    private readonly List<(TaskInterval Task, IntExpr Demand)>[] users;
    private readonly List<IntExpr> spending = [];

    /// <summary>With side constraints, it is seldom a whole project.</summary>
    public RandomProject(int seed, bool hasSideConstraints)
    {
        random = new(seed);
        (horizon, users) =
            (random.Next(9, 22), [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new List<(TaskInterval, IntExpr)>())]);
        bool isShop = random.Next(2) == 0;
        for (int count = random.Next(3, 7); tasks.Count < count;) tasks.Add(NewTask(isShop));
        for (int links = random.Next(tasks.Count); links > 0; links--)
        {
            int later = random.Next(1, tasks.Count), earlier = random.Next(later), lag = isShop ? random.Next(2) : random.Next(-2, 2);
            Model.Add(tasks[earlier].End + lag <= tasks[later].Start);
        }
        foreach (var own in users) AddResource(own, isShop);
        if (spending.Count > 1) Model.Add(Sum(spending) <= spending.Count + 1);
        if (hasSideConstraints) AddSideConstraint();

        IntExpr finish = random.Next(2) == 0 ? Max(tasks.Select(task => task.End)) : Model.NewInt("finish", 0, horizon);
        foreach (TaskInterval task in tasks.Where(_ => finish is IntVar && random.Next(8) > 0)) Model.Add(task.End <= finish);
        Model.Minimize(random.Next(4) == 0 ? 3 * finish - 2 : finish);
    }

    public Model Model { get; } = new();

    private TaskInterval NewTask(bool isShop)
    {
        long release = random.Next(4) == 0 ? random.Next(4) : 0, deadline = random.Next(5) == 0 ? horizon - random.Next(6) : horizon;
        long[] durations = [random.Next(1, 5), random.Next(1, 5), random.Next(4)];
        switch (random.Next(isShop ? 4 : 7))
        {
            case 0:
                TaskInterval flexible = Model.NewAlternatives("t", release, deadline, durations[..random.Next(2, 4)]);
                foreach (TaskInterval way in flexible.Alternatives) Use(way, random.Next(1, 4));
                if (!isShop) spending.Add(3 * flexible.Alternatives[0].IsPresent);
                return flexible;
            case 1:
                var whole = new TaskInterval(Model.NewInt("start", release, deadline), Model.NewInt("duration", 0, 4));
                TaskInterval[] ways =
                    Array.ConvertAll(durations, duration => Model.NewOptionalInterval("way", release, deadline, duration));
                Model.Add(ExactlyOne(ways.Select(way => way.IsPresent)));
                foreach (TaskInterval way in ways)
                    Model.Add(Use(way, 2).IsPresent.Implies(way.Start == whole.Start & whole.Duration == way.Duration));
                if (random.Next(2) == 0) Model.Add(ways[0].IsPresent | ways[0].Start <= release);
                return whole;
            case 4:
                IntVar mode = Model.NewInt("mode", 0, 2);
                spending.Add(mode);
                return Use(Model.NewInterval("t", release, deadline, Element(durations, mode)), Element([3, 2, 1], mode));
            case 5:
                return Use(Model.NewPausingInterval("t", release, deadline, durations[0],
                    WorkCalendar.Repeating(5, horizon, (3, random.Next(4, 6)))), 1);
            case 6:
                TaskInterval first = Use(Model.NewInterval("t", release, deadline, durations[0]), 2);
                Model.Add(new WorkCalendar((random.Next(4), 4)).IsOpenDuring(first));
                return Use(new(first.Start + random.Next(3), durations[1]), 1);
            default:
                return Use(Model.NewInterval("t", release, deadline, durations[0]), random.Next(1, 4));
        }
    }

    private TaskInterval Use(TaskInterval task, IntExpr demand)
    {
        users[random.Next(users.Length)].Add((task, demand));
        return task;
    }

    private void AddResource(List<(TaskInterval Task, IntExpr Demand)> own, bool isShop)
    {
        if (!isShop && random.Next(3) == 0) own.Add((new(random.Next(6), 2), 2));
        TaskInterval[] all = [.. own.Select(each => each.Task)];
        if (!isShop) Model.Add(Cumulative(all, own.Select(each => each.Demand), random.Next(3, 5)));
        else if (random.Next(2) == 0 || !Array.TrueForAll(all, task => task.IsPresent.Value)) Model.Add(Disjunctive(all));
        else Model.Add(All(all.SelectMany((_, i) => all[..i], (a, b) => a.End <= b.Start | b.End <= a.Start)));
    }

    private void AddSideConstraint()
    {
        TaskInterval a = tasks[random.Next(tasks.Count)], b = tasks[random.Next(tasks.Count)];
        Model.Add(random.Next(7) switch
        {
            0 => b.Start <= a.End + 2,
            1 => a.Start != b.Start,
            2 => a.End == b.Start,
            3 => (a.Duration >= 3).Implies(a.End <= b.Start),
            4 => a.Start + b.Start >= 7,
            5 => Cumulative([a, b], [b.Duration, Model.NewInt("demand", 0, 2)], Model.NewInt("capacity", 1, 4)),
            _ => Disjunctive(new TaskInterval(horizon - a.Start, 2), new TaskInterval(2 * b.Start, a.Duration)),
        });
    }
}
