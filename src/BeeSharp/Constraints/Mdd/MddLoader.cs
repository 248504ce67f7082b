using System.Runtime.InteropServices;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// A diagram as clauses over a Boolean for each node and each bundle that a path can still use. Those of exactly one path hold.
/// </summary>
internal sealed class MddLoader(Loader loader) : IAuxiliaries
{
    private readonly LcgEngine engine = loader.Engine;
    private readonly EqualityAtoms bits = loader.Equalities;

    public Layer[] Layers { get; private set; } = [];

    public void Add(MddStatement diagram)
    {
        Affine[] items = loader.Of(diagram.Items);
        List<MddEdge>[] open = [.. diagram.Layers.Zip(items, Allowed)];
        MddStatement.Prune(open);
        if (open[0].Count == 0) engine.AddClause();
        if (open[0].Count == 0 || Array.TrueForAll(items, item => item.IsConstant)) return;

        var layers = new Layer[items.Length];
        Dictionary<long, Atom> nodes = new() { [0] = Atom.True };
        for (int i = 0; i < items.Length; i++)
        {
            var bundles = new MddBundles(CollectionsMarshal.AsSpan(open[i]));
            layers[i] = new(items[i], bundles, nodes, new Atom[bundles.Count]);
            Leave(layers[i]);
            Spell(layers[i]);
            if (i + 1 < items.Length) nodes = Enter(layers[i]);
        }
        (Layers, loader.Auxiliaries[diagram]) = (layers, this);
    }

    /// <summary>Aims at the path that the targets of the items spell.</summary>
    public void Aim()
    {
        int node = 0;
        foreach (Layer layer in Layers) node = AimFrom(node, layer);
    }

    private List<MddEdge> Allowed(MddEdge[] layer, Affine item)
    {
        List<MddEdge> edges = [];
        foreach (MddEdge edge in layer)
            if (bits.Allows(item, edge.Value)) edges.Add(edge);
        engine.Trail.Charge(20L * edges.Count);
        return edges;
    }

    private void Leave(Layer layer)
    {
        foreach (var (node, leaving) in layer.Bundles.Leaving)
        {
            Atom isReached = layer.IsReached[node];
            foreach (int bundle in leaving) layer.IsTaken[bundle] = leaving.Length == 1 ? isReached : engine.NewBoolean();
            if (leaving.Length > 1) AddAny(isReached, layer.Taken(leaving));
        }
    }

    private void Spell(Layer layer)
    {
        (long Value, int[] Bundles)[] spelling = [.. layer.Bundles.Spelling];
        long[] values = Array.ConvertAll(spelling, each => each.Value);
        bits.Restrict(layer.Item, values);
        foreach (var (value, supports) in spelling) engine.AddClause([!bits.Is(layer.Item, value), .. layer.Taken(supports)]);
        foreach (var (bundle, isTaken) in layer.IsTaken.Index())
        {
            IEnumerable<long> allowed = layer.Bundles[bundle].Select(edge => edge.Value);
            bool forbidsFew = MddStatement.ForbidsFew(layer.Bundles[bundle].Count, values.Length);
            if (!forbidsFew) engine.AddClause([!isTaken, .. allowed.Select(value => bits.Is(layer.Item, value))]);
            else foreach (long value in values.Except(allowed)) engine.AddClause(!isTaken, !bits.Is(layer.Item, value));
        }
    }

    private Dictionary<long, Atom> Enter(Layer layer)
    {
        Dictionary<long, Atom> nodes = [];
        foreach (var (node, entering) in layer.Bundles.Entering)
        {
            nodes[node] = entering.Length == 1 ? layer.IsTaken[entering[0]] : engine.NewBoolean();
            if (entering.Length > 1) AddAny(nodes[node], layer.Taken(entering));
        }
        return nodes;
    }

    private void AddAny(Atom result, Atom[] inputs) =>
        loader.Logic.AddGate(!result, Array.ConvertAll(inputs, input => !input), impliesInputs: true, followsFromInputs: true);

    /// <summary>Returns the next node, or -1 if the path ends here.</summary>
    private int AimFrom(int node, Layer layer)
    {
        long value = engine.Brancher.TargetOf(layer.Item);
        int next = -1;
        foreach (var (each, isReached) in layer.IsReached) Aim(isReached, each == node);
        foreach (var (bundle, isTaken) in layer.IsTaken.Index())
        {
            ArraySegment<MddEdge> edges = layer.Bundles[bundle];
            bool leadsOn = edges[0].From == node && edges.Contains(edges[0] with { Value = value });
            if (leadsOn) next = edges[0].To;
            Aim(isTaken, leadsOn);
        }
        return next;
    }

    private void Aim(Atom boolean, bool holds)
    {
        if (boolean != Atom.True) engine.Brancher.Aim(boolean.Variable, holds ? 1 : 0);
    }

    /// <param name="Item">Whose values its edges spell.</param>
    /// <param name="Bundles">What is left of it.</param>
    /// <param name="IsReached">For each node from which they start.</param>
    /// <param name="IsTaken">For each bundle.</param>
    public sealed record Layer(Affine Item, MddBundles Bundles, Dictionary<long, Atom> IsReached, Atom[] IsTaken)
    {
        public Atom[] Taken(int[] bundles) => Array.ConvertAll(bundles, bundle => IsTaken[bundle]);
    }
}
