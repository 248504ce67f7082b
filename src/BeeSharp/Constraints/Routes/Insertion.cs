using System.Runtime.CompilerServices;
using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>Where a stop could go, and its partner if it has one, and what that would add to the <see cref="RouteCosts"/>.</summary>
/// <param name="Cost">What it adds.</param>
/// <param name="After">The node that the stop would follow.</param>
/// <param name="PartnerAfter">The node that its partner would follow, which may be the stop.</param>
internal readonly record struct Position(double Cost, int After, int PartnerAfter);

/// <summary>
/// Finds the cheapest positions for a stop that break none of the fleet's own rules, each in constant time. It looks at the routes of near
/// stops and at empty ones, and at all only if that fails. Now and then it passes a position over, which is called a blink.
/// </summary>
internal sealed class Insertion(Fleet fleet, RoutePlan plan, RouteCosts costs, Network net)
{
    // Its loops are optimised at once: a first plan is due before the JIT would come back to them.

    /// <summary>On a longer route, only the positions beside near stops are tried.</summary>
    public const int ShortRoute = 40;

    private const int NearStops = 30, MostWanted = 12, BlinkOneIn = 100;

    private readonly Dimension[] dimensions = Array.FindAll(plan.Dimensions, each => each.CanBind);
    private readonly Dimension[] loads = Array.FindAll(plan.Dimensions, each => each is { CanBind: true, Demands: not null });
    private readonly Dimension? clock = Array.Find(plan.Dimensions, each => each is { CanBind: true, HasWindows: true });
    private readonly Reach[] reaches = new Reach[plan.Dimensions.Length];
    private readonly Position[] found = new Position[MostWanted];

    // By route: the last search that has looked at it, negated if that has nothing more to try there.
    private readonly long[] visits = new long[fleet.Vehicles];
    private long search;
    private int stop, partner, wanted, count, tried;
    private double limit;

    /// <summary>For each vehicle, whether the one before it is the same in all that an insertion looks at.</summary>
    public bool[] Twins { get; set; } = [];

    /// <summary>The cheapest positions that cost less than the limit, the cheapest first. The partner comes after the stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Position> Cheapest(int stop, int most, double limit)
    {
        (this.stop, partner, wanted, this.limit, count, tried) = (stop, fleet.Partner[stop], Math.Min(most, MostWanted), limit, 0, 0);
        search++;
        ReadOnlySpan<int> near = costs.Near(stop);
        foreach (int other in near[..Math.Min(NearStops, near.Length)]) TryBeside(other);
        if (partner != Fleet.None) foreach (int other in costs.Near(partner)[..(Math.Min(NearStops, near.Length) / 2)]) TryBeside(other);

        int used = count;
        double cheapest = count > 0 ? found[0].Cost : double.PositiveInfinity;
        for (int route = 0; route < fleet.Vehicles; route++)
        {
            bool isRepeat = Twins[route] && plan.SizeOf(route - 1) == 0 && fleet.Visitors[stop] is null;
            if (plan.SizeOf(route) == 0 && !isRepeat && Admits(route)) TryAll(route);
        }

        // Before it takes another vehicle or gives up, it looks everywhere.
        if ((used == 0 || found[0].Cost < cheapest) && !fleet.IsOptional[stop])
        {
            for (int route = 0; route < fleet.Vehicles; route++)
                if (plan.SizeOf(route) > 0 && visits[route] != -search && Admits(route)) TryAll(route);
        }
        net.Charge(NearStops + fleet.Vehicles / 2 + 3L * tried);
        return found.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryBeside(int other)
    {
        int route = plan.RouteOf(other);
        if (route == Fleet.None || visits[route] == -search) return;
        if (visits[route] != search)
        {
            bool admits = Admits(route), isShort = plan.SizeOf(route) <= ShortRoute || partner != Fleet.None;
            visits[route] = admits && !isShort ? search : -search;
            if (admits && isShort) TryAll(route);
            if (!admits || isShort) return;
            Try(route, fleet.Starts[route]);
            Try(route, plan.Previous(fleet.EndOf(route)));
        }
        Try(route, other);
        Try(route, plan.Previous(other));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Admits(int route)
    {
        tried++;
        foreach (Dimension load in loads)
            if (!load.HasRoom(route, load.Demands![stop] + (partner == Fleet.None ? 0 : load.Demands[partner]))) return false;
        return fleet.Visitors[stop]?.Invoke(route) != false && (partner == Fleet.None || fleet.Visitors[partner]?.Invoke(route) != false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryAll(int route)
    {
        for (int node = fleet.Starts[route]; !fleet.IsEnd(node); node = plan.Next(node)) Try(route, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(int route, int after)
    {
        tried++;
        int before = plan.Next(after);
        if (clock?.MayLieBetween(after, stop, before) == false) return;
        double entering = costs.Into(route, after, stop) - costs.OfPlanned(route, after, before), cost =
            entering + costs.Of(route, stop, before);
        if (cost < limit) Check(route, after, before, entering, cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Check(int route, int after, int before, double entering, double cost)
    {
        if (!fleet.Allows(after, stop)) return;
        tried += dimensions.Length;
        for (int i = 0; i < dimensions.Length; i++)
        {
            reaches[i] = dimensions[i].At(after);
            if (!dimensions[i].Drive(ref reaches[i], after, stop, route)) return;
        }
        if (partner != Fleet.None) TryPartner(route, after, entering, cost);
        else if (fleet.Allows(stop, before) && Joins(route, stop, Fleet.None, before)) Add(new(cost, after, Fleet.None));
    }

    // The amounts are carried along the route, so that each position for the partner takes constant time too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryPartner(int route, int after, double entering, double alone)
    {
        for (int from = stop, to = plan.Next(after); ; (from, to) = (to, plan.Next(to)))
        {
            tried += 1 + dimensions.Length;
            double cost = (from == stop
                ? entering : alone - costs.Of(route, from, to)) + costs.Of(route, from, partner) + costs.Of(route, partner, to);
            if (cost < limit && fleet.Allows(from, partner) && fleet.Allows(partner, to) && Joins(route, from, partner, to))
                Add(new(cost, after, from));
            if (fleet.IsEnd(to) || !fleet.Allows(from, to)) return;
            for (int i = 0; i < dimensions.Length; i++)
                if (!dimensions[i].Drive(ref reaches[i], from, to, route)) return;
        }
    }

    /// <summary>Whether the route can go on from the node that has been reached, perhaps by a further stop, to one of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Joins(int route, int from, int by, int to)
    {
        for (int i = 0; i < dimensions.Length; i++)
        {
            Reach reach = reaches[i];
            if (by != Fleet.None && !dimensions[i].Drive(ref reach, from, by, route)) return false;
            if (!dimensions[i].Drive(ref reach, by == Fleet.None ? from : by, to, route) || !dimensions[i].Completes(reach, to))
                return false;
        }
        return true;
    }

    private void Add(Position position)
    {
        if (count > 0 && (net.Random.OneIn(BlinkOneIn) || found.AsSpan(0, count).Contains(position))) return;
        int place = count < wanted ? count++ : count - 1;
        for (; place > 0 && found[place - 1].Cost > position.Cost; place--) found[place] = found[place - 1];
        found[place] = position;
        if (count == wanted) limit = found[count - 1].Cost;
    }
}
