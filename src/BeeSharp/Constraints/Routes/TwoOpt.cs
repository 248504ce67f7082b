using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// Replaces two arcs so that a stop is followed by a near one: within a route by turning a stretch round (2-opt), and between routes by
/// exchanging their tails (2-opt*). Costs, and between routes the dimensions, are told in constant time before anything changes.
/// </summary>
internal sealed class TwoOpt(Fleet fleet, RoutePlan plan, RouteCosts costs, Network net)
{
    private const int Tries = 20, NearStops = 10;

    private readonly Dimension[] dimensions = Array.FindAll(plan.Dimensions, each => each.CanBind);

    /// <summary>Makes the first of some tries that seems to cost no more than the allowance. False if there is none.</summary>
    public bool Make(double allowance)
    {
        for (int tries = 0; tries < Tries && fleet.Stops.Length > 1; tries++)
        {
            net.Charge(12);
            int a = fleet.Stops[net.Random.Below(fleet.Stops.Length)];
            ReadOnlySpan<int> near = costs.Near(a);
            int b = near[net.Random.Below(Math.Min(NearStops, near.Length))];
            if (plan.RouteOf(a) == Fleet.None || plan.RouteOf(b) == Fleet.None) continue;
            if (plan.RouteOf(a) != plan.RouteOf(b) ? ExchangeTails(a, plan.Previous(b), allowance) : Reverse(a, b, allowance)) return true;
        }
        return false;
    }

    private bool ExchangeTails(int a, int b, double allowance)
    {
        var (one, other) = (plan.RouteOf(a), plan.RouteOf(b));
        int afterA = plan.Next(a), afterB = plan.Next(b), forB = fleet.IsEnd(afterA) ? fleet.EndOf(other) : afterA;
        double rise = costs.Of(one, a, afterB) + costs.OfAny(other, b, forB) - costs.Of(one, a, afterA) - costs.Of(other, b, afterB);
        if (rise > allowance || !Joins(one, a, afterB) || !Joins(other, b, forB)) return false;
        plan.ExchangeTails(a, b);
        plan.Refresh(one);
        plan.Refresh(other);
        return true;
    }

    private bool Reverse(int a, int b, double allowance)
    {
        if (net.Random.OneIn(2)) (a, b) = (plan.Previous(a), plan.Previous(b));
        int route = plan.RouteOf(a), afterA = plan.Next(a), afterB = plan.Next(b);
        if (!costs.IsSymmetric || afterA == b || afterB == a) return false;
        double added = (b == fleet.Starts[route] ? costs.Of(route, b, a) : costs.Of(route, a, b))
            + (fleet.IsEnd(afterA) ? costs.Of(route, afterB, afterA) : costs.Of(route, afterA, afterB));
        if (added - costs.Of(route, a, afterA) - costs.Of(route, b, afterB) > allowance) return false;

        int node = a, steps = 0;
        for (; node != b && !fleet.IsEnd(node); steps++) node = plan.Next(node);
        net.Charge(steps);
        if (node != b) (a, b, afterA) = (b, a, afterB);
        if (!Reaches(route, a, b)) return false;
        plan.Reverse(afterA, b);
        plan.Refresh(route);
        return true;
    }

    private bool Reaches(int route, int from, int to)
    {
        foreach (Dimension dimension in dimensions)
            if (dimension.At(from) is var reach && !dimension.Drive(ref reach, from, to, route)) return false;
        return fleet.Allows(from, to);
    }

    // If the vehicles differ this is only a guess, and the plan tells afterwards.
    private bool Joins(int route, int from, int to)
    {
        foreach (Dimension dimension in dimensions)
            if (dimension.At(from) is var reach && !(dimension.Drive(ref reach, from, to, route) && dimension.Completes(reach, to)))
                return false;
        return fleet.Allows(from, to);
    }
}
