using System.Runtime.InteropServices;
using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// A table or an automaton: the items spell a path through the layers, from node 0 of the first to node 0 after the last.
/// Each layer is sorted by start, end and value, and no node has two edges of one value.
/// </summary>
internal sealed record MddStatement(Affine[] Items, MddEdge[][] Layers) : Statement, IDiagram, IPropagated, ILinearized, IMeasured
{
    private const long WorkPerEdge = 2;

    public bool AddsAtoms => true;

    public long ExtraWork => WorkPerEdge * Layers.Sum(layer => (long)layer.Length);

    /// <summary>Whether the items before this one leave it just one value.</summary>
    public bool Determines(int position)
    {
        MddEdge[] edges = Layers[position];
        for (int i = 1; i < edges.Length; i++)
            if (edges[i].From == edges[i - 1].From) return false;
        return true;
    }

    /// <summary>Whether a set of values is said better by the one or two of its domain that it lacks.</summary>
    public static bool ForbidsFew(int allowed, long domainSize) => allowed > 2 && domainSize - allowed <= 2;

    /// <summary>Drops the edges that are on no whole path.</summary>
    public static void Prune(List<MddEdge>[] layers)
    {
        HashSet<int> alive = [0];
        foreach (List<MddEdge> layer in layers) KeepLinked(layer, alive, forwards: true);
        alive = [0];
        for (int i = layers.Length - 1; i >= 0; i--) KeepLinked(layers[i], alive, forwards: false);
    }

    public override void Visit(Scope scope)
    {
        ILookup<bool, Affine> columns = Items.Index().ToLookup(column => Determines(column.Index), column => column.Item);
        scope.Add(Role.Result, [.. columns[true]]);
        scope.Add(Role.Choice, [.. columns[false]]);
    }

    public override void Draw(ProblemGraph graph)
    {
        Dictionary<(int Layer, int Number), int> nodes = [];
        int NodeOf(int layer, int number) =>
            nodes.TryGetValue((layer, number), out int node) ? node : nodes[(layer, number)] = graph.NewNode(this, layer);
        foreach (var (layer, item) in Items.Index())
        {
            foreach (var (from, value, to) in Layers[layer])
            {
                int edge = graph.NewNode(this);
                graph.Link(edge, NodeOf(layer, from), ProblemGraph.Tag.Guard);
                graph.Link(edge, NodeOf(layer + 1, to), ProblemGraph.Tag.Result);
                graph.AddEquality(edge, item, value);
            }
        }
    }

    public void Load(Loader loader) => new MddLoader(loader).Add(this);

    public void AddRows(Linearization lp)
    {
        if (lp.Loader.Auxiliaries.GetValueOrDefault(this) is MddLoader loaded) MddFlow.Add(lp.Loader, lp.Rows, loaded.Layers);
    }

    public void AddInvariants(Network network, Func<int, bool> defines) => MddInvariant.AddAll(network, this, defines);

    private static void KeepLinked(List<MddEdge> layer, HashSet<int> alive, bool forwards)
    {
        Span<MddEdge> edges = CollectionsMarshal.AsSpan(layer);
        int kept = 0;
        foreach (MddEdge edge in edges)
            if (alive.Contains(forwards ? edge.From : edge.To)) edges[kept++] = edge;
        CollectionsMarshal.SetCount(layer, kept);
        alive.Clear();
        foreach (MddEdge edge in edges[..kept]) alive.Add(forwards ? edge.To : edge.From);
    }
}
