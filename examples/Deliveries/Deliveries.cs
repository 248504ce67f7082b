namespace BeeSharp.Examples;

/// <summary>The shortest routes on which vans serve every customer in time, without being overloaded.</summary>
internal static class Deliveries
{
    public static string? Plan(string file, int seconds, TextWriter output)
    {
        Fleet fleet = Fleet.Read(file);
        Place[] places = fleet.Places;
        long Travel(int from, int to) => fleet.Service + fleet.Distance(from, to);
        long horizon = places.Max(place => place.Closes ?? 0) + places.Select((_, i) => Travel(0, i) + Travel(i, 0)).Sum();

        var model = new Model();
        Routes vans = model.NewRoutes("vans", places.Length, fleet.Vans);
        vans.Accumulate("load", (_, to) => places[to].Demand, fleet.Capacity);
        IReadOnlyList<IntExpr> arrives = vans.Accumulate("time", Travel, horizon);
        foreach (var (place, time) in places.Zip(arrives).Where(pair => pair.First.Closes is not null))
            model.Add(place.Opens <= time & time <= place.Closes!.Value, $"{place.Name} is open from {place.Opens} to {place.Closes}");
        model.Minimize(vans.Total(fleet.Distance));

        if (PlanningCommand.Solve(model, seconds, "distance", output) is not { } best) return null;
        int[][] routes = [.. vans.StopsIn(best).Where(stops => stops.Length > 0)];
        ExampleException.Check(routes.SelectMany(stops => stops).Order().SequenceEqual(Enumerable.Range(1, places.Length - 1)),
            "each customer is visited once");
        foreach (var (van, stops) in routes.Index()) output.WriteLine($"van {van + 1}: {string.Join(", ", Drive(fleet, stops))}");
        return RouteMap.Of(places, routes);
    }

    /// <summary>The van leaves at time 0, and waits where it is early.</summary>
    private static IEnumerable<string> Drive(Fleet fleet, int[] stops)
    {
        long time = 0, load = 0;
        foreach (var (from, to) in stops.Prepend(0).Zip(stops))
        {
            Place place = fleet.Places[to];
            (time, load) = (Math.Max(time + fleet.Service + fleet.Distance(from, to), place.Opens), load + place.Demand);
            ExampleException.Check(load <= fleet.Capacity && time <= (place.Closes ?? time), "no van is late or overloaded");
            yield return $"{place.Name} at {time}";
        }
    }
}
