using System.Runtime.CompilerServices;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The least amounts with which a node can be reached: before the driver's break, and after it or without one.</summary>
internal record struct Reach(long Unrested, long Rested);

/// <summary>When a driver's break can start, and how long it takes.</summary>
internal readonly record struct Rest(long Earliest, long Latest, long Length);

/// <summary>
/// An amount that is handed on along routes, over a <see cref="Fleet"/>'s nodes. Each node has the least amount with which it can be
/// reached, and the greatest from which the rest of its route can be driven (Savelsbergh 1992). So whether the start of one route can be
/// joined to some stops and to the end of a route is told in constant time.
/// </summary>
internal sealed class Dimension
{
    private const long Never = 1L << 61;

    private readonly Fleet fleet;
    private readonly Legs legs;
    private readonly long[] lows, highs, emptyLegs;
    private readonly Domain?[] holey;

    // By node. Exact amounts also have the least from which the rest can be driven.
    private readonly Reach[] earliest, latest;
    private readonly long[] leastAllowed;

    // By vehicle: how much more its legs could add up to, and the node after which its driver rests.
    private readonly long[] room;
    private readonly int[] restsAfter;

    /// <param name="fleet">Whose nodes.</param>
    /// <param name="transit">What it keeps true.</param>
    /// <param name="levels">The amount at each node.</param>
    /// <param name="values">What it keeps each of those within. An exact amount has one lower bound for all, and no holes.</param>
    /// <param name="rests">For each vehicle; none if no driver has a break.</param>
    public Dimension(Fleet fleet, TransitStatement transit, Affine?[] levels, Domain[] values, Rest[] rests)
    {
        (this.fleet, Transit, Levels, Values, Rests, IsExact) = (fleet, transit, levels, values, rests, transit.IsExact);
        legs = transit.Legs.For(fleet.InTour);
        (lows, highs) = (Array.ConvertAll(values, own => own.Min), Array.ConvertAll(values, own => own.Max));
        holey = Array.ConvertAll(values, own => own.Ranges.Length > 1 ? own : null);
        emptyLegs = [.. fleet.Starts.Select((start, vehicle) => transit.Legs[start, fleet.InTour[fleet.EndOf(vehicle)]])];
        (earliest, latest, leastAllowed) = (new Reach[lows.Length], new Reach[lows.Length], new long[lows.Length]);
        (room, restsAfter) = (new long[fleet.Vehicles], new int[fleet.Vehicles]);
        Demands = legs.IsOfOneEnd ? [.. Enumerable.Range(0, fleet.Nodes).Select(legs.DemandOf)] : null;

        double longest = lows.Max() + Math.Max(legs.Bounds.Max, 0) * (fleet.Stops.Length + 1.0);
        CanBind = rests is not [] || (IsExact && legs.Bounds.Min < 0) || holey.Any(own => own is not null)
            || fleet.Stops.Select(stop => highs[stop]).Concat(highs[fleet.Nodes..]).Min() < longest;
    }

    public TransitStatement Transit { get; }

    /// <summary>By node; null at an end that has no amount.</summary>
    public Affine?[] Levels { get; }

    public Domain[] Values { get; }

    public Rest[] Rests { get; }

    public bool IsExact { get; }

    /// <summary>What each stop adds to its route, if that is the same wherever it is.</summary>
    public long[]? Demands { get; }

    /// <summary>Whether any route could break its bounds.</summary>
    public bool CanBind { get; }

    /// <summary>Whether it never falls, and its stops differ in their lower bounds.</summary>
    public bool HasWindows => Transit.Legs.Bounds.Min >= 0 && fleet.Stops.Any(stop => lows[stop] != lows[fleet.Stops[0]]);

    /// <summary>If it <see cref="HasWindows"/>: false if the stop surely does not fit between two nodes. It needs no leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayLieBetween(int after, int stop, int before) =>
        Math.Min(earliest[after].Unrested, earliest[after].Rested) <= highs[stop] && lows[stop] <= latest[before].Rested;

    /// <summary>The same rule with amounts of its own, for another plan.</summary>
    public Dimension Copy() => new(fleet, Transit, Levels, Values, Rests);

    public Reach At(int node) => earliest[node];

    /// <summary>False if the vehicle's route surely cannot take so much more.</summary>
    public bool HasRoom(int vehicle, long demand) => demand <= room[vehicle];

    /// <summary>The node's amount, as low as its route allows. It is asked along the route, with whether the driver has rested.</summary>
    public long LevelAt(int node, int vehicle, ref bool hasRested)
    {
        long level = hasRested || earliest[node].Unrested == Never ? earliest[node].Rested : earliest[node].Unrested;
        hasRested |= node == restsAfter[vehicle];
        return level;
    }

    /// <summary>When the driver's break starts: as early as its leg allows, or else too late to matter.</summary>
    public long BreakStart(int vehicle) => restsAfter[vehicle] == Fleet.None ? Rests[vehicle].Latest
        : Math.Max(Rests[vehicle].Earliest, earliest[restsAfter[vehicle]].Unrested);

    /// <summary>Goes on by one leg of a route that has stops. False if the node cannot be reached within its bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Drive(ref Reach reach, int from, int to, int vehicle) => Arrive(ref reach, legs.Between(from, to), to, vehicle);

    /// <summary>Whether the rest of a node's route can be driven from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Completes(Reach reach, int node) =>
        (reach.Rested <= latest[node].Rested && (!IsExact || reach.Rested >= leastAllowed[node]))
            || reach.Unrested <= latest[node].Unrested;

    /// <summary>
    /// Works out the amounts of a route, given its nodes. Returns the first that breaks its bounds, or <see cref="Fleet.None"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Refresh(int vehicle, ReadOnlySpan<int> nodes)
    {
        int fault = Fleet.None, restNode = Fleet.None;
        long start = lows[nodes[0]], sum = start;
        Reach reach = earliest[nodes[0]] = Rests.Length > 0 && Rests[vehicle].Length > 0 ? new(start, Never) : new(Never, start);
        for (int i = 1; i < nodes.Length; i++)
        {
            int node = nodes[i];
            long leg = nodes.Length == 2 ? emptyLegs[vehicle] : legs.Between(nodes[i - 1], node);
            if (reach.Unrested < Never && RestedBy(reach, leg, vehicle) < reach.Rested + leg) restNode = nodes[i - 1];
            if (!Arrive(ref reach, leg, node, vehicle))
            {
                if (fault == Fleet.None) fault = node;
                reach = new(Never, highs[node]);
            }
            (earliest[node], sum) = (reach, unchecked(sum + leg));
        }
        (room[vehicle], restsAfter[vehicle]) = (highs[nodes[^1]] - sum, reach.Rested < reach.Unrested ? restNode : Fleet.None);
        if (nodes.Length == 2) room[vehicle] += emptyLegs[vehicle] - legs.Between(nodes[0], nodes[1]);
        if (CanBind) LookBack(vehicle, nodes);
        return fault;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Arrive(ref Reach reach, long leg, int node, int vehicle)
    {
        long rested = unchecked(reach.Rested + leg);
        if (reach.Unrested < Never) return ArriveUnrested(ref reach, leg, node, vehicle);
        if (IsExact && rested < lows[node]) return false;
        reach.Rested = Raised(rested, node);
        return reach.Rested < Never;
    }

    private bool ArriveUnrested(ref Reach reach, long leg, int node, int vehicle)
    {
        long unrested = Raised(reach.Unrested + leg, node), rested =
            Raised(Math.Min(reach.Rested + leg, RestedBy(reach, leg, vehicle)), node);
        reach = new(unrested <= Rests[vehicle].Latest ? unrested : Never, rested);
        return Math.Min(reach.Unrested, reach.Rested) < Never;
    }

    /// <summary>The arrival if the break is taken on this leg.</summary>
    private long RestedBy(Reach reach, long leg, int vehicle) =>
        Math.Max(reach.Unrested + leg, Rests[vehicle].Earliest) + Rests[vehicle].Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Raised(long level, int node) => level > highs[node] ? Never : holey[node]?.Ceiling(level) ?? Math.Max(level, lows[node]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Lowered(long level, int node) =>
        level < lows[node] ? -Never : holey[node]?.Floor(Math.Min(level, highs[node])) ?? Math.Min(level, highs[node]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookBack(int vehicle, ReadOnlySpan<int> nodes)
    {
        Rest rest = Rests.Length > 0 ? Rests[vehicle] : default;
        int end = nodes[^1];
        Reach limit = latest[end] = new(rest.Length > 0 ? Lowered(rest.Latest, end) : -Never, highs[end]);
        long least = leastAllowed[end] = lows[end];
        for (int i = nodes.Length - 2; i > 0; i--)
        {
            int node = nodes[i];
            long leg = legs.Between(node, nodes[i + 1]);
            if (rest.Length > 0)
            {
                long resting = limit.Rested >= rest.Earliest + rest.Length ? limit.Rested - rest.Length : -Never;
                limit.Unrested = Lowered(Math.Min(Math.Max(limit.Unrested, resting) - leg, rest.Latest), node);
            }
            limit.Rested = Lowered(unchecked(limit.Rested - leg), node);
            latest[node] = limit;
            if (IsExact) leastAllowed[node] = least = Math.Max(least - leg, lows[node]);
        }
    }
}
