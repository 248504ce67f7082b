using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>Integers that differ pair by pair become one all-different constraint, with its stronger rules and smaller encoding.</summary>
internal static class Cliques
{
    private const int MinSize = 4;
    private const long MaxWork = 2_000_000;

    public static void Merge(Store store)
    {
        var edges = new Dictionary<IntView, Dictionary<IntView, NotEqual>>();
        void Link(IntView from, IntView to, NotEqual constraint)
        {
            if (!edges.TryGetValue(from, out var neighbours)) edges[from] = neighbours = [];
            neighbours.TryAdd(to, constraint);
        }
        foreach (var (constraint, x, y) in store.Budget.Each(InTriangles(store)))
        {
            Link(x.Resolved, y.Resolved, constraint);
            Link(y.Resolved, x.Resolved, constraint);
        }

        // Greedily, from each pair that no clique covers yet.
        long work = 0;
        foreach (var (first, neighbours) in edges.Where(node => node.Value.Count >= MinSize - 1))
        {
            foreach (var (second, seed) in neighbours.Where(edge => !edge.Value.IsDone))
            {
                List<IntView> clique = [first, second];
                foreach (IntView candidate in neighbours.Keys.OrderBy(other => neighbours[other].IsDone))
                {
                    store.Budget.Charge(5L * clique.Count);
                    if (clique.TrueForAll(edges[candidate].ContainsKey)) clique.Add(candidate);
                }
                if ((work += (long)neighbours.Count * clique.Count) > MaxWork) return;
                if (clique.Count < MinSize) continue;

                store.Log.Source = seed.Source;
                foreach (IntView member in clique)
                    foreach (IntView other in clique.Where(other => other != member)) edges[member][other].IsDone = true;
                store.Post(new AllDifferent(clique));
                store.Log.Fired(Rule.NeqClique, "makes an all-different constraint of pairwise disequalities");
            }
        }
    }

    /// <summary>The disequalities whose cells may have a neighbour in common. In a sparse graph those are few.</summary>
    private static List<(NotEqual Constraint, IntView X, IntView Y)> InTriangles(Store store)
    {
        List<(NotEqual Constraint, IntView X, IntView Y)> all = [];
        foreach (CoreConstraint constraint in store.Live)
            if (constraint is NotEqual differ && differ.Certain(store) is var (x, y) && x.Root != y.Root) all.Add((differ, x, y));
        if (all.Count == 0) return all;

        // Each cell's neighbours as a 128-bit sketch, which may show too many in common but never too few.
        var sketches = new UInt128[1 + all.Max(edge => Math.Max(edge.X.Root.Id, edge.Y.Root.Id))];
        foreach (var (_, x, y) in all)
        {
            sketches[x.Root.Id] |= UInt128.One << y.Root.Id;
            sketches[y.Root.Id] |= UInt128.One << x.Root.Id;
        }
        return all.FindAll(edge => (sketches[edge.X.Root.Id] & sketches[edge.Y.Root.Id]) != 0);
    }
}
