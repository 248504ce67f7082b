using BeeSharp.Kinds;
using static BeeSharp.Constraints;

namespace BeeSharp;

/// <summary>
/// Vehicles that each leave a depot and come back, and between them visit every other place once. Place 0 is the depot.
/// A vehicle may stay at home. Made by <see cref="Model.NewRoutes"/>.
/// </summary>
/// <example>
/// <code>
/// Routes vans = model.NewRoutes("van", places: distance.Length, vehicles: 3);
/// vans.Accumulate("load", (_, to) => demand[to], limit: 100);
/// model.Minimize(vans.Total((from, to) => distance[from][to]));
/// int[][] stops = vans.StopsIn(model.Solve().Solution!);
/// </code>
/// </example>
public sealed class Routes
{
    private readonly Model model;
    private readonly string name;

    // One tour runs through the stops and then a copy of the depot for each vehicle, at which its route begins.
    private readonly IntVar[] next;

    internal Routes(Model model, string name, int places, int vehicles)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentOutOfRangeException.ThrowIfLessThan(places, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(vehicles, 1);
        (this.model, this.name, Places, Vehicles) = (model, name, places, vehicles);
        next = model.NewInts($"{name}.next", Stops + vehicles, 0, Stops + vehicles - 1);
        model.Add(Circuit(next), $"{name}: each place is visited once");
    }

    /// <summary>How many places there are, with the depot.</summary>
    public int Places { get; }

    /// <summary>How many vehicles there are.</summary>
    public int Vehicles { get; }

    private int Stops => Places - 1;

    private IEnumerable<int> Nodes => Enumerable.Range(0, next.Length);

    /// <summary>Whether some vehicle drives straight from one place to another.</summary>
    public BoolExpr Drives(int from, int to)
    {
        var (origin, target) = (NodeOf(from, nameof(from)), NodeOf(to, nameof(to)));
        return from == to ? false
            : from == 0 ? Any(next[Stops..].Select(first => first == target))
            : to == 0 ? next[origin] >= Stops
            : next[origin] == target;
    }

    /// <summary>Whether the vehicle, counted from 0, leaves the depot.</summary>
    public BoolExpr IsUsed(int vehicle)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(vehicle);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(vehicle, Vehicles);
        return next[Stops + vehicle] < Stops;
    }

    /// <summary>The sum of a cost, given the places at both ends, over all that is driven.</summary>
    public IntExpr Total(Func<int, int, long> cost)
    {
        ArgumentNullException.ThrowIfNull(cost);
        return Sum(Nodes.Select(from => Element(Nodes.Select(to => Leg(cost, from, to)), next[from])));
    }

    /// <summary>
    /// Declares an amount that is 0 at the depot and grows along each route, such as the load or the time, and returns it for each
    /// place. It may grow by more than the step, as the time does while a vehicle waits for a window that you require.
    /// </summary>
    /// <param name="amount">Names the variables.</param>
    /// <param name="step">The least growth from one place to the next. A negative one allows the amount to fall.</param>
    /// <param name="limit">The amount lies from 0 to this, also on the return to the depot.</param>
    public IReadOnlyList<IntExpr> Accumulate(string amount, Func<int, int, long> step, long limit)
    {
        ArgumentNullException.ThrowIfNull(amount);
        ArgumentNullException.ThrowIfNull(step);
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        IntExpr[] levels = [0, .. Enumerable.Range(1, Stops).Select(place => model.NewInt($"{name}.{amount}[{place}]", 0, limit))];
        for (int place = 1; place < Places; place++)
        {
            int to = place - 1;
            BoolExpr Grows(int from) => (next[from] == to).Implies(levels[PlaceOf(to)] >= levels[PlaceOf(from)] + Leg(step, from, to));
            model.Add(All(Nodes.Where(from => from != to).Select(Grows)), $"{name}: the {amount} grows on the way to place {place}");
            if (step(place, 0) is not (> 0 and var back)) continue;
            BoolExpr mayReturn = levels[place] + back <= limit;
            model.Add(Drives(place, 0).Implies(mayReturn), $"{name}: the {amount} allows a return from place {place}");
        }
        return levels;
    }

    /// <summary>Declares which vehicle, counted from 0, visits each place, and returns that. For the depot it is -1.</summary>
    public IReadOnlyList<IntExpr> NewVisitors()
    {
        IntExpr[] visitors = [-1, .. Enumerable.Range(1, Stops).Select(place => model.NewInt($"{name}.at[{place}]", 0, Vehicles - 1))];
        IntExpr Leaving(int node) => node < Stops ? visitors[node + 1] : node - Stops;
        for (int place = 1; place < Places; place++)
        {
            int to = place - 1;
            BoolExpr Brings(int from) => (next[from] == to).Implies(Leaving(to) == Leaving(from));
            model.Add(All(Nodes.Where(from => from != to).Select(Brings)), $"{name}: the vehicle that reaches place {place} visits it");
        }
        return visitors;
    }

    /// <summary>For each vehicle, the places that it visits, in order and without the depot.</summary>
    public int[][] StopsIn(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        long[] successors = solution[next];
        IEnumerable<int> RouteOf(int vehicle)
        {
            for (long node = successors[Stops + vehicle]; node < Stops; node = successors[node]) yield return (int)node + 1;
        }
        return [.. Enumerable.Range(0, Vehicles).Select(vehicle => RouteOf(vehicle).ToArray())];
    }

    private int PlaceOf(int node) => node < Stops ? node + 1 : 0;

    private long Leg(Func<int, int, long> of, int from, int to) => PlaceOf(from) == PlaceOf(to) ? 0 : of(PlaceOf(from), PlaceOf(to));

    private int NodeOf(int place, string parameter)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(place, parameter);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(place, Places, parameter);
        return place - 1;
    }
}
