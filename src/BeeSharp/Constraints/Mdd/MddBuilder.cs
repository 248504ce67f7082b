using System.Runtime.InteropServices;
using BeeSharp.Compiler;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// A layered graph whose paths spell the allowed tuples. Layer 0 starts from node 0, and every edge of the last ends at node 0.
/// </summary>
internal static class MddBuilder
{
    public static List<MddEdge>[] OfTable(IntView[] items, long[][] rows)
    {
        List<MddEdge>[] layers = NewLayers(items);
        var children = new Dictionary<(int Layer, int Node, long Value), int>();
        foreach (long[] row in rows)
        {
            if (!Fits(items, row)) continue;
            for (int i = 0, node = 0; i < row.Length; i++)
            {
                int parent = node;
                if (children.TryGetValue((i, parent, row[i]), out node)) continue;
                children[(i, parent, row[i])] = node = i + 1 == row.Length ? 0 : layers[i].Count;
                layers[i].Add(new(parent, row[i], node));
            }
        }
        return layers;
    }

    public static List<MddEdge>[] OfAutomaton(Store store, IntView[] items, Automaton automaton)
    {
        List<MddEdge>[] layers = NewLayers(items);
        ILookup<int, (int From, long Symbol, int To)> leaving = automaton.Transitions.ToLookup(transition => transition.From);
        List<int> states = [automaton.Start];
        for (int i = 0; i < items.Length; i++)
        {
            bool isLast = i + 1 == items.Length;
            var (nodeOf, reached) = (new Dictionary<int, int>(), new List<int>());
            for (int node = 0; node < states.Count; node++)
            {
                foreach (var (_, symbol, target) in leaving[states[node]])
                {
                    if (!items[i].Contains(symbol) || (isLast && !automaton.Accepts(target))) continue;
                    if (nodeOf.TryAdd(target, reached.Count)) reached.Add(target);
                    layers[i].Add(new(node, symbol, isLast ? 0 : nodeOf[target]));
                }
            }
            store.Budget.Spend(32L * layers[i].Count);
            states = reached;
        }
        return layers;
    }

    /// <summary>Merges the nodes that allow the same endings, numbers them densely, and sorts each layer by start, end and value.</summary>
    public static void Reduce(List<MddEdge>[] layers)
    {
        var shapes = new SignatureTable<int>();
        Dictionary<int, int> sameAs = new() { [0] = 0 }, merged = [];
        for (int i = layers.Length - 1; i >= 0; i--)
        {
            Span<MddEdge> edges = CollectionsMarshal.AsSpan(layers[i]);
            foreach (ref MddEdge edge in edges) edge = edge with { To = sameAs[edge.To] };
            edges.Sort(static (a, b) => (a.From, a.To, a.Value).CompareTo((b.From, b.To, b.Value)));
            merged.Clear();
            int kept = 0;
            for (int start = 0, end = 0, nodes = 0; start < edges.Length; start = end)
            {
                int node = edges[start].From;
                List<long> key = shapes.NewKey();
                for (key.Add(i); end < edges.Length && edges[end].From == node; end++) key.AddRange(edges[end].Value, edges[end].To);
                if (!shapes.TryGet(out int twin))
                {
                    shapes.Set(twin = nodes++);
                    foreach (MddEdge edge in edges[start..end]) edges[kept++] = edge with { From = twin };
                }
                merged[node] = twin;
            }
            CollectionsMarshal.SetCount(layers[i], kept);
            (sameAs, merged) = (merged, sameAs);
        }
    }

    // Neighbouring columns that are one variable must agree; the clauses see to any others.
    private static bool Fits(IntView[] items, long[] row)
    {
        for (int i = 0; i < row.Length; i++)
            if (!items[i].Contains(row[i]) || (i > 0 && row[i] != row[i - 1] && items[i].IsSameAs(items[i - 1]))) return false;
        return true;
    }

    private static List<MddEdge>[] NewLayers(IntView[] items) => Array.ConvertAll(items, _ => new List<MddEdge>());
}
