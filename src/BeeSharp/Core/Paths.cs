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
        var taken = new Dictionary<(int Layer, int From, int To), Literal>();
        if (items.Length == 2) PostSupports(store);
        else PostFlow(store, taken);
        if (store.IsForStatements) store.Diagrams.Add(sink => Stated(sink, taken));
        return Outcome.Done;
    }

    private Diagram Stated(StatementSink sink, Dictionary<(int Layer, int From, int To), Literal> taken)
    {
        DiagramEdge Of(int layer, Edge edge) =>
            new(edge.From, edge.Value, edge.To, taken.TryGetValue((layer, edge.From, edge.To), out Literal bit) ? sink.AtomOf(bit) : null);
        return new(sink.AffinesOf(items), [.. layers.Select((edges, layer) => edges.Select(edge => Of(layer, edge)).ToArray())]);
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
            PostOneOf(store, store.Is(items[1], value.Key), items[0], [.. value.SelectMany(edge => firsts[edge.From])]);
    }

    // A literal for each node, and one for each bundle of edges between two nodes.
    private void PostFlow(Store store, Dictionary<(int Layer, int From, int To), Literal> literals)
    {
        var nodes = new Dictionary<int, Literal> { [0] = Literal.True };
        for (int i = 0; i < items.Length; i++)
        {
            var bundles = layers[i].GroupBy(edge => (edge.From, edge.To), edge => edge.Value)
                .ToDictionary(bundle => bundle, _ => store.NewLiteral());
            foreach (var (bundle, taken) in bundles) literals[(i, bundle.Key.From, bundle.Key.To)] = taken;
            foreach (var (bundle, taken) in bundles) PostOneOf(store, taken, items[i], [.. bundle]);
            foreach (var leaving in bundles.GroupBy(bundle => bundle.Key.Key.From, bundle => !bundle.Value))
                store.Post(new Conjunction(!nodes[leaving.Key], [.. leaving], Direction.Both));
            foreach (var supports in bundles.SelectMany(bundle => bundle.Key, (bundle, value) => (value, bundle.Value))
                .GroupBy(pair => pair.value, pair => pair.Value))
                store.Post(Conjunction.Clause([!store.Is(items[i], supports.Key), .. supports]));
            if (i + 1 == items.Length) break;
            nodes = bundles.GroupBy(bundle => bundle.Key.Key.To, bundle => bundle.Value)
                .ToDictionary(entering => entering.Key, entering => Conjunction.Any(store, Direction.Both, [.. entering]));
        }
    }

    private static void PostOneOf(Store store, Literal condition, IntView x, HashSet<long> allowed)
    {
        // One or two forbidden values are said better than many allowed ones.
        long[] values = x.ToArray();
        if (allowed.Count > 2 && values.Count(value => !allowed.Contains(value)) <= 2)
        {
            foreach (long value in values.Except(allowed)) store.Post(Conjunction.Clause(!condition, !store.Is(x, value)));
            return;
        }
        store.Post(Conjunction.Clause([!condition, .. values.Where(allowed.Contains).Select(value => store.Is(x, value))]));
    }
}
