namespace BeeSharp.Examples;

/// <summary>The cheapest routes on which vans serve the customers in time, without being overloaded.</summary>
internal static class Deliveries
{
    public static (Routes Vans, IntExpr Cost) State(Model model, Fleet fleet)
    {
        Place[] places = fleet.Places;
        Routes vans = model.NewRoutes("vans", places.Length, fleet.Vans, penalty: place => places[place].Prize);
        vans.NewLoad("load", place => places[place].Demand);
        if (fleet.HasWindows)
        {
            RouteAmount time = vans.NewTime("time", fleet.Travel, fleet.Horizon);
            foreach (var (i, place) in places.Index().Skip(1))
            {
                if (place.Closes is not { } closes) continue;
                model.Add(place.Opens <= time[i] & time[i] <= closes,
                    $"{place.Name} is open from {place.Opens / fleet.Parts} to {closes / fleet.Parts}");
            }
        }
        foreach (var (i, place) in places.Index())
            if (place.Delivery is { } delivery) vans.Transport(i, delivery);
        IntExpr cost = vans.NewCost(fleet.Distance);
        model.Minimize(cost);
        return (vans, cost);
    }

    public static string? Plan(string file, int seconds, TextWriter output)
    {
        var (model, fleet) = (new Model(), FleetFile.Read(file));
        var (vans, cost) = State(model, fleet);
        string objective =
            Array.Exists(fleet.Places, place => place.Prize is not null) || fleet.CostParts > fleet.Parts ? "cost" : "distance";
        if (PlanningCommand.Solve(model, seconds, objective, output, fleet.CostParts) is not { } best) return null;

        int[][] routes = vans.StopsIn(best);
        ExampleException.Check(fleet.CostOf(routes) == best[cost], "the cost is that of the routes");
        foreach (var (number, (van, stops)) in fleet.Vans.Zip(routes).Where(pair => pair.Second.Length > 0).Index())
        {
            IEnumerable<string> visits =
                stops.Zip(fleet.Times(van, stops), (stop, time) => $"{fleet.Places[stop].Name} at {(decimal)time / fleet.Parts}");
            output.WriteLine($"van {number + 1}: {string.Join(", ", visits)}");
        }
        return RouteMap.Of(fleet, routes);
    }
}
