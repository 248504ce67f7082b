using BeeSharp.Kinds;

namespace BeeSharp.Engines.Lp;

/// <summary>An arc into a node, which is taken if its 0/1 view is 1.</summary>
internal readonly record struct Inlet(int From, ScaledColumn IsTaken)
{
    /// <summary>Where an arc comes from if that is no node.</summary>
    public const int Outside = -1;
}

/// <summary>A node is absent or takes one of its inlets. No arc from an absent node is taken.</summary>
internal sealed record FedNode(Inlet[] Inlets, ScaledColumn IsAbsent);

/// <summary>
/// The arcs that are taken make no cycle, so going back along them leaves any set of nodes: the arcs into a set, and the absence of
/// any one of its nodes, add up to at least 1 (Wong 1984). A maximum flow to each node finds the sets that fall short.
/// </summary>
internal sealed class InletSeparator(FedNode[] nodes) : ISeparator
{
    private const double LeastShortfall = 0.01;

    // Where one cut after another is found, each arc gets a trickle of room, so that cuts with few arcs win (Koch and Martin 1998).
    private const double Trickle = 1e-5;
    private const int RoundsWithoutTrickle = 3;

    private readonly FlowGraph graph = new(nodes.Length + 1);
    private int fruitfulRounds;

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        var presence = new double[nodes.Length];
        var (known, trickle) = (cuts.Count, fruitfulRounds < RoundsWithoutTrickle ? 0 : Trickle);
        graph.Clear(source: nodes.Length);
        foreach (var (to, (inlets, isAbsent)) in nodes.Index())
        {
            presence[to] = 1 - isAbsent.ValueAt(point);
            foreach (var (from, isTaken) in inlets)
                graph.Add(from == Inlet.Outside ? nodes.Length : from, to, trickle + isTaken.ValueAt(point));
            program.Charge(30 + 3L * inlets.Length);
        }

        // A set that holds a node which is done has enough for the less present ones, or has its cut. So that node becomes a source.
        foreach (int node in Enumerable.Range(0, nodes.Length).OrderByDescending(node => presence[node]))
        {
            if (graph.StarvedSet(node, presence[node] - LeastShortfall) is not { } set) continue;
            cuts.Add(CutFor(set, node));
            program.Charge(30L * cuts[^1].Length);
        }
        fruitfulRounds = cuts.Count > known ? fruitfulRounds + 1 : 0;
        program.Charge(graph.Work);
    }

    private LpRow CutFor(HashSet<int> set, int witness)
    {
        IEnumerable<Inlet> entering = set.SelectMany(node => nodes[node].Inlets).Where(inlet => !set.Contains(inlet.From));
        return ScaledColumn.AtLeast([nodes[witness].IsAbsent, .. entering.Select(inlet => inlet.IsTaken)], 1);
    }
}
