using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// A tour that is moved as routes: by ruin and recreate, and by 2-opt. The plan keeps the fleet's own rules, or leaves stops out.
/// It hands each change to the network, which has the cost and all other constraints, and so decides what is kept.
/// </summary>
internal sealed class RouteMoves : ImplicitConstraint, ILargeSteps
{
    private const int TwoOptsPerRuin = 1, SwapOneIn = 10;

    private readonly Fleet fleet;
    private readonly HashSet<int> owned;
    private readonly RouteOutput output;
    private readonly RouteCosts costs;
    private readonly RoutePlan plan, finished;
    private readonly StringRemoval ruin;
    private readonly Recreate recreate;
    private readonly TwoOpt twoOpt;
    private readonly int[] stops, successors;
    private readonly bool hasPairs;
    private bool vehiclesDiffer;

    public RouteMoves(Network network, RouteStructure routes) : base(network)
    {
        (fleet, owned, Structure) = (routes.Fleet, routes.Owned, routes);
        output = new(network, fleet, routes.Labels, owned, routes.IsRead);
        costs = new(fleet, routes.Costs, network.Budget);
        plan = new(fleet, [.. fleet.Dimensions.Where(each => each.CanBind || output.Reads(each))], network.Budget);
        finished = new(fleet, [.. fleet.Dimensions.Select(each => each.Copy())], network.Budget);
        (ruin, twoOpt) = (new(fleet, plan, costs, Random), new(fleet, plan, costs, network));
        recreate = new(fleet, plan, costs, output, network, routes.HasSideEffects) { IsUnguided = routes.IsUnguided };
        (stops, successors, hasPairs) = (new int[fleet.Nodes], new int[fleet.Nodes], fleet.Partner.Any(other => other != Fleet.None));
    }

    public override IEnumerable<int> Variables => owned;

    public int Size => fleet.Stops.Length;

    private RouteStructure Structure { get; }

    public override void Start()
    {
        output.PublishConstants();
        PublishAll();
        Net.Keep();
        FindFixedCosts();
        fleet.Stops.CopyTo(stops);
        recreate.Insert(stops.AsSpan(0, Size), recreate.HardestFirst, eagerness: 2);
        PublishAll();
    }

    // Hints need not be a plan. Each route takes the stops that follow its start, and the others are put in.
    public override void Load(ReadOnlySpan<long> values)
    {
        Read(values, plan);
        ruin.Begin();
        for (int route = 0; route < fleet.Vehicles; route++) plan.Refresh(route);
        ruin.Mend();
        int count = plan.Out.Count;
        plan.Out.Members.CopyTo(stops);
        recreate.Insert(stops.AsSpan(0, count), recreate.HardestFirst, eagerness: 1);
        PublishAll();
    }

    public override double MoveAtRandom(int variable, double allowance) => 0;

    public override Proposal Apply(Proposal proposal) => default;

    public bool Make(double allowance)
    {
        plan.Keep();
        if (Size == 0) return false;
        bool isRuin = hasPairs || Random.OneIn(1 + TwoOptsPerRuin);
        int broken = plan.Broken;
        if (isRuin) RuinAndRecreate();
        else if (!twoOpt.Make(allowance)) return false;
        if (!isRuin && plan.Broken > broken)
        {
            Undo();
            return false;
        }
        output.Publish(plan);
        output.PublishShortfall(plan);
        return isRuin;
    }

    public void Undo()
    {
        plan.Undo();
        plan.ChangedNodes.Clear();
        plan.ChangedRoutes.Clear();
    }

    public bool Complete(long[] values)
    {
        Read(values, finished);
        for (int route = 0; route < fleet.Vehicles; route++) finished.Refresh(route);
        output.Complete(finished, values);
        return Structure.Idle.Complete(values, Net.Domains);
    }

    private void RuinAndRecreate()
    {
        int seed = plan.Out.Count > 0 && Random.OneIn(2) ? plan.Out.Members[Random.Below(plan.Out.Count)] : fleet.Stops[Random.Below(Size)];
        ruin.Begin();
        if (vehiclesDiffer && Random.OneIn(SwapOneIn) && plan.RouteOf(seed) is not Fleet.None and var route) HandOver(route, seed);
        ruin.RuinNear(seed);
        ruin.Mend();
        ruin.Removed.CopyTo(stops);

        // Optional stops may pay only together, so now and then they go in whatever each costs.
        double eagerness = Random.OneIn(4) ? double.PositiveInfinity : 1 / Math.Sqrt(Random.Fraction());
        recreate.Insert(stops.AsSpan(0, ruin.Removed.Length), recreate.AnyOrder(), eagerness);
    }

    /// <summary>Has a route change vehicles with one that passes nearby, or with any.</summary>
    private void HandOver(int route, int seed)
    {
        ReadOnlySpan<int> near = costs.Near(seed);
        int other = near.Length > 0 && Random.OneIn(2) ? plan.RouteOf(near[Random.Below(near.Length)]) : Random.Below(fleet.Vehicles);
        if (other != Fleet.None && other != route) plan.ExchangeTails(fleet.Starts[route], fleet.Starts[other]);
    }

    private void Read(ReadOnlySpan<long> values, RoutePlan into)
    {
        into.Clear();
        Array.Fill(successors, Fleet.None);
        for (int node = 0; node < fleet.Nodes; node++)
        {
            int other = (int)fleet.Tour.Next[node].ValueIn(values);
            successors[fleet.IsReversed ? other : node] = fleet.IsReversed ? node : other;
        }
        foreach (int start in fleet.Starts)
        {
            for (int node = start, to; (to = successors[node]) != Fleet.None && fleet.IsStop[to] && into.RouteOf(to) == Fleet.None; node =
                to)
                into.Insert(to, node);
        }
        Net.Charge(10L * fleet.Nodes);
    }

    private void PublishAll()
    {
        foreach (int node in fleet.Stops) plan.ChangedNodes.Set(node, true);
        output.Publish(plan);
        output.PublishShortfall(plan);
        plan.Keep();
    }

    // However the model spells them, they are what an arc adds to the cost beyond its legs.
    private void FindFixedCosts()
    {
        foreach (int stop in fleet.Stops.Where(stop => fleet.IsOptional[stop])) costs.Penalties[stop] = Excess(stop, stop);
        for (int route = 0; route < fleet.Vehicles; route++)
        {
            int start = fleet.Starts[route], end = fleet.InTour[fleet.EndOf(route)];
            costs.Empty[route] = !fleet.Allows(start, fleet.EndOf(route)) ? float.MaxValue
                : costs.InTour(start, end) + (fleet.IsReversed ? 0 : Excess(start, end));
        }
        recreate.Insertion.Twins =
            [.. Enumerable.Range(0, fleet.Vehicles).Select(v => v > 0 && !Structure.TellsVehiclesApart && AreAlike(v - 1, v))];
        vehiclesDiffer = recreate.Insertion.Twins.Skip(1).Contains(false) || fleet.Visitors.Any(own => own is not null);
    }

    /// <summary>By how much more than its legs say a node's variable costs at this value than at a stop.</summary>
    private double Excess(int node, int value)
    {
        Placement placement = output.SuccessorOf(node);
        if (fleet.Stops.FirstOrDefault(stop => stop != node && placement.Fits(stop), value) is var usual && usual == value) return 0;
        double BeyondLegs(int to)
        {
            placement.Take(to);
            Net.Propagate(Net.DirectCostLevel);
            double cost = Net.CostRise - (fleet.IsReversed ? costs.InTour(to, node) : costs.InTour(node, to));
            Net.Undo();
            return cost;
        }
        return BeyondLegs(value) - BeyondLegs(usual);
    }

    private bool AreAlike(int a, int b)
    {
        var (first, second) = (fleet.Starts[a], fleet.Starts[b]);
        return costs.Empty[a] == costs.Empty[b]
            && fleet.Stops.Take(Insertion.ShortRoute).All(stop => costs.Of(a, first, stop) == costs.Of(b, second, stop)
                && costs.Of(a, stop, fleet.EndOf(a)) == costs.Of(b, stop, fleet.EndOf(b)))
            && plan.Dimensions.All(each => each.Values[first].Equals(each.Values[second])
                && each.Values[fleet.EndOf(a)].Equals(each.Values[fleet.EndOf(b)]) && (each.Rests is [] || each.Rests[a] == each.Rests[b]));
    }
}
