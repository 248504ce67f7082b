using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Structures;

/// <summary>
/// Successors that always form one tour. A move cuts it into stretches and joins them anew so that a node is followed by a near one.
/// The order of the nodes is worked out again only after a move that was kept.
/// </summary>
internal sealed partial class Route : Structure
{
    private const int Absent = -1;

    private readonly Seat[] seats;
    private readonly bool nodesAreOptional;
    private readonly int[] placeOf, order, position;
    private readonly int version;
    private long versions, orderedVersion = -1;
    private int length;
    private ArcCosts? arcs;
    private bool handsOn;

    public Route(Network network, Tour tour, Func<int, bool> mayOwn, int[] placeOf) : base(network)
    {
        HashSet<int> owned = [0];
        seats = Array.ConvertAll(tour.Next, next =>
            new Seat(network, next, mayOwn(next.Variable) && owned.Add(next.Variable), isGraded: false));
        (nodesAreOptional, this.placeOf, version) = (tour.NodesAreOptional, placeOf, network.NewCells(1));
        (order, position) = (new int[2 * seats.Length], new int[seats.Length]);
        for (int node = 0; node < seats.Length; node++)
            if (seats[node].Owned != 0) placeOf[seats[node].Owned] = node;
    }

    public override IEnumerable<int> Variables => seats.Select(seat => seat.Owned).Where(variable => variable != 0);

    public override void Start()
    {
        Net.Settle();
        (arcs, handsOn) = (ArcCosts.Probe(Net, seats), Net.CyclicUpdates > 0);
        int[] nearest = ByNearestNeighbour();
        double penalty = Try(nearest);
        if (penalty == 0 || !handsOn || nodesAreOptional) return;
        if (new Insertion(Net, seats, arcs).Build() is not { } inserted || Try(inserted) > penalty) Try(nearest);
    }

    /// <summary>Visits the nodes, keeps that, and returns the penalty.</summary>
    private double Try(IReadOnlyList<int> nodes)
    {
        Visit(nodes);
        Net.Settle();
        Net.Keep();
        return Net.Penalty;
    }

    private void Visit(IReadOnlyList<int> nodes)
    {
        int[] next = [.. Enumerable.Range(0, seats.Length)];
        for (int i = 0; i < nodes.Count; i++) next[nodes[i]] = nodes[(i + 1) % nodes.Count];
        for (int node = 0; node < seats.Length; node++) seats[node].Take(next[node]);
        Net.Write(version, ++versions);
    }

    // Only through the nodes that cannot be left out.
    private int[] ByNearestNeighbour()
    {
        const int Patience = 3000;
        int[] nodes = [.. Enumerable.Range(0, seats.Length).Where(node => !nodesAreOptional || !seats[node].Fits(node))];
        for (int i = 1; i < nodes.Length; i++)
        {
            int best = i, from = nodes[i - 1], end = Math.Min(nodes.Length, i + Patience);
            for (int other = i + 1; other < end && (arcs is not null || !seats[from].Fits(nodes[best])); other++)
                if (Dearness(from, nodes[other]) < Dearness(from, nodes[best])) best = other;
            (nodes[i], nodes[best]) = (nodes[best], nodes[i]);
        }
        return nodes;
    }

    // Hints need not form a tour, so their arcs are joined one by one.
    public override void Load(ReadOnlySpan<long> values)
    {
        var isVisited = new bool[seats.Length];
        List<int> nodes = [];
        for (int first = 0; first < seats.Length; first++)
        {
            if (nodesAreOptional && seats[first].Item.ValueIn(values) == first) isVisited[first] = true;
            for (long node = first; node >= 0 && node < seats.Length && !isVisited[node]; node = seats[node].Item.ValueIn(values))
            {
                isVisited[node] = true;
                nodes.Add((int)node);
            }
        }
        Visit(nodes);
    }

    public override double Shake(int variable, double allowance)
    {
        int from = Dice.Below(seats.Length);
        return Join(from, nodesAreOptional && Dice.OneIn(4) ? from : Near(from), allowance);
    }

    public override Wish Grant(Wish wish)
    {
        int from = placeOf[wish.Variable];
        long to = seats[from].Item.Given(wish.Value);
        if (to >= 0 && to < seats.Length) Join(from, (int)to, double.PositiveInfinity);
        return default;
    }

    private long Dearness(int from, int to)
    {
        Net.Charge(2);
        return seats[from].Fits(to) ? arcs?[from, to] ?? 0 : long.MaxValue;
    }

    private int Near(int node) => arcs is null || Dice.OneIn(8) ? Dice.Below(seats.Length) : arcs.Near(node, Dice);

    private void Link(int from, int to)
    {
        if (seats[from].Value == to) return;
        seats[from].Take(to);
        Net.Write(version, ++versions);
    }

    // The order is written out twice, so that no stretch wraps round.
    private void Reorder()
    {
        if (orderedVersion == Net[version]) return;
        (orderedVersion, length) = (Net[version], 0);
        Array.Fill(position, Absent);
        int first = 0;
        while (first < seats.Length && seats[first].Value == first) first++;
        for (int node = first; node < seats.Length && position[node] == Absent; node = (int)seats[node].Value)
        {
            (position[node], order[length]) = (length, node);
            length++;
        }
        Array.Copy(order, 0, order, length, length);
        Net.Charge(2L * seats.Length);
    }
}
