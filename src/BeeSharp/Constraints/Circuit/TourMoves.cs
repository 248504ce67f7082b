using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// Successors that always form one tour. A move cuts it into stretches and joins them anew so that a node is followed by a near one.
/// The order of the nodes is worked out again only after a move that was kept.
/// </summary>
internal sealed partial class TourMoves : ImplicitConstraint
{
    private const int Absent = -1;

    private readonly Placement[] placements;
    private readonly bool nodesAreOptional;
    private readonly int[] placeOf, order, position;
    private readonly int version;
    private long versions, orderedVersion = -1;
    private int length;
    private ArcCosts? arcs;
    private bool handsOn;

    public TourMoves(Network network, CircuitStatement tour, Func<int, bool> mayOwn, int[] placeOf) : base(network)
    {
        HashSet<int> owned = [0];
        placements = Array.ConvertAll(tour.Next, next =>
            new Placement(network, next, mayOwn(next.Variable) && owned.Add(next.Variable), isGraded: false));
        (nodesAreOptional, this.placeOf, version) = (tour.NodesAreOptional, placeOf, network.NewCells(1));
        (order, position) = (new int[2 * placements.Length], new int[placements.Length]);
        for (int node = 0; node < placements.Length; node++)
            if (placements[node].Owned != 0) placeOf[placements[node].Owned] = node;
    }

    public override IEnumerable<int> Variables => placements.Select(placement => placement.Owned).Where(variable => variable != 0);

    public override void Start()
    {
        Net.Propagate();
        (arcs, handsOn) = (ArcCosts.Probe(Net, placements), Net.CyclicUpdates > 0);
        int[] nearest = ByNearestNeighbour();
        double penalty = Try(nearest);
        if (penalty == 0 || !handsOn || nodesAreOptional) return;
        if (new CheapestInsertion(Net, placements, arcs).Build() is not { } inserted || Try(inserted) > penalty) Try(nearest);
    }

    /// <summary>Visits the nodes, keeps that, and returns the penalty.</summary>
    private double Try(IReadOnlyList<int> nodes)
    {
        Visit(nodes);
        Net.Propagate();
        Net.Keep();
        return Net.Penalty;
    }

    private void Visit(IReadOnlyList<int> nodes)
    {
        int[] next = [.. Enumerable.Range(0, placements.Length)];
        for (int i = 0; i < nodes.Count; i++) next[nodes[i]] = nodes[(i + 1) % nodes.Count];
        for (int node = 0; node < placements.Length; node++) placements[node].Take(next[node]);
        Net.Write(version, ++versions);
    }

    // Only through the nodes that cannot be left out.
    private int[] ByNearestNeighbour()
    {
        const int Patience = 3000;
        int[] nodes = [.. Enumerable.Range(0, placements.Length).Where(node => !nodesAreOptional || !placements[node].Fits(node))];
        for (int i = 1; i < nodes.Length; i++)
        {
            int best = i, from = nodes[i - 1], end = Math.Min(nodes.Length, i + Patience);
            for (int other = i + 1; other < end && (arcs is not null || !placements[from].Fits(nodes[best])); other++)
                if (Dearness(from, nodes[other]) < Dearness(from, nodes[best])) best = other;
            (nodes[i], nodes[best]) = (nodes[best], nodes[i]);
        }
        return nodes;
    }

    // Hints need not form a tour, so their arcs are joined one by one.
    public override void Load(ReadOnlySpan<long> values)
    {
        var isVisited = new bool[placements.Length];
        List<int> nodes = [];
        for (int first = 0; first < placements.Length; first++)
        {
            if (nodesAreOptional && placements[first].Item.ValueIn(values) == first) isVisited[first] = true;
            for (long node = first; node >= 0 && node < placements.Length && !isVisited[node]; node = placements[node].Item.ValueIn(values))
            {
                isVisited[node] = true;
                nodes.Add((int)node);
            }
        }
        Visit(nodes);
    }

    public override double MoveAtRandom(int variable, double allowance)
    {
        int from = Random.Below(placements.Length);
        return Join(from, nodesAreOptional && Random.OneIn(4) ? from : Near(from), allowance);
    }

    public override Proposal Apply(Proposal proposal)
    {
        int from = placeOf[proposal.Variable];
        long to = placements[from].Item.Given(proposal.Value);
        if (to >= 0 && to < placements.Length) Join(from, (int)to, double.PositiveInfinity);
        return default;
    }

    private long Dearness(int from, int to)
    {
        Net.Charge(2);
        return placements[from].Fits(to) ? arcs?[from, to] ?? 0 : long.MaxValue;
    }

    private int Near(int node) => arcs is null || Random.OneIn(8) ? Random.Below(placements.Length) : arcs.Near(node, Random);

    private void Link(int from, int to)
    {
        if (placements[from].Value == to) return;
        placements[from].Take(to);
        Net.Write(version, ++versions);
    }

    // The order is written out twice, so that no stretch wraps round.
    private void Reorder()
    {
        if (orderedVersion == Net[version]) return;
        (orderedVersion, length) = (Net[version], 0);
        Array.Fill(position, Absent);
        int first = 0;
        while (first < placements.Length && placements[first].Value == first) first++;
        for (int node = first; node < placements.Length && position[node] == Absent; node = (int)placements[node].Value)
        {
            (position[node], order[length]) = (length, node);
            length++;
        }
        Array.Copy(order, 0, order, length, length);
        Net.Charge(2L * placements.Length);
    }
}
