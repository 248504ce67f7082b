using BeeSharp.Sat;
using BeeSharp.Statements;
using BeeSharp.Storage;
using Edge = BeeSharp.Core.DecisionDiagram.Edge;

namespace BeeSharp.Core;

/// <summary>
/// The items, of which there is at least one, spell a path through a <see cref="DecisionDiagram"/>: a table or a regular constraint.
/// </summary>
/// <remarks>Unit propagation on its clauses removes every value that is on no path.</remarks>
internal sealed class Paths(IntView[] items, List<Edge>[] layers) : CoreConstraint
{
    public override bool IsCostly => true;

    public override Cost Foresee(Store store) => Cost.Of(4.0 * layers.Sum(layer => layer.Count));

    public override void Watch(Store store) => Store.Watch(this, items);

    public override Outcome Simplify(Store store)
    {
        KeepSupported(store, Rule.DiagramSupport);
        return items.Count(item => !item.IsFixed) <= 1 && IsSettled() ? Outcome.Done : Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        KeepSupported(store, Rule.None);
        DecisionDiagram.Reduce(layers);
        foreach (IntView item in items) store.PreferDirect(item);
        Literal[][]? taken = null;
        if (items.Length == 2) PostSupports(store);
        else taken = PostFlow(store);
        if (store.IsForStatements) store.Diagrams.Add(sink => Stated(sink, taken));
        return Outcome.Done;
    }

    private Diagram Stated(StatementSink sink, Literal[][]? taken)
    {
        Atom? Taken(int i, int j) => taken is null ? null : sink.AtomOf(taken[i][j]);
        DiagramEdge[] Layer(List<Edge> edges, int i) =>
            [.. edges.Select((edge, j) => new DiagramEdge(edge.From, edge.Value, edge.To, Taken(i, j)))];
        return new(sink.AffinesOf(items), [.. layers.Select(Layer)]);
    }

    private void KeepSupported(Store store, Rule rule)
    {
        for (int i = 0; i < items.Length; i++)
        {
            IntView item = items[i];
            layers[i].RemoveAll(edge => !item.Contains(edge.Value));
        }
        DecisionDiagram.Prune(layers);
        for (int i = 0; i < items.Length; i++)
            store.RestrictTo(items[i], [.. layers[i].Select(edge => edge.Value).Distinct().Order()], rule);
    }

    // Narrowing one item may have narrowed another view of its cell, and then the edges are out of date.
    private bool IsSettled() => Enumerable.Range(0, items.Length).All(i => layers[i].TrueForAll(edge => items[i].Contains(edge.Value)));

    // Two columns need no literals of their own: each value implies one of its partners.
    private void PostSupports(Store store)
    {
        ILookup<int, long> firsts = layers[0].ToLookup(edge => edge.To, edge => edge.Value);
        ILookup<int, long> seconds = layers[1].ToLookup(edge => edge.From, edge => edge.Value);
        foreach (Edge edge in layers[0]) PostOneOf(store, store.Is(items[0], edge.Value), items[1], [.. seconds[edge.To]]);
        foreach (IGrouping<long, Edge> value in layers[1].GroupBy(edge => edge.Value))
            PostOneOf(store, store.Is(items[1], value.Key), items[0], [.. value.SelectMany(edge => firsts[edge.From]).Order()]);
    }

    /// <summary>Gives a literal to each node, and to each bundle of edges between two nodes. Returns that of each edge.</summary>
    private Literal[][] PostFlow(Store store)
    {
        var taken = new Literal[items.Length][];
        var nodes = new Dictionary<long, Literal> { [0] = Literal.True };
        for (int i = 0; i < items.Length; i++)
        {
            taken[i] = PostBundles(store, items[i], layers[i]);
            foreach (var (node, leaving) in BundlesBy(edge => edge.From, layers[i], taken[i]))
                store.Post(new Conjunction(!nodes[node], Literal.Negated(leaving), Direction.Both));
            foreach (var (value, supports) in BundlesBy(edge => edge.Value, layers[i], taken[i]))
                store.Post(Conjunction.Clause([!store.Is(items[i], value), .. supports]));
            if (i + 1 == items.Length) break;
            foreach (var (node, entering) in BundlesBy(edge => edge.To, layers[i], taken[i]))
                nodes[node] = Conjunction.Any(store, Direction.Both, entering);
        }
        return taken;
    }

    private static Literal[] PostBundles(Store store, IntView item, List<Edge> edges)
    {
        var taken = new Literal[edges.Count];
        long[] values = [.. edges.Select(edge => edge.Value)];
        for (int start = 0, end = 0; start < edges.Count; start = end)
        {
            Literal bundle = store.NewLiteral();
            while (end < edges.Count && edges[end].From == edges[start].From && edges[end].To == edges[start].To) taken[end++] = bundle;
            PostOneOf(store, bundle, item, values.AsSpan(start..end));
        }
        return taken;
    }

    private static IEnumerable<(long Key, Literal[] Bundles)> BundlesBy(Func<Edge, long> keyOf, List<Edge> edges, Literal[] taken)
    {
        (long Key, int Code)[] sorted = [.. edges.Select((edge, i) => (keyOf(edge), taken[i].Code))];
        Array.Sort(sorted);
        List<Literal> bundles = [];
        for (int i = 0; i < sorted.Length; i++)
        {
            if (i == 0 || sorted[i] != sorted[i - 1]) bundles.Add(new(sorted[i].Code));
            if (i + 1 < sorted.Length && sorted[i + 1].Key == sorted[i].Key) continue;
            yield return (sorted[i].Key, [.. bundles]);
            bundles.Clear();
        }
    }

    /// <summary>Condition → x is one of the allowed values, which rise.</summary>
    private static void PostOneOf(Store store, Literal condition, IntView x, ReadOnlySpan<long> allowed)
    {
        // One or two forbidden values are said better than many allowed ones.
        if (allowed.Length > 2 && x.Size - allowed.Length <= 2)
        {
            foreach (long value in x.ToArray())
                if (allowed.BinarySearch(value) < 0) store.Post(Conjunction.Clause(!condition, !store.Is(x, value)));
            return;
        }
        var clause = new Literal[allowed.Length + 1];
        clause[0] = !condition;
        for (int i = 0; i < allowed.Length; i++) clause[i + 1] = store.Is(x, allowed[i]);
        store.Post(Conjunction.Clause(clause));
    }
}
