using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// Puts stops back into a plan one by one, each at its cheapest position. Where other constraints or costs read what that changes, the
/// cheapest few are tried in the network. A stop that is out keeps its old values there, so those constraints stay as they were.
/// </summary>
internal sealed class Recreate
{
    // So many positions are tried in the network at most.
    private const int MostTrials = 12;

    private readonly Fleet fleet;
    private readonly RoutePlan plan;
    private readonly RouteCosts costs;
    private readonly RouteOutput output;
    private readonly Network net;
    private readonly Func<int, bool> hasSideEffects;

    // The orders in which stops may be taken, as a key for each; null is a random one.
    private readonly List<double[]?> orders = [null, null, null, null];
    private readonly double[] keys;

    public Recreate(Fleet fleet, RoutePlan plan, RouteCosts costs, RouteOutput output, Network network, Func<int, bool> hasSideEffects)
    {
        (this.fleet, this.plan, this.costs, this.output, net, this.hasSideEffects) = (fleet, plan, costs, output, network, hasSideEffects);
        (Insertion, keys) = (new(fleet, plan, costs, network), new double[fleet.Nodes]);
        double[] By(Func<int, double> key) => [.. Enumerable.Range(0, fleet.Nodes).Select(key)];
        double[] near = By(node => fleet.Starts.Take(MostTrials).Min(start => costs.Distance(start, node))), far = By(node => -near[node]);
        orders.AddRange(far, far, near);
        HardestFirst = far;
        foreach (Dimension dimension in plan.Dimensions.Where(each => each.CanBind))
        {
            Domain[] values = dimension.Values;
            if (dimension.Demands is { } demands) orders.AddRange(Enumerable.Repeat(By(node => -Math.Abs((double)demands[node])), 3));
            else orders.AddRange(By(node => (double)values[node].Max - values[node].Min), By(node => values[node].Min),
                By(node => -(double)values[node].Max));
        }
    }

    public Insertion Insertion { get; }

    /// <summary>An order for a first plan.</summary>
    public double[] HardestFirst { get; }

    /// <summary>Whether the costs of arcs are all that its guide knows of the true cost, so that no trial can be spared.</summary>
    public bool IsUnguided { get; init; }

    public double[]? AnyOrder() => orders[net.Random.Below(orders.Count)];

    /// <param name="stops">Some stops, of which those on no route are put in. It reorders them.</param>
    /// <param name="order">A key for each, or null.</param>
    /// <param name="eagerness">An optional stop goes in if that costs less than so many times its penalty.</param>
    public void Insert(Span<int> stops, double[]? order, double eagerness)
    {
        net.Random.Shuffle(stops);
        if (order is not null)
        {
            for (int i = 0; i < stops.Length; i++) keys[i] = order[stops[i]];
            keys.AsSpan(0, stops.Length).Sort(stops);
        }
        net.Charge(10L * stops.Length);
        foreach (int stop in stops)
            if (plan.RouteOf(stop) == Fleet.None) Insert(fleet.IsDelivery[stop] ? fleet.Partner[stop] : stop, eagerness);
    }

    private void Insert(int stop, double eagerness)
    {
        int partner = fleet.Partner[stop];
        bool isOptional = fleet.IsOptional[stop] && (partner == Fleet.None || fleet.IsOptional[partner]);
        bool tries = hasSideEffects(stop) || (partner != Fleet.None && hasSideEffects(partner));
        double worth = !isOptional || double.IsInfinity(eagerness) ? double.PositiveInfinity : eagerness * Omission(stop);
        ReadOnlySpan<Position> positions = Insertion.Cheapest(stop, tries ? MostTrials : 1, worth);
        if (positions.Length > 0) Put(stop, tries ? positions[Best(stop, positions)] : positions[0]);
    }

    /// <summary>
    /// What the network charges for a stop that is out, and for its partner: the penalty, or else the arc that it last had.
    /// </summary>
    private double Omission(int stop)
    {
        double Own(int node)
        {
            int other = (int)output.SuccessorOf(node).Value;
            return fleet.IsOptional[node] ? costs.Penalties[node] : fleet.IsReversed
                ? costs.InTour(other, node) : costs.InTour(node, other);
        }
        return Own(stop) + (fleet.Partner[stop] == Fleet.None ? 0 : Own(fleet.Partner[stop]));
    }

    // Other costs seldom fall when a stop is added, so a position whose arcs alone cost more than the best one need not be tried.
    private int Best(int stop, ReadOnlySpan<Position> positions)
    {
        if (positions.Length == 1) return 0;
        output.Publish(plan);
        var (mark, before, best, least) = (net.Here, net.Rise - Omission(stop), 0, double.PositiveInfinity);
        for (int i = 0; i < positions.Length && (positions[i].Cost < least || IsUnguided); i++)
        {
            int route = Put(stop, positions[i]);
            output.Publish(plan);
            if (net.Rise - before < least) (best, least) = (i, net.Rise - before);
            net.Undo(mark);
            plan.Remove(stop);
            if (fleet.Partner[stop] != Fleet.None) plan.Remove(fleet.Partner[stop]);
            plan.Refresh(route);
        }
        return best;
    }

    private int Put(int stop, Position position)
    {
        plan.Insert(stop, position.After);
        if (position.PartnerAfter != Fleet.None) plan.Insert(fleet.Partner[stop], position.PartnerAfter);
        plan.Refresh(plan.RouteOf(stop));
        return plan.RouteOf(stop);
    }
}
