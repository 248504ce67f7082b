using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Chooses the propagators for tasks on a resource. All-different and rectangles borrow some of them.</summary>
internal sealed class ResourceLoader(Loader loader)
{
    private static readonly Affine One = Affine.Constant(1);

    private readonly LcgEngine engine = loader.Engine;
    private readonly Trail trail = loader.Trail;

    public void Add(Activity[] activities, Affine capacity)
    {
        ResourceTask[] tasks = [.. activities.Where(task => trail.Max(task.Duration) > 0 && trail.Max(task.Demand) > 0).Select(TaskOf)];
        foreach (ResourceTask task in tasks) loader.Sums.AddBefore(task.IsPresent, task.Demand, 0, capacity);

        // No two tasks that each need over half of the capacity can overlap.
        ResourceTask[] large =
            [.. tasks.Where(task => 2 * trail.Min(task.Demand) > trail.Max(capacity)).Select(task => task with { Demand = One })];
        if (large.Length == tasks.Length)
        {
            AddMachine(large);
            return;
        }
        AddInBothDirections(tasks, each => new Timetable(each, capacity));
        engine.Add(new OverloadCheck(tasks, capacity) { IsOptional = true }, tasks.Length);
        if (large.Length > 2) AddInBothDirections(large, each => new EdgeFinder(each) { IsOptional = true });
        foreach (ResourceTask task in tasks) engine.Brancher.Lead(task.Start.Variable);
    }

    /// <summary>All-different on bounds.</summary>
    public void AddUnitTasks(Affine[] items, bool isOptional)
    {
        if (isOptional) items = Array.FindAll(items, item => !item.IsConstant);
        if (items.Length < (isOptional ? 3 : 2)) return;
        ResourceTask[] tasks = Array.ConvertAll(items, item => new ResourceTask(item, item + 1, One, One, 1));
        AddInBothDirections(tasks, each => new EdgeFinder(each) { IsOptional = isOptional });
        foreach (Affine item in items) engine.Brancher.Lead(item.Variable);
    }

    /// <summary>A timetable that other constraints imply.</summary>
    public void AddRedundant(IEnumerable<Activity> activities, Affine capacity) =>
        AddInBothDirections([.. activities.Select(TaskOf)], each => new Timetable(each, capacity) { IsOptional = true });

    private void AddMachine(ResourceTask[] tasks)
    {
        if (tasks.Length < 2) return;
        OrderLoader orders = loader.Orders;
        bool hasPairs = orders.HasPairsForMachine(tasks.Length);
        foreach (var (position, b) in tasks.Index())
        {
            if (!hasPairs) engine.Brancher.Lead(b.Start.Variable);
            bool isSequenced = orders.Sequenced.Contains(b.Start.Variable);
            foreach (ResourceTask a in tasks.AsSpan(0, hasPairs ? position : 0))
            {
                if (isSequenced && orders.Sequenced.Contains(a.Start.Variable)) continue;
                orders.AddOneOrder([a.IsPresent, b.IsPresent], (a.End, b.Start), (b.End, a.Start));
            }
        }
        if (tasks.Length == 2 && hasPairs) return;
        AddInBothDirections(tasks, each => new DetectablePrecedences(each) { IsOptional = hasPairs });
        AddInBothDirections(tasks, each => new EdgeFinder(each) { IsOptional = true });
    }

    private void AddInBothDirections(ResourceTask[] tasks, Func<ResourceTask[], Propagator> create)
    {
        engine.Add(create(tasks), 6L * tasks.Length);
        engine.Add(create(Array.ConvertAll(tasks, task => task.Mirrored)), 6L * tasks.Length);
    }

    private ResourceTask TaskOf(Activity activity)
    {
        var (start, duration, demand) = activity;
        long least = trail.Min(duration), most = trail.Max(duration);
        bool hasOneLength = least == most || (least == 0 && trail.Size(duration.Variable) == 2);
        return hasOneLength
            ? new(start, start + most, duration, demand, most)
            : new(start, loader.Orders.EndOf(start, duration), duration, demand, Math.Max(least, 1));
    }
}
