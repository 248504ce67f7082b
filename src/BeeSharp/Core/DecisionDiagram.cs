using System.Runtime.InteropServices;
using BeeSharp.Storage;

namespace BeeSharp.Core;

/// <summary>
/// A layered graph whose paths spell the allowed tuples. Layer 0 starts from node 0, and every edge of the last ends at node 0.
/// </summary>
internal static class DecisionDiagram
{
    public static List<Edge>[] OfTable(IntView[] items, long[][] rows)
    {
        List<Edge>[] layers = NewLayers(items);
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

    public static List<Edge>[] OfAutomaton(Store store, IntView[] items, Automaton automaton)
    {
        List<Edge>[] layers = NewLayers(items);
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

    /// <summary>Drops the edges that are on no whole path.</summary>
    public static void Prune(List<Edge>[] layers)
    {
        HashSet<int> alive = [0];
        foreach (List<Edge> layer in layers) KeepLinked(layer, alive, static edge => edge.From, static edge => edge.To);
        alive = [0];
        for (int i = layers.Length - 1; i >= 0; i--) KeepLinked(layers[i], alive, static edge => edge.To, static edge => edge.From);
    }

    /// <summary>Merges the nodes that allow the same endings, and sorts each layer by start, end and value.</summary>
    public static void Reduce(List<Edge>[] layers)
    {
        var shapes = new SignatureTable<int>();
        Dictionary<int, int> sameAs = new() { [0] = 0 }, merged = [];
        for (int i = layers.Length - 1; i >= 0; i--)
        {
            Span<Edge> edges = CollectionsMarshal.AsSpan(layers[i]);
            foreach (ref Edge edge in edges) edge = edge with { To = sameAs[edge.To] };
            edges.Sort(static (a, b) => (a.From, a.To, a.Value).CompareTo((b.From, b.To, b.Value)));
            merged.Clear();
            for (int next = 0; next < edges.Length;)
            {
                int node = edges[next].From;
                List<long> key = shapes.NewKey();
                for (key.Add(i); next < edges.Length && edges[next].From == node; next++) key.AddRange(edges[next].Value, edges[next].To);
                if (!shapes.TryGet(out int twin)) shapes.Set(twin = node);
                merged[node] = twin;
            }
            layers[i].RemoveAll(edge => merged[edge.From] != edge.From);
            (sameAs, merged) = (merged, sameAs);
        }
    }

    private static void KeepLinked(List<Edge> layer, HashSet<int> alive, Func<Edge, int> near, Func<Edge, int> far)
    {
        layer.RemoveAll(edge => !alive.Contains(near(edge)));
        alive.Clear();
        foreach (Edge edge in layer) alive.Add(far(edge));
    }

    // Neighbouring columns that are one variable must agree; the clauses see to any others.
    private static bool Fits(IntView[] items, long[] row)
    {
        for (int i = 0; i < row.Length; i++)
            if (!items[i].Contains(row[i]) || (i > 0 && row[i] != row[i - 1] && items[i].IsSameAs(items[i - 1]))) return false;
        return true;
    }

    private static List<Edge>[] NewLayers(IntView[] items) => Array.ConvertAll(items, _ => new List<Edge>());

    public readonly record struct Edge(int From, long Value, int To);
}
