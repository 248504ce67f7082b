using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>
/// A seeded routing problem that mixes every rule of <see cref="Routes"/>, with a plain simulation of what they mean. Its limits are drawn
/// closely round a planted plan, unless it is to be too tight.
/// </summary>
internal sealed class RandomFleet
{
    private const long Horizon = 2000;

    private readonly Random random;
    private readonly RouteVehicle[] vehicles;
    private readonly long[,] distance;
    private readonly long[] demands, due;
    private readonly long?[] penalties;
    private readonly Domain[] windows;
    private readonly int[][] allowed;
    private readonly List<(int Pickup, int Delivery)> pairs = [];
    private readonly List<(int A, int B)> rivals = [];
    private readonly bool hasTimes, paysOvertime, paysLongest;

    public RandomFleet(int seed, int stops, int count, bool mayBeTooTight = false)
    {
        random = new(seed);
        int depots = random.Next(1, 3), places = depots + stops;
        long Slack() => random.Next(mayBeTooTight ? -1 : 0, 9);
        distance = Grids.Of(places, places, (from, to) => from == to ? 0L : random.Next(seed % 5 == 0 ? 0 : 1, 9));
        (hasTimes, paysOvertime, paysLongest) = (!Chance(4), Chance(4), Chance(5));
        bool hasBreaks = hasTimes && Chance(3), differ = Chance(2), hasOptional = Chance(3), hasPairs = Chance(3), hasLimits = Chance(3);
        vehicles =
        [
            .. Enumerable.Range(0, count).Select(index => new RouteVehicle
            {
                Start = index == 0 ? 0 : random.Next(depots),
                End = index == 0 ? depots - 1 : random.Next(depots),
                ShiftStart = differ ? random.Next(4) : 0,
                FixedCost = differ ? random.Next(6) : 0,
                CostPerDistance = differ ? random.Next(1, 4) : 1,
                Break = hasBreaks && !Chance(3) && random.Next(3, 9) is var from
                    ? new(from, from + random.Next(6), random.Next(1, 5)) : null,
            }),
        ];
        Stops = [.. Enumerable.Range(depots, stops)];
        penalties = [.. Enumerable.Range(0, places).Select(_ => hasOptional && !Chance(3) ? random.Next(12) : (long?)null)];
        ILookup<int, int> shares = Stops.OrderBy(_ => random.Next()).ToLookup(stop => random.Next(penalties[stop] is null ? 0 : -1, count));
        Planted = [.. Enumerable.Range(0, count).Select(vehicle => shares[vehicle].ToArray())];
        demands = [.. Enumerable.Range(0, places).Select(place => place < depots || seed % 4 == 1 ? 0L : random.Next(5))];
        (windows, allowed, due) =
            ([.. demands.Select(_ => Domain.Range(0, Horizon))], new int[places][], [.. demands.Select(_ => Horizon)]);

        foreach (var (vehicle, route) in Planted.Index())
        {
            if (hasPairs) pairs.AddRange(route.Zip(route.Skip((route.Length + 1) / 2)).Where(_ => !Chance(3)));
            foreach (var (pickup, delivery) in pairs) demands[delivery] = -demands[pickup];
            foreach (int stop in route.Where(_ => hasLimits && Chance(2))) allowed[stop] = [vehicle, random.Next(count)];
            foreach (int stop in route.Where(_ => Chance(3))) windows[stop] = Domain.Range(random.Next(5 * route.Length), Horizon);
            long[] times = Schedules(vehicle, route).First();
            foreach (var (stop, time) in route.Zip(times.Skip(1)).Where(_ => Chance(2)))
            {
                windows[stop] =
                    Domain.OfRanges((Math.Min(windows[stop].Min, time), Math.Max(time + Slack(), Math.Min(windows[stop].Min, time))),
                    Chance(3) ? (time + 15, time + 20) : (windows[stop].Min, windows[stop].Min));
                if (hasTimes && !hasBreaks && Chance(3)) due[stop] = random.Next((int)time + 1);
            }
            vehicles[vehicle] = vehicles[vehicle] with
            {
                Capacity = Chance(4) ? null : Math.Max(0, Loads(route).Max() + Slack() / 2),
                ShiftEnd = Chance(2) ? null : Math.Max(vehicles[vehicle].ShiftStart, times[^1] + Slack()),
            };
        }
        if (Chance(4)) rivals.AddRange(Planted[0].Zip(Planted[^1]).Take(count > 1 ? 2 : 0));
        paysOvertime &= hasTimes && !hasBreaks;
        State();
    }

    public Model Model { get; } = new();

    public Routes Routes { get; private set; }

    /// <summary>The variables that decide the plan.</summary>
    public IVariable[] Tour { get; private set; }

    public int[] Stops { get; }

    public int[][] Planted { get; }

    public IntExpr Cost { get; private set; }

    public RouteAmount Load { get; private set; }

    /// <summary>Null if it has no times.</summary>
    public RouteAmount Time { get; private set; }

    /// <summary>Every way to put some of the stops on the routes.</summary>
    public IEnumerable<int[][]> Plans() =>
        Stops.Aggregate((IEnumerable<int[][]>)[[.. vehicles.Select(_ => Array.Empty<int>())]], (plans, stop) =>
        plans.Concat(from plan in plans
                     from vehicle in Enumerable.Range(0, vehicles.Length)
                     from at in Enumerable.Range(0, plan[vehicle].Length + 1)
                     select plan.Select(int[] (route, v) => v == vehicle ? [.. route[..at], stop, .. route[at..]] : route).ToArray())
                         .ToList());

    /// <summary>Null if it breaks a rule.</summary>
    public long? CostOf(int[][] plan)
    {
        int VehicleOf(int stop) => Array.FindIndex(plan, route => route.Contains(stop));
        long? cost = Stops.Where(stop => VehicleOf(stop) < 0).Aggregate((long?)0, (sum, stop) => sum + penalties[stop]);
        if (rivals.Exists(pair => VehicleOf(pair.A) == VehicleOf(pair.B))
            || pairs.Exists(pair => VehicleOf(pair.Pickup) != VehicleOf(pair.Delivery)))
            return null;
        foreach (var (index, route) in plan.Index())
        {
            RouteVehicle vehicle = vehicles[index];
            if (pairs.Exists(pair => route.IndexOf(pair.Pickup) > route.IndexOf(pair.Delivery))
                || route.Any(stop => allowed[stop]?.Contains(index) == false)
                || Loads(route).Any(load => load < 0 || load > vehicle.Capacity)) return null;
            cost += vehicle.CostPerDistance * LengthOf(route, index) + (route is [] ? 0 : vehicle.FixedCost);
            if (!hasTimes) continue;
            if (Schedules(index, route).FirstOrDefault() is not { } times) return null;
            cost += route.Zip(times.Skip(1), (stop, time) => Math.Max(time - due[stop], 0))
                .Sum() + (paysOvertime ? Math.Max(times[^1] - 10, 0) : 0);
        }
        return cost + (paysLongest ? plan.Select(LengthOf).Max() : 0);
    }

    /// <summary>From the start on.</summary>
    public IEnumerable<long> Loads(int[] route) =>
        Enumerable.Range(0, route.Length + 1).Select(visited => route[..visited].Sum(stop => demands[stop]));

    /// <summary>
    /// The earliest times from the start to the end, for no break and for one on each leg, as far as they keep the rules.
    /// </summary>
    public IEnumerable<long[]> Schedules(int index, int[] route)
    {
        RouteVehicle vehicle = vehicles[index];
        int[] way = [vehicle.Start, .. route, vehicle.End.Value];
        for (int restsOn = 0; restsOn < (vehicle.Break is null ? 1 : way.Length); restsOn++)
        {
            List<long> times = [vehicle.ShiftStart];
            for (int i = 1; i < way.Length; i++)
            {
                long arrival = times[^1] + (route is [] ? 0 : distance[way[i - 1], way[i]]);
                if (i == restsOn) arrival = times[^1] > vehicle.Break.Latest ? 2 * Horizon : Math.Max(arrival, vehicle.Break.Earliest)
                    + vehicle.Break.Length;
                times.Add(arrival > windows[way[i]].Max ? 2 * Horizon : windows[way[i]].Ceiling(arrival));
            }
            if (times[^1] <= (vehicle.ShiftEnd ?? Horizon) && !(restsOn == 0 && times[^1] > vehicle.Break?.Latest)) yield return [.. times];
        }
    }

    private long LengthOf(int[] route, int vehicle) =>
        route is [] ? 0
            : route.Prepend(vehicles[vehicle].Start).Zip(route.Append(vehicles[vehicle].End.Value), (from, to) => distance[from, to]).Sum();

    private void State()
    {
        Routes = Model.NewRoutes("van", demands.Length, vehicles, place => penalties[place]);
        Tour = [.. Model.Variables.Take(Stops.Length + vehicles.Length)];
        Load = Routes.NewLoad("load", place => demands[place]);
        List<IntExpr> costs = [Routes.NewCost((from, to) => distance[from, to])];
        if (hasTimes)
        {
            Time = Routes.NewTime("time", (from, to) => distance[from, to], Horizon);
            foreach (int stop in Stops) Model.Add(Time[stop].In(windows[stop]));
            costs.AddRange(Stops.Where(stop => due[stop] < Horizon)
                .Select(stop => If(Routes.Visits(stop), Max(Time[stop] - due[stop], 0), 0)));
            if (paysOvertime) costs.AddRange(Time.AtEnd.Select(end => Max(end - 10, 0)));
        }
        if (paysLongest) costs.Add(Max(Routes.NewTotals("driven", (from, to) => distance[from, to])));
        foreach (var (pickup, delivery) in pairs) Routes.Transport(pickup, delivery);
        foreach (int stop in Stops.Where(stop => allowed[stop] is not null)) Routes.AllowOnly(stop, allowed[stop]);
        IReadOnlyList<IntExpr> visitor = rivals is [] ? [] : Routes.NewVisitors();
        foreach (var (a, b) in rivals) Model.Add(visitor[a] != visitor[b]);
        Cost = Sum(costs);
    }

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;
}
