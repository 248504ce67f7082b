namespace BeeSharp.Examples;

/// <summary>A depot, or a customer whose service starts from one time to another.</summary>
internal sealed record Place(string Name, double X, double Y, long Demand = 0, long Opens = 0, long? Closes = null, long Service = 0)
{
    /// <summary>What is lost if it is left out; null if it must be visited.</summary>
    public long? Prize { get; init; }

    /// <summary>Where the same van must then take what it has picked up here.</summary>
    public int? Delivery { get; init; }
}

/// <summary>Vans, and where they must go: on a plane, where a unit of distance takes a unit of time.</summary>
internal sealed record Fleet(RouteVehicle[] Vans, Place[] Places)
{
    /// <summary>Distances and times are whole numbers of so many parts of the file's unit.</summary>
    public int Parts { get; init; } = 1;

    /// <summary>The same for costs.</summary>
    public int CostParts { get => Math.Max(field, Parts); init; }

    public bool HasWindows => Array.Exists(Places, place => place.Closes is not null);

    /// <summary>Late enough to hold no van back.</summary>
    public long Horizon =>
        Places[0].Closes ?? Places.Max(place => place.Closes ?? 0) + Places.Select((_, i) => Travel(0, i) + Travel(i, 0)).Sum();

    // By the custom of the benchmarks, tenths are cut off, and other parts are rounded.
    public long Distance(int from, int to)
    {
        var (x, y) = (Places[from].X - Places[to].X, Places[from].Y - Places[to].Y);
        return (long)(Parts * Math.Sqrt(x * x + y * y) + (Parts == 10 ? 0 : 0.5));
    }

    public long Travel(int from, int to) => Places[from].Service + Distance(from, to);

    /// <summary>Checks a plan, which has the stops of each van, and returns what it costs.</summary>
    public long CostOf(int[][] routes)
    {
        int[] customers = [.. Enumerable.Range(0, Places.Length).Except(Vans.Select(van => van.Start))], visited =
            [.. routes.SelectMany(stops => stops)];
        int[] missed = [.. customers.Except(visited)];
        ExampleException.Check(visited.Length + missed.Length == customers.Length && missed.All(place => Places[place].Prize is not null),
            "each customer is visited once");
        long cost = missed.Sum(place => Places[place].Prize ?? 0);
        foreach (var (van, stops) in Vans.Zip(routes).Where(pair => pair.Second.Length > 0))
        {
            int[] way = [van.Start, .. stops, van.Start];
            cost += van.FixedCost + van.CostPerDistance * way.Zip(way[1..], Distance).Sum();
            long load = 0;
            foreach (var (place, time) in way[1..].Zip(Times(van, way[1..])))
            {
                load += Places[place].Demand;
                ExampleException.Check(load >= 0 && !(load > van.Capacity)
                    && !(time > Places[place].Closes), "no van is late or overloaded");
                ExampleException.Check(Places[place].Delivery is not { } delivery
                    || Array.IndexOf(stops, delivery) > Array.IndexOf(stops, place),
                    "what is picked up is delivered");
            }
        }
        return cost;
    }

    /// <summary>The van leaves at once, and waits where it is early.</summary>
    public IEnumerable<long> Times(RouteVehicle van, int[] stops)
    {
        long time = van.ShiftStart;
        foreach (var (from, to) in stops.Prepend(van.Start).Zip(stops))
            yield return time = Math.Max(time + Travel(from, to), Places[to].Opens);
    }
}
