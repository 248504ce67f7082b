using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp;

/// <summary>
/// Vehicles that each leave a depot and end at one, and between them visit every other place once. A vehicle may stay at home.
/// Made by <see cref="Model.NewRoutes(string, int, int)"/>.
/// </summary>
/// <example>
/// <code>
/// Routes vans = model.NewRoutes("van", places: distance.Length, vehicles: 3);
/// vans.Accumulate("load", (_, to) => demand[to], limit: 100);
/// model.Minimize(vans.Total((from, to) => distance[from][to]));
/// int[][] stops = vans.StopsIn(model.Solve().Solution!);
/// </code>
/// </example>
public sealed partial class Routes
{
    internal const int MostNodes = 20_000;

    private readonly Model model;
    private readonly string name;
    private readonly RouteVehicle[] fleet;
    private readonly long?[] penalties;

    // One tour runs through the stops and then a node for each vehicle, at which its route begins and another's ends.
    private readonly IntVar[] next;
    private readonly BoolExpr tour;
    private readonly int[] leaving, entering, nodeOf;

    internal Routes(Model model, string name, int places, RouteVehicle[] fleet, Func<int, long?> penalty)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentOutOfRangeException.ThrowIfLessThan(places, 1);
        if ((long)places + fleet.Length > MostNodes)
            throw new LimitException($"the routes have more than the limit of {MostNodes} places and vehicles together");
        (this.model, this.name, Places, this.fleet) = (model, name, places, fleet);
        foreach (RouteVehicle vehicle in fleet) Validate(vehicle, places);

        int[] starts = [.. fleet.Select(vehicle => vehicle.Start)], ends = [.. fleet.Select(vehicle => vehicle.End ?? vehicle.Start)];
        int[] stops = [.. Enumerable.Range(0, places).Except(starts).Except(ends)];
        (leaving, entering, nodeOf) = ([.. stops, .. starts], [.. stops, ends[^1], .. ends[..^1]], [.. Enumerable.Repeat(-1, places)]);
        foreach (var (node, place) in stops.Index()) nodeOf[place] = node;
        penalties = [.. stops.Select(penalty)];

        bool hasOptional = Array.Exists(penalties, each => each is not null);
        next = [.. Enumerable.Range(0, leaving.Length)
            .Select(node => model.NewInt($"{name}.next[{node}]", SuccessorsOf(node, hasOptional)))];
        tour = All(hasOptional ? Subcircuit(next) : Circuit(next));

        // An only vehicle stays at home by leaving the tour, and the stops must not then make one of their own.
        if (hasOptional && Vehicles == 1) tour &= IsUsed(0) | All(next[..Stops].Select((successor, node) => successor == node));
        model.AddRouteRule(tour, $"{name}: each place is visited {(hasOptional ? "at most " : "")}once");
        if (starts.Distinct().Count() > 1 || ends.Distinct().Count() > 1) _ = Drivers;
    }

    /// <summary>How many places there are, with the depots.</summary>
    public int Places { get; }

    /// <summary>How many vehicles there are.</summary>
    public int Vehicles => fleet.Length;

    private int Stops => penalties.Length;

    /// <summary>Whether some vehicle drives straight from one place to another.</summary>
    public BoolExpr Drives(int from, int to)
    {
        var (origin, target) = (NodeOf(from, nameof(from)), NodeOf(to, nameof(to)));
        IEnumerable<int> depots = Enumerable.Range(Stops, Vehicles);
        if (from == to || (origin < 0 && target < 0)) return false;
        if (origin < 0) return Any(depots.Where(depot => leaving[depot] == from).Select(depot => next[depot] == target));
        return target >= 0 ? next[origin] == target : next[origin].In(depots.Where(depot => entering[depot] == to));
    }

    /// <summary>Whether the vehicle, counted from 0, leaves its depot.</summary>
    public BoolExpr IsUsed(int vehicle) => next[Stops + CheckedVehicle(vehicle)] < Stops;

    /// <summary>Whether the place is visited. Only one that has a penalty can be left out.</summary>
    public BoolExpr Visits(int place) =>
        NodeOf(place, nameof(place)) is >= 0 and var node && penalties[node] is not null ? next[node] != node : true;

    /// <summary>The sum of a cost, given the places at both ends, over all that is driven.</summary>
    public IntExpr Total(Func<int, int, long> cost) => Total(LegsOf(cost));

    /// <summary>
    /// Declares what the plan costs, and returns that: each vehicle's distance at its rate, its fixed cost if it is used, and the
    /// penalties of the places that are left out.
    /// </summary>
    public IntExpr NewCost(Func<int, int, long> distance)
    {
        Legs legs = LegsOf(distance);
        long lowest = fleet.Min(vehicle => vehicle.CostPerDistance);
        List<IntExpr> parts = [lowest * Total(legs)];
        if (Array.Exists(fleet, vehicle => vehicle.CostPerDistance != lowest))
            parts.Add(WeightedSum(fleet.Select(vehicle => vehicle.CostPerDistance - lowest), NewTotals("distance", legs)));
        parts.AddRange(fleet.Index().Where(each => each.Item.FixedCost != 0).Select(each => each.Item.FixedCost * IsUsed(each.Index)));
        parts.AddRange(penalties.Index().Where(each => each.Item is not (null or 0))
            .Select(each => each.Item!.Value * (next[each.Index] == each.Index)));
        return Sum(parts);
    }

    /// <summary>For each vehicle, the places that it visits, in order and without the depots.</summary>
    public int[][] StopsIn(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        long[] successors = solution[next];
        IEnumerable<int> RouteOf(int vehicle)
        {
            for (long node = successors[Stops + vehicle]; node < Stops; node = successors[node]) yield return leaving[node];
        }
        return [.. Enumerable.Range(0, Vehicles).Select(vehicle => RouteOf(vehicle).ToArray())];
    }

    /// <summary>
    /// Has the search start from a plan, as <see cref="StopsIn"/> gives it. What it lacks is put in, and what no longer fits is moved.
    /// </summary>
    /// <exception cref="ArgumentException">It has more routes than there are vehicles, or names a depot, or a place twice.</exception>
    public void Hint(IEnumerable<IEnumerable<int>> plan)
    {
        int[][] routes = [.. plan.Select(route => route.Select(place => StopAt(place, nameof(plan))).ToArray())];
        int[] visited = [.. routes.SelectMany(route => route)];
        if (routes.Length > Vehicles)
            throw new ArgumentException($"The plan has {routes.Length} routes for {Vehicles} vehicles.", nameof(plan));
        if (visited.Distinct().Count() < visited.Length) throw new ArgumentException("The plan visits a place twice.", nameof(plan));
        for (int vehicle = 0; vehicle < Vehicles; vehicle++)
        {
            int[] nodes = [Stops + vehicle, .. routes.ElementAtOrDefault(vehicle) ?? [], Stops + (vehicle + 1) % Vehicles];
            foreach (var (from, to) in nodes.Zip(nodes.Skip(1))) model.Hint(next[from], to);
        }
        foreach (int node in Enumerable.Range(0, Stops).Except(visited).Where(node => penalties[node] is not null))
            model.Hint(next[node], node);
    }

    private static void Validate(RouteVehicle vehicle, int places)
    {
        ArgumentNullException.ThrowIfNull(vehicle);
        string? fault = vehicle switch
        {
            _ when vehicle.Start < 0 || vehicle.Start >= places || vehicle.End < 0 || vehicle.End >= places => "starts or ends at no place",
            { Capacity: < 0 } or { ShiftStart: < 0 } or { Break.Length: < 0 } => "has a negative capacity, shift start or break",
            _ when vehicle.ShiftEnd < vehicle.ShiftStart => "has a shift that ends before it starts",
            { Break: { } rest } when rest.Latest < Math.Max(rest.Earliest, vehicle.ShiftStart) =>
                "has no time in its shift to start its break",
            _ => null,
        };
        if (fault is not null) throw new ArgumentException($"A vehicle {fault}: {vehicle}.", nameof(vehicle));
    }

    // Where some stops are optional, the others must be kept from being their own successors.
    private Domain SuccessorsOf(int node, bool hasOptional) => hasOptional && (node < Stops ? penalties[node] is null : Vehicles > 1)
        ? Domain.OfRanges((0, node - 1), (node + 1, leaving.Length - 1))
        : Domain.Range(0, leaving.Length - 1);

    private IntExpr Total(Legs legs) => Sum(next.Select((successor, node) => new LegsFrom(legs, node).To(successor)));

    private Legs LegsOf(Func<int, int, long> leg) =>
        Legs.Of(leg ?? throw new ArgumentNullException(nameof(leg)), Places, leaving, entering, Stops);

    private int CheckedVehicle(int vehicle)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(vehicle);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(vehicle, Vehicles);
        return vehicle;
    }

    private int StopAt(int place, string parameter) =>
        NodeOf(place, parameter) is >= 0 and var node ? node : throw new ArgumentException($"Place {place} is a depot.", parameter);

    /// <summary>-1 for a depot.</summary>
    private int NodeOf(int place, string parameter)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(place, parameter);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(place, Places, parameter);
        return nodeOf[place];
    }
}
