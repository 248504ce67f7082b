using System.Numerics;
using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// One layer of a table or an automaton: from the nodes that the earlier items reach, its item leads on. If it does not, the path
/// goes on by any edge, so one fault hides no later one, and a change runs down the layers only until the old path is met again.
/// </summary>
internal sealed class MddInvariant : Invariant
{
    private const int Samples = 32;

    private readonly Affine item;
    private readonly MddEdge[] edges;
    private readonly MddInvariant? previous;
    private readonly bool defines;

    // By node.
    private readonly PackedRows<MddEdge> leaving = new(), entering;

    // The cells from here on have a bit for each node that is reached.
    private readonly int reached;
    private readonly long[] onward;
    private MddInvariant? next;

    private MddInvariant(Network network, Affine item, MddEdge[] edges, MddInvariant? previous, bool mayDefine) : base(network)
    {
        (this.item, this.edges, this.previous) = (item, edges, previous);
        defines = network.DefineOrWatch(item.Variable, this, mayDefine);
        foreach (MddEdge edge in edges)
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

    public static void AddAll(Network network, MddStatement diagram, Func<int, bool> mayDefine)
    {
        MddInvariant? last = null;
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

    public override Proposal ProposeRepair()
    {
        if (defines || ShouldStay || Random.OneIn(2)) return Toward(Net.ValueOf(item), avoided: null);
        return AnyReachedEdge() is { } edge ? Net.Propose(item, edge.Value) : default;
    }

    public override Proposal ProposeCause(Proposal proposal) => Toward(item.Given(proposal.Value), avoided: Net.ValueOf(item));

    private bool IsReached(int node) => node >> 6 < Words && (Net[reached + (node >> 6)] >> node & 1) != 0;

    private ReadOnlySpan<MddEdge> EdgesOf(int node) => node < leaving.Count ? leaving[node] : [];

    private MddEdge? FirstReachedEdge()
    {
        for (int word = 0; word < Words; word++)
        {
            long nodes = Net[reached + word];
            if (nodes != 0 && EdgesOf(64 * word + BitOperations.TrailingZeroCount(nodes)) is [var edge, ..]) return edge;
        }
        return null;
    }

    private MddEdge? AnyReachedEdge()
    {
        int node = -1, seen = 0;
        for (int word = 0; word < Words; word++)
            for (long nodes = Net[reached + word]; nodes != 0; nodes &= unchecked(nodes - 1))
                if (Random.OneIn(++seen)) node = 64 * word + BitOperations.TrailingZeroCount(nodes);
        Net.Charge(Words + 2 * seen);
        return node >= 0 && EdgesOf(node) is { Length: > 0 } own ? own[Random.Below(own.Length)] : null;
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
                ReadOnlySpan<MddEdge> own = EdgesOf(64 * word + BitOperations.TrailingZeroCount(nodes));
                Net.Charge(1 + own.Length / 2);
                foreach (MddEdge edge in own)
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
    private Proposal Toward(long target, long? avoided)
    {
        var (best, least) = (default(MddEdge?), long.MaxValue);
        for (int tries = 0, i = 0; tries < Math.Min(2 * edges.Length, Samples) && least > 0; tries++)
        {
            MddEdge edge = edges[i = Net.NextPlace(i, tries, edges.Length)];
            if (edge.Value != avoided && Math.Abs(edge.Value - target) < least) (best, least) = (edge, Math.Abs(edge.Value - target));
        }
        for (MddInvariant? layer = this; layer is not null && best is { } edge; layer = layer.previous)
        {
            if (layer.IsReached(edge.From)) return Net.Propose(layer.item, edge.Value);
            best = layer.previous?.EasiestInto(edge.From);
        }
        return default;
    }

    /// <summary>An edge that either keeps the item's value or ends the way back, if there is one.</summary>
    private MddEdge? EasiestInto(int node)
    {
        // If the way back always ended as soon as it could, the first columns of a table would never change.
        var (keeping, ending) = Random.OneIn(2) ? (3, 2) : (2, 3);
        var (best, highest, ties) = (default(MddEdge?), 0, 0);
        foreach (MddEdge edge in node < entering.Count ? entering[node] : ArraySegment<MddEdge>.Empty)
        {
            int ease = edge.Value == Net.ValueOf(item) ? keeping : 0;
            if (ease == 0 && !ShouldStay) ease = IsReached(edge.From) ? ending : 1;
            if (ease > highest) (highest, ties) = (ease, 0);
            if (ease == highest && Random.OneIn(++ties)) best = edge;
            Net.Charge(2);
        }
        return best;
    }
}
