using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp;

// What is handed on along the routes: loads, times, totals, and the vehicle itself.
public sealed partial class Routes
{
    private (IntExpr[] Levels, BoolExpr Rule)? drivers;
    private (IntExpr[] Levels, BoolExpr Rule)? positions;

    /// <summary>The vehicle at each node. Its rule also puts the routes in order in the tour, so that each has its own end.</summary>
    private (IntExpr[] Levels, BoolExpr Rule) Drivers => drivers ??= NewDrivers(areInOrder: true);

    /// <summary>
    /// Declares an amount that is 0 at the depot and grows along each route, such as the load or the time, and returns it for each
    /// place. It may grow by more than the step, as the time does while a vehicle waits for a window that you require.
    /// </summary>
    /// <remarks>A search gives each amount as low as the steps and its bounds allow.</remarks>
    /// <param name="amount">Names the variables.</param>
    /// <param name="step">The least growth from one place to the next. A negative one allows the amount to fall.</param>
    /// <param name="limit">The amount lies from 0 to this, also on the return to the depot.</param>
    public IReadOnlyList<IntExpr> Accumulate(string amount, Func<int, int, long> step, long limit)
    {
        ArgumentNullException.ThrowIfNull(step);
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        Legs legs = LegsOf(step);
        IntExpr[] levels = NewLevels(amount, 0, limit, _ => 0), ends = [.. fleet.Select(_ => (IntExpr)limit)];
        model.AddRouteRule(tour & new TransitNode(next, levels, ends, legs), $"{name}: the {amount} grows along each route, up to {limit}");
        return ByPlace(levels, atDepot: 0);
    }

    /// <summary>
    /// Declares what the vehicles carry. It is 0 at the start, changes by just the demand at each place, and lies from 0 to the capacity.
    /// </summary>
    /// <param name="amount">Names the variables.</param>
    /// <param name="demand">Given a place: what the load gains there. A delivery of what was picked up is negative.</param>
    /// <returns>The load after each place; 0 at one that is left out.</returns>
    public RouteAmount NewLoad(string amount, Func<int, long> demand) => NewLoad(amount, demand, vehicle => fleet[vehicle].Capacity);

    /// <summary>The same with capacities of its own, given the vehicle: for a volume beside a weight.</summary>
    public RouteAmount NewLoad(string amount, Func<int, long> demand, Func<int, long?> capacity)
    {
        long[] demands = [.. nodeOf.Select((node, place) => node < 0 ? 0 : Domain.Checked(demand(place)))];
        long all = long.CreateSaturating(demands.Aggregate((Int128)0, (sum, each) => sum + Math.Max(each, 0)));
        long[] capacities = [.. Enumerable.Range(0, Vehicles).Select(vehicle => Math.Min(capacity(vehicle) ?? all, all))];
        ArgumentOutOfRangeException.ThrowIfNegative(capacities.Min(), nameof(capacity));
        IntExpr[] levels = NewLevels(amount, 0, capacities.Max(), _ => 0), ends = NewEnds(amount, vehicle => (0, capacities[vehicle]));
        var node = new TransitNode(next, levels, Entered(ends), Legs.OfDemands(demands, entering, Stops)) { IsExact = true, Absent = 0 };

        // A load that can fall is not at its highest at the end.
        if (demands.Min() < 0 && capacities.Distinct().Count() > 1)
        {
            IntExpr[] filled =
                NewLevels($"{amount}.filled", 0, capacities.Max(), vehicle => capacities.Max() - capacities[vehicle], hidden: true);
            model.AddRouteRule(Drivers.Rule & new TransitNode(next, filled, [], node.Legs) { IsExact = true, Absent = 0 },
                $"{name}: the {amount} fits each vehicle all the way");
        }
        model.AddRouteRule(Drivers.Rule & node, $"{name}: the {amount} adds up along each route, within the vehicle's capacity");
        return new(ByPlace(levels, atDepot: 0), ends, []);
    }

    /// <summary>
    /// Declares when each place is served, within the vehicles' shifts and with their breaks. A vehicle may wait, so a time window is
    /// a bound that you add, and a soft one a cost such as <c>Max(time[place] - due, 0)</c>.
    /// </summary>
    /// <remarks>A search gives each time as early as the travel and its bounds allow.</remarks>
    /// <param name="amount">Names the variables.</param>
    /// <param name="travel">From the start of service at one place to the arrival at the next. It may not be negative.</param>
    /// <param name="horizon">No time is later.</param>
    public RouteAmount NewTime(string amount, Func<int, int, long> travel, long horizon)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, fleet.Max(vehicle => vehicle.ShiftStart));
        Legs legs = LegsOf(travel);
        ArgumentOutOfRangeException.ThrowIfNegative(legs.Bounds.Min, nameof(travel));
        IntExpr[] levels = NewLevels(amount, 0, horizon, vehicle => fleet[vehicle].ShiftStart);
        IntExpr[] ends = NewEnds(amount, vehicle => (fleet[vehicle].ShiftStart, Math.Min(fleet[vehicle].ShiftEnd ?? horizon, horizon)));
        var node = new TransitNode(next, levels, Entered(ends), legs);
        if (Array.Exists(fleet, vehicle => vehicle.Break is { Length: > 0 }))
        {
            IntExpr StartOf(RouteVehicle vehicle, int index) => vehicle.Break is { Length: > 0 } rest
                ? model.NewInt($"{name}.{amount}.break[{index}]", Math.Max(rest.Earliest, vehicle.ShiftStart), rest.Latest)
                : (IntExpr)horizon;
            long[] lengths = [.. fleet.Select(vehicle => Domain.Checked(vehicle.Break?.Length ?? 0))];
            node = node with { Drivers = Drivers.Levels, BreakStarts = [.. fleet.Select(StartOf)], BreakLengths = lengths };
        }
        model.AddRouteRule(Drivers.Rule & node, $"{name}: the {amount} passes along each route, within the vehicle's shift");
        return new(ByPlace(levels, atDepot: 0), ends, node.BreakStarts);
    }

    /// <summary>Declares the sum of a cost over what each vehicle drives, and returns that by vehicle.</summary>
    public IReadOnlyList<IntExpr> NewTotals(string amount, Func<int, int, long> cost) => NewTotals(amount, LegsOf(cost));

    /// <summary>
    /// Declares which vehicle, counted from 0, visits each place, and returns that. It is -1 for a depot and a place that is left out.
    /// </summary>
    public IReadOnlyList<IntExpr> NewVisitors() => ByPlace((drivers ?? NewDrivers(areInOrder: false)).Levels, atDepot: -1);

    /// <summary>Requires that no other vehicle visits the place.</summary>
    public Constraint AllowOnly(int place, params IEnumerable<int> vehicles)
    {
        int node = StopAt(place, nameof(place));
        int[] allowed = [.. vehicles.Select(CheckedVehicle)];
        return model.AddRouteRule(Drivers.Rule & Drivers.Levels[node].In(allowed.Append(-1)),
            $"{name}: place {place} is only for the vehicles {Domain.Of(allowed)}");
    }

    /// <summary>
    /// Requires that one vehicle visits both places, the pickup first; or, if they may be left out, that none visits either.
    /// </summary>
    public Constraint Transport(int pickup, int delivery)
    {
        var (first, second) = (StopAt(pickup, nameof(pickup)), StopAt(delivery, nameof(delivery)));
        if (first == second) throw new ArgumentException("The pickup and the delivery are one place.", nameof(delivery));
        var (driver, (position, counted)) = (Drivers.Levels, positions ??= NewPositions());
        return model.AddRouteRule(All(counted, driver[first] == driver[second], position[first] < position[second]),
            $"{name}: the vehicle that picks up at place {pickup} then delivers to place {delivery}");
    }

    private IntExpr[] NewTotals(string amount, Legs legs)
    {
        Bounds sum = Bounds.OfProduct(legs.Bounds, new(0, Stops + 1));
        if (!sum.IsInRange) throw LimitException.OutOfRange($"the {amount} of a route");
        IntExpr[] levels = NewLevels(amount, sum.Min, sum.Max, _ => 0, hidden: true), ends = NewEnds(amount, _ => (sum.Min, sum.Max));
        model.AddRouteRule(Drivers.Rule & new TransitNode(next, levels, Entered(ends), legs) { IsExact = true, Absent = 0 },
            $"{name}: the {amount} adds up along each route");
        return ends;
    }

    private (IntExpr[] Levels, BoolExpr Rule) NewDrivers(bool areInOrder)
    {
        IntExpr[] levels = NewLevels("at", Array.Exists(penalties, each => each is not null) ? -1 : 0, Vehicles - 1, vehicle => vehicle);
        IntExpr[] ends = areInOrder ? Entered(levels[Stops..]) : [];
        BoolExpr rule = tour & new TransitNode(next, levels, ends, Steps(0)) { IsExact = true, Absent = -1 };
        model.AddRouteRule(rule, $"{name}: the vehicle that reaches a place visits it");
        return (levels, rule);
    }

    // They have room to spare, so that they never hold a route back.
    private (IntExpr[] Levels, BoolExpr Rule) NewPositions()
    {
        IntExpr[] levels = NewLevels("position", 0, 2L * Places, _ => 0, hidden: true);
        return (levels, Drivers.Rule & new TransitNode(next, levels, [], Steps(1)));
    }

    /// <summary>By node: a variable for each stop, and each vehicle's amount at its start.</summary>
    private IntExpr[] NewLevels(string amount, long min, long max, Func<int, long> start, bool hidden = false)
    {
        ArgumentNullException.ThrowIfNull(amount);
        var domain = Domain.Range(min, max);
        return
        [
            .. leaving[..Stops].Select(place => model.DeclareInt($"{name}.{amount}[{place}]", domain, hidden, default)),
            .. Enumerable.Range(0, Vehicles).Select(vehicle => (IntExpr)start(vehicle)),
        ];
    }

    private Legs Steps(long step) => Legs.OfDemands([.. Enumerable.Repeat(step, Places)], entering, Stops);

    private IntExpr[] NewEnds(string amount, Func<int, (long Min, long Max)> range) =>
        [.. Enumerable.Range(0, Vehicles).Select(v => model.NewInt($"{name}.{amount}.end[{v}]", range(v).Min, range(v).Max))];

    /// <summary>From by vehicle to by depot: a route ends where the next vehicle's begins.</summary>
    private static IntExpr[] Entered(IntExpr[] ends) => [ends[^1], .. ends[..^1]];

    private IntExpr[] ByPlace(IntExpr[] levels, IntExpr atDepot) => Array.ConvertAll(nodeOf, node => node < 0 ? atDepot : levels[node]);
}
