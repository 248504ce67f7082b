using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>
/// The clauses of a table or an automaton leave a Boolean for each edge to be guessed. This adds lookups that walk the diagram
/// layer by layer, so that those Booleans follow the items, and so does a column that the earlier ones determine.
/// </summary>
internal static class Diagrams
{
    private const long MaxSpan = int.MaxValue;
    private const int MaxEdges = 1 << 24;

    public static void Define(Draft draft, Diagram diagram)
    {
        bool isDeterministic = diagram.Layers.All(edges => edges.DistinctBy(edge => (edge.From, edge.Value)).Count() == edges.Length);
        bool isModest = diagram.Items.All(item =>
            item.Scale <= MaxSpan && Math.Abs(item.Offset) <= MaxSpan
            && Math.Max(-draft.Min(item.Side), draft.Max(item.Side)) <= MaxSpan / item.Scale);
        if (!isDeterministic || !isModest) return;
        DiagramEdge[][] layers =
            [.. diagram.Layers.Zip(diagram.Items, (edges, item) => Array.FindAll(edges, edge => IsLeft(draft, item, edge.Value)))];
        if (layers.Any(edges => edges.Length is 0 or > MaxEdges)) return;

        Affine node = Affine.Constant(0);
        foreach (var (item, edges) in diagram.Items.Zip(layers))
        {
            Affine key = node;
            long[] keys = Array.ConvertAll(edges, edge => (long)edge.From);
            if (keys.Distinct().Count() < keys.Length) (key, keys) = Paired(draft, node, item, edges);
            else if (!item.IsConstant) AddLookup(draft, item, key, keys, edges.Select(edge => edge.Value));

            var bundles = edges.Select(edge => edge.Taken).OfType<Atom>().Distinct().Index()
                .ToDictionary(pair => pair.Item, pair => pair.Index);
            if (bundles.Count > 1)
            {
                Affine bundle = Lookup(draft, key, keys, [.. edges.Select(edge => (long)bundles[edge.Taken!.Value])]);
                draft.Statements.AddRange(bundles.Select(pair => new HasValue(pair.Key, bundle.Variable, pair.Value)));
            }
            node = Lookup(draft, key, keys, [.. edges.Select(edge => (long)edge.To)]);
        }
    }

    private static bool IsLeft(Draft draft, Affine item, long value) =>
        item.VariableAt(value) is { } own && draft.Domains[item.Variable].Contains(own);

    // One integer for a node and a value together.
    private static (Affine Key, long[] Keys) Paired(Draft draft, Affine node, Affine item, DiagramEdge[] edges)
    {
        if (node.IsConstant) return (item, Array.ConvertAll(edges, edge => edge.Value));
        long least = item.At(draft.Min(item.Side)), width = item.At(draft.Max(item.Side)) - least + 1;
        int key = draft.NewVariable(0, width * (draft.Max(node.Side) + 1));
        Addend[] terms = [new(width, node.Side), new(item.Scale, item.Side), Addend.Of(-1, key)];
        draft.Statements.Add(new Sum(Atom.True, terms, least - item.Offset, least - item.Offset));
        return (Affine.Of(key), Array.ConvertAll(edges, edge => width * edge.From + edge.Value - least));
    }

    private static Affine Lookup(Draft draft, Affine key, long[] keys, long[] entries)
    {
        if (entries.Min() == entries.Max()) return Affine.Constant(entries[0]);
        Affine result = Affine.Of(draft.NewVariable(entries.Min(), entries.Max()));
        AddLookup(draft, result, key, keys, entries);
        return result;
    }

    private static void AddLookup(Draft draft, Affine result, Affine key, long[] keys, IEnumerable<long> entries)
    {
        var (sorted, items) = (keys.ToArray(), entries.Select(Affine.Constant).ToArray());
        Array.Sort(sorted, items);
        draft.Statements.Add(new Selection(result, key, sorted, items));
    }
}
