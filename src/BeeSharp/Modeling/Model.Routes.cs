namespace BeeSharp;

public sealed partial class Model
{
    /// <summary>Whether it has <see cref="Routes"/>, which local search can have whole.</summary>
    internal bool HasRoutes { get; private set; }

    /// <summary>Declares the routes of some vehicles that are alike through some places, of which place 0 is the depot.</summary>
    /// <exception cref="LimitException">There are more than 20,000 places and vehicles together.</exception>
    public Routes NewRoutes(string name, int places, int vehicles)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(vehicles, 1);
        return NewRoutes(name, places, Enumerable.Repeat(new RouteVehicle(), Math.Min(vehicles, Routes.MostNodes)));
    }

    /// <summary>
    /// Declares the routes of some vehicles. The places at which any starts or ends are depots, and the others are visited.
    /// </summary>
    /// <exception cref="LimitException">There are more than 20,000 places and vehicles together.</exception>
    public Routes NewRoutes(string name, int places, IEnumerable<RouteVehicle> vehicles) => NewRoutes(name, places, vehicles, _ => null);

    /// <summary>
    /// The same where places may be left out. Given a place, <paramref name="penalty"/> tells what that adds to
    /// <see cref="Routes.NewCost"/>, or null if it must be visited.
    /// </summary>
    /// <exception cref="LimitException">There are more than 20,000 places and vehicles together.</exception>
    public Routes NewRoutes(string name, int places, IEnumerable<RouteVehicle> vehicles, Func<int, long?> penalty)
    {
        ArgumentNullException.ThrowIfNull(penalty);
        RouteVehicle[] fleet = [.. vehicles];
        return fleet is []
            ? throw new ArgumentException("There is no vehicle.", nameof(vehicles)) : new(this, name, places, fleet, penalty);
    }

    internal Constraint AddRouteRule(BoolExpr condition, string label)
    {
        HasRoutes = true;
        constraints.Add(new(this, condition, label, default) { IsBuiltIn = true });
        return constraints[^1];
    }
}
