using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// A tour as the routes of some vehicles. The tour's nodes keep their numbers, and are the stops and the vehicles' starts. Each vehicle
/// also gets a node for its end, numbered after them.
/// </summary>
internal sealed class Fleet
{
    public const int None = -1;

    // The successors that each node of the tour may have; null if any other node will do.
    private readonly Domain?[] successors;

    /// <param name="tour">Its successors.</param>
    /// <param name="values">The values of each of those.</param>
    /// <param name="starts">The node at which each route starts.</param>
    /// <param name="ends">The node that stands for its end: the next route's start, or one that is fixed to come just before that.</param>
    /// <param name="isReversed">Whether the tour's variables name predecessors.</param>
    public Fleet(CircuitStatement tour, Domain[] values, int[] starts, int[] ends, bool isReversed)
    {
        (Tour, Starts, IsReversed, Nodes) = (tour, starts, isReversed, tour.Next.Length);
        InTour = [.. Enumerable.Range(0, Nodes), .. ends];
        Stops = [.. Enumerable.Range(0, Nodes).Except(starts).Except(ends)];
        IsStop = new bool[InTour.Length];
        foreach (int stop in Stops) IsStop[stop] = true;
        successors = [.. values.Select((own, node) => own.Count - (own.Contains(node) ? 1 : 0) < Nodes - 1 ? own : null)];
        HasForbiddenArcs = Array.Exists(successors, own => own is not null);
        IsOptional = [.. values.Select((own, node) => own.Contains(node) && (tour.NodesAreOptional || Nodes == 1))];
        Partner = [.. Enumerable.Repeat(None, Nodes)];
        IsDelivery = new bool[Nodes];
        Visitors = new Func<int, bool>?[Nodes];
    }

    public CircuitStatement Tour { get; }

    public bool IsReversed { get; }

    /// <summary>The number of the tour's nodes.</summary>
    public int Nodes { get; }

    public int Vehicles => Starts.Length;

    public int[] Starts { get; }

    public int[] Stops { get; }

    public bool[] IsStop { get; }

    /// <summary>For each node, the ends included, the node of the tour that it stands for.</summary>
    public int[] InTour { get; }

    public bool[] IsOptional { get; }

    public bool HasForbiddenArcs { get; }

    /// <summary>For each stop, the one that must be on the same route, or <see cref="None"/>.</summary>
    public int[] Partner { get; }

    /// <summary>Whether it must come after its partner.</summary>
    public bool[] IsDelivery { get; }

    /// <summary>For each stop, which vehicles may visit it; null if all may.</summary>
    public Func<int, bool>?[] Visitors { get; }

    public List<Dimension> Dimensions { get; } = [];

    public int EndOf(int vehicle) => Nodes + vehicle;

    public bool IsEnd(int node) => node >= Nodes;

    /// <summary>Whether the tour's domains have the arc. An only vehicle that stays at home is its own successor.</summary>
    public bool Allows(int from, int to)
    {
        to = InTour[to];
        if (from == to) return IsOptional[from];
        return !HasForbiddenArcs || (IsReversed ? successors[to]?.Contains(from) : successors[from]?.Contains(to)) != false;
    }

    /// <summary>The values of an integer; their hull if it has many with gaps between them.</summary>
    public static Domain ValuesOf(Affine x, IReadOnlyList<Domain> domains, out bool isExact)
    {
        const int MostListed = 64;
        Domain own = domains[x.Variable];
        isExact = x.Scale == 1 || own.Count <= MostListed;
        if (x == Affine.Of(x.Variable)) return own;
        (long, long) Mapped(long min, long max) => x.IsNegated ? (x.Given(max), x.Given(min)) : (x.Given(min), x.Given(max));
        if (x.Scale == 1) return Domain.OfRanges(own.Ranges.ToArray().Select(range => Mapped(range.Min, range.Max)));
        return isExact ? Domain.Of(own.Values.Select(x.Given)) : Domain.OfRanges(Mapped(own.Min, own.Max));
    }
}
