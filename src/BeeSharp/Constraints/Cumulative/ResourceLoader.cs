using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Machines, shared resources and rectangles. Where they are few enough, each pair that may not overlap gets a Boolean for its order:
/// what is learnt about orders holds whatever the times are.
/// </summary>
internal sealed class ResourceLoader(LcgEngine engine, LinearLoader sums)
{
    public const long DefaultPairs = 120_000;

    private static readonly Affine One = Affine.Constant(1);

    private readonly Trail trail = engine.Trail;
    private readonly List<(Atom Holds, Affine End, Affine Start)> orders = [];
    private long expectedPairs;

    /// <summary>The most pairs, of all machines together or of one set of rectangles, that may have Booleans.</summary>
    public long MaxPairs { get; set; } = DefaultPairs;

    /// <summary>The start variables of tasks whose order among each other is already fixed by other statements.</summary>
    public HashSet<int> Sequenced { get; } = [];

    /// <summary>Every job of every resource.</summary>
    public List<ResourceTask> Jobs { get; } = [];

    /// <summary>Tells of the resources to come, so that all machines are treated alike.</summary>
    public void Expect(IEnumerable<CumulativeStatement> resources) => expectedPairs += resources
        .Where(resource => resource.Capacity == One)
        .Sum(resource => (long)resource.Tasks.Length * resource.Tasks.Length / 2);

    /// <summary>Aims each order at what the targets of its two times say.</summary>
    public void AimOrders()
    {
        Brancher brancher = engine.Brancher;
        foreach (var (holds, end, start) in orders)
            brancher.Aim(holds.Variable, brancher.TargetOf(end) <= brancher.TargetOf(start) ? 1 : 0);
    }

    public void Add(Activity[] tasks, Affine capacity)
    {
        ResourceTask[] jobs = [.. tasks.Where(task => trail.Max(task.Duration) > 0 && trail.Max(task.Demand) > 0).Select(JobOf)];
        Jobs.AddRange(jobs);
        foreach (ResourceTask job in jobs) sums.AddBefore(job.IsPresent, job.Demand, 0, capacity);

        ResourceTask[] large =
            [.. jobs.Where(job => 2 * trail.Min(job.Demand) > trail.Max(capacity)).Select(job => job with { Demand = One })];
        if (large.Length == jobs.Length)
        {
            AddMachine(large);
            return;
        }
        AddInBothDirections(jobs, each => new Timetable(each, capacity));
        engine.Add(new OverloadCheck(jobs, capacity) { IsOptional = true }, jobs.Length);
        if (large.Length > 2) AddInBothDirections(large, each => new EdgeFinder(each) { IsOptional = true });
        foreach (ResourceTask job in jobs) engine.Brancher.Lead(job.Start.Variable);
    }

    /// <summary>All-different on bounds.</summary>
    public void AddUnitJobs(Affine[] items, bool isOptional)
    {
        if (isOptional) items = Array.FindAll(items, item => !item.IsConstant);
        if (items.Length < (isOptional ? 3 : 2)) return;
        ResourceTask[] jobs = Array.ConvertAll(items, item => new ResourceTask(item, item + 1, One, One, 1));
        AddInBothDirections(jobs, each => new EdgeFinder(each) { IsOptional = isOptional });
        foreach (Affine item in items) engine.Brancher.Lead(item.Variable);
    }

    public void Add(Rectangle[] boxes)
    {
        if (boxes.Length < 2) return;
        if (2L * boxes.Length * boxes.Length <= MaxPairs) AddSidesOfPairs(boxes);
        else engine.Add(new NoOverlapPropagator(boxes), 6 * boxes.Length);

        // Seen along either axis, the boxes that have an area share the extent of the other.
        Rectangle[] solid = Array.FindAll(boxes, box => trail.Min(box.Width) >= 0 && trail.Min(box.Height) >= 0);
        if (solid.Length <= 2) return;
        AddShadows(solid);
        AddShadows(Array.ConvertAll(solid, box => new Rectangle(box.Y, box.X, box.Height, box.Width)));
    }

    private void AddShadows(Rectangle[] boxes)
    {
        Affine extent = Affine.Constant(boxes.Max(box => trail.Max(box.Y) + trail.Max(box.Height)) - boxes.Min(box => trail.Min(box.Y)));
        ResourceTask[] jobs = [.. boxes.Where(box => trail.Max(box.Width) > 0).Select(box => JobOf(new(box.X, box.Width, box.Height)))];
        AddInBothDirections(jobs, each => new Timetable(each, extent) { IsOptional = true });
        foreach (Rectangle box in boxes) engine.Brancher.Lead(box.X.Variable);
    }

    private void AddSidesOfPairs(Rectangle[] boxes)
    {
        Affine[] rights = [.. boxes.Select(box => Plus(box.X, box.Width))], tops = [.. boxes.Select(box => Plus(box.Y, box.Height))];
        for (int j = 0; j < boxes.Length; j++)
            for (int i = 0; i < j; i++)
                AddOneOrder([], (rights[i], boxes[j].X), (rights[j], boxes[i].X), (tops[i], boxes[j].Y), (tops[j], boxes[i].Y));
    }

    private void AddMachine(ResourceTask[] jobs)
    {
        if (jobs.Length < 2) return;
        bool hasPairs = Math.Max(expectedPairs, (long)jobs.Length * jobs.Length / 2) <= MaxPairs;
        for (int j = 0; j < jobs.Length; j++)
        {
            if (!hasPairs) engine.Brancher.Lead(jobs[j].Start.Variable);
            bool isSequenced = Sequenced.Contains(jobs[j].Start.Variable);
            for (int i = 0; i < j && hasPairs; i++)
                if (!isSequenced || !Sequenced.Contains(jobs[i].Start.Variable)) AddPair(jobs[i], jobs[j]);
        }
        if (jobs.Length == 2 && hasPairs) return;
        AddInBothDirections(jobs, each => new DetectablePrecedences(each) { IsOptional = hasPairs });
        AddInBothDirections(jobs, each => new EdgeFinder(each) { IsOptional = true });
    }

    private void AddPair(ResourceTask a, ResourceTask b) => AddOneOrder([a.IsPresent, b.IsPresent], (a.End, b.Start), (b.End, a.Start));

    /// <summary>If the conditions hold, one of these ends comes no later than the start beside it.</summary>
    private void AddOneOrder(ReadOnlySpan<Atom> conditions, params ReadOnlySpan<(Affine End, Affine Start)> ways)
    {
        trail.Charge(6L * ways.Length);
        foreach (var (end, start) in ways)
            if (trail.Max(end) <= trail.Min(start)) return;
        List<Atom> clause = [];
        foreach (Atom condition in conditions)
            if (!trail.IsTrue(condition)) clause.Add(!condition);
        int escapes = clause.Count;

        List<(Affine End, Affine Start)> open = [];
        foreach (var way in ways)
            if (trail.Min(way.End) <= trail.Max(way.Start)) open.Add(way);
        foreach (var (i, (end, start)) in open.Index())
        {
            // Where there is no other way out, the last order needs no Boolean of its own.
            bool isImplied = escapes == 0 && open.Count <= 2 && i == open.Count - 1;
            Atom holds = !isImplied ? engine.NewBoolean() : i == 0 ? Atom.True : !clause[0];
            if (!isImplied) orders.Add((holds, end, start));
            sums.AddBefore(holds, end, 0, start);
            for (int k = 0; k < escapes; k++) engine.AddClause(!holds, !clause[k]);
            clause.Add(holds);
        }
        if (escapes > 0 || open.Count is 0 or > 2) engine.AddClause([.. clause]);
    }

    private void AddInBothDirections(ResourceTask[] jobs, Func<ResourceTask[], Propagator> rule)
    {
        engine.Add(rule(jobs), 6L * jobs.Length);
        engine.Add(rule(Array.ConvertAll(jobs, job => job.Mirrored)), 6L * jobs.Length);
    }

    private ResourceTask JobOf(Activity task)
    {
        var (start, duration, demand) = task;
        long least = trail.Min(duration), most = trail.Max(duration);
        bool hasOneLength = least == most || (least == 0 && trail.Size(duration.Variable) == 2);
        return new(start, hasOneLength ? start + most : Plus(start, duration), duration, demand, hasOneLength ? most : Math.Max(least, 1));
    }

    private Affine Plus(Affine start, Affine length)
    {
        if (trail.IsFixed(length.Variable)) return start + trail.Min(length);
        Affine end = engine.NewInteger(trail.Min(start) + trail.Min(length), trail.Max(start) + trail.Max(length));
        sums.Add(Atom.True, [(1, start), (1, length), (-1, end)], 0, 0);
        sums.AddBefore(Atom.True, start, trail.Min(length), end);
        engine.Brancher.Follow(end.Variable);
        return end;
    }
}
