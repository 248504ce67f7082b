using System.Numerics;
using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>
/// One layer of a table or an automaton: from the nodes that the earlier items reach, its item leads on. If it does not, the path
/// goes on by any edge, so one fault hides no later one, and a change runs down the layers only until the old path is met again.
/// </summary>
internal sealed class LayerRule : Rule
{
    private const int Samples = 32;

    private readonly Affine item;
    private readonly DiagramEdge[] edges;
    private readonly LayerRule? previous;
    private readonly bool defines;

    // By node.
    private readonly Storage.PackedRows<DiagramEdge> leaving = new(), entering;

    // The cells from here on have a bit for each node that is reached.
    private readonly int reached;
    private readonly long[] onward;
    private LayerRule? next;

    private LayerRule(Network network, Affine item, DiagramEdge[] edges, LayerRule? previous, bool mayDefine) : base(network)
    {
        (this.item, this.edges, this.previous) = (item, edges, previous);
        defines = network.DefineOrWatch(item.Variable, this, mayDefine);
        foreach (DiagramEdge edge in edges)
        {
            while (leaving.Count < edge.From) leaving.EndRow();
            leaving.Add(edge);
        }
        leaving.EndRow();
        int lastEnd = edges.Length == 0 ? 0 : edges.Max(edge => edge.To);
        entering = leaving.Transposed(lastEnd + 1, static edge => edge.To, static (_, edge) => edge);
        onward = new long[lastEnd / 64 + 1];
        reached = network.NewCells(Words);
        network.Charge(12L * edges.Length);
        if (previous is null)
        {
            network.Preset(reached, 1);
            return;
        }
        previous.next = this;
        network.Feed(previous, this);
    }

    private int Words => previous?.onward.Length ?? 1;

    private bool ShouldStay => item.IsConstant || Net.HasMoved(item.Variable);

    public static void AddAll(Network network, Diagram diagram, Func<int, bool> mayDefine)
    {
        LayerRule? last = null;
        foreach (var (i, item) in diagram.Items.Index())
            last = new(network, item, diagram.Layers[i], last, mayDefine(item.Variable) && diagram.Determines(i));
    }

    public override double Update()
    {
        if (defines && FirstReachedEdge() is { } only) Net.Follow(item.Variable, Net.Reaching(item, only.Value, upwards: true));
        Array.Clear(onward);
        bool leadsOn = Advance(Net.ValueOf(item));
        if (!leadsOn) Advance(value: null);
        for (int word = 0; next is not null && word < onward.Length; word++)
        {
            if (Net[next.reached + word] == onward[word]) continue;
            Net.Write(next.reached + word, onward[word]);
            Net.Wake(next);
        }
        return leadsOn ? 0 : 1;
    }

    public override Wish Remedy()
    {
        if (defines || ShouldStay || Dice.OneIn(2)) return Toward(Net.ValueOf(item), avoided: null);
        return AnyReachedEdge() is { } edge ? Net.WishFor(item, edge.Value) : default;
    }

    public override Wish Cause(Wish wish) => Toward(item.Given(wish.Value), avoided: Net.ValueOf(item));

    private bool IsReached(int node) => node >> 6 < Words && (Net[reached + (node >> 6)] >> node & 1) != 0;

    private ReadOnlySpan<DiagramEdge> EdgesOf(int node) => node < leaving.Count ? leaving[node] : [];

    private DiagramEdge? FirstReachedEdge()
    {
        for (int word = 0; word < Words; word++)
        {
            long nodes = Net[reached + word];
            if (nodes != 0 && EdgesOf(64 * word + BitOperations.TrailingZeroCount(nodes)) is [var edge, ..]) return edge;
        }
        return null;
    }

    private DiagramEdge? AnyReachedEdge()
    {
        int node = -1, seen = 0;
        for (int word = 0; word < Words; word++)
            for (long nodes = Net[reached + word]; nodes != 0; nodes &= unchecked(nodes - 1))
                if (Dice.OneIn(++seen)) node = 64 * word + BitOperations.TrailingZeroCount(nodes);
        Net.Charge(Words + 2 * seen);
        return node >= 0 && EdgesOf(node) is { Length: > 0 } own ? own[Dice.Below(own.Length)] : null;
    }

    /// <summary>Marks the nodes to which the value, or any, leads. Tells whether there is one.</summary>
    private bool Advance(long? value)
    {
        bool leadsOn = false;
        Net.Charge(2 + Words + onward.Length);
        for (int word = 0; word < Words; word++)
        {
            for (long nodes = Net[reached + word]; nodes != 0; nodes &= unchecked(nodes - 1))
            {
                ReadOnlySpan<DiagramEdge> own = EdgesOf(64 * word + BitOperations.TrailingZeroCount(nodes));
                Net.Charge(1 + own.Length / 2);
                foreach (DiagramEdge edge in own)
                {
                    if (value is { } spelt && edge.Value != spelt) continue;
                    onward[edge.To >> 6] |= 1L << edge.To;
                    leadsOn = true;
                }
            }
        }
        return leadsOn;
    }

    /// <summary>The first change that a path needs to spell about this value here.</summary>
    private Wish Toward(long target, long? avoided)
    {
        var (best, least) = (default(DiagramEdge?), long.MaxValue);
        for (int tries = 0, i = 0; tries < Math.Min(2 * edges.Length, Samples) && least > 0; tries++)
        {
            DiagramEdge edge = edges[i = Net.NextPlace(i, tries, edges.Length)];
            if (edge.Value != avoided && Math.Abs(edge.Value - target) < least) (best, least) = (edge, Math.Abs(edge.Value - target));
        }
        for (LayerRule? layer = this; layer is not null && best is { } edge; layer = layer.previous)
        {
            if (layer.IsReached(edge.From)) return Net.WishFor(layer.item, edge.Value);
            best = layer.previous?.EasiestInto(edge.From);
        }
        return default;
    }

    /// <summary>An edge that either keeps the item's value or ends the way back, if there is one.</summary>
    private DiagramEdge? EasiestInto(int node)
    {
        // If the way back always ended as soon as it could, the first columns of a table would never change.
        var (keeping, ending) = Dice.OneIn(2) ? (3, 2) : (2, 3);
        var (best, highest, ties) = (default(DiagramEdge?), 0, 0);
        foreach (DiagramEdge edge in node < entering.Count ? entering[node] : ArraySegment<DiagramEdge>.Empty)
        {
            int ease = edge.Value == Net.ValueOf(item) ? keeping : ShouldStay ? 0 : IsReached(edge.From) ? ending : 1;
            if (ease > highest) (highest, ties) = (ease, 0);
            if (ease == highest && Dice.OneIn(++ties)) best = edge;
            Net.Charge(2);
        }
        return best;
    }
}
