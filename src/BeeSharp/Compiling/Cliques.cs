using BeeSharp.Core;
using BeeSharp.Storage;

namespace BeeSharp.Compiling;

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
        foreach (NotEqual constraint in store.Live.OfType<NotEqual>())
        {
            if (constraint.Certain(store) is not var (x, y) || x.Root == y.Root) continue;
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
                    if (clique.TrueForAll(edges[candidate].ContainsKey)) clique.Add(candidate);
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
}
