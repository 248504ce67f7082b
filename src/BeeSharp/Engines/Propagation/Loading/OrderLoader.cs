using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Booleans for the order of two times. Where pairs of tasks are few enough each gets one, since what is learnt about an order holds
/// whatever the times are.
/// </summary>
internal sealed class OrderLoader(LcgEngine engine, LinearLoader sums)
{
    public const long DefaultPairs = 120_000;

    private readonly Trail trail = engine.Trail;
    private readonly List<(Atom Holds, Affine End, Affine Start)> orders = [];
    private long expectedPairs;

    /// <summary>The most pairs, of all machines together or of one other constraint, that may have Booleans.</summary>
    public long MaxPairs { get; set; } = DefaultPairs;

    /// <summary>The start variables of tasks whose order among each other is already fixed by other statements.</summary>
    public HashSet<int> Sequenced { get; } = [];

    /// <summary>Tells of the resources to come, so that all machines are treated alike.</summary>
    public void Expect(IEnumerable<IResource> resources) => expectedPairs += resources
        .Where(resource => resource.Capacity == Affine.Constant(1))
        .Sum(resource => (long)resource.Tasks.Length * resource.Tasks.Length / 2);

    public bool HasPairsForMachine(int tasks) => Math.Max(expectedPairs, (long)tasks * tasks / 2) <= MaxPairs;

    /// <summary>Aims each order at what the targets of its two times say.</summary>
    public void Aim()
    {
        Brancher brancher = engine.Brancher;
        foreach (var (holds, end, start) in orders)
            brancher.Aim(holds.Variable, brancher.TargetOf(end) <= brancher.TargetOf(start) ? 1 : 0);
    }

    /// <summary>If the conditions hold, one of these ends comes no later than the start beside it.</summary>
    public void AddOneOrder(ReadOnlySpan<Atom> conditions, params ReadOnlySpan<(Affine End, Affine Start)> ways)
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
            Atom holds = isImplied ? !clause.FirstOrDefault(Atom.False) : engine.NewBoolean();
            if (!isImplied) orders.Add((holds, end, start));
            sums.AddBefore(holds, end, 0, start);
            for (int k = 0; k < escapes; k++) engine.AddClause(!holds, !clause[k]);
            clause.Add(holds);
        }
        if (escapes > 0 || open.Count is 0 or > 2) engine.AddClause([.. clause]);
    }

    public Affine EndOf(Affine start, Affine length)
    {
        if (trail.IsFixed(length.Variable)) return start + trail.Min(length);
        Affine end = engine.NewInteger(trail.Min(start) + trail.Min(length), trail.Max(start) + trail.Max(length));
        sums.Add(Atom.True, [(1, start), (1, length), (-1, end)], 0, 0);
        sums.AddBefore(Atom.True, start, trail.Min(length), end);
        engine.Brancher.Follow(end.Variable);
        return end;
    }
}
