namespace BeeSharp.Tests;

public class RouteTests
{
    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    [InlineData(4, 1)]
    [InlineData(4, 2)]
    [InlineData(3, 3)]
    public void The_routes_are_all_ways_to_share_the_places_within_the_limit(int places, int vehicles)
    {
        foreach (int seed in Enumeration.Seeds(8))
        {
            var (model, random) = (new Model(), new Random(seed));
            long[,] step = Grids.Of(places, places, (_, _) => (long)random.Next(seed % 2 == 0 ? 0 : -2, 4));
            long limit = random.Next(3, 8);
            Routes routes = model.NewRoutes("van", places, vehicles);
            IVariable[] tour = [.. model.Variables];
            routes.Accumulate("time", (from, to) => step[from, to], limit);
            IReadOnlyList<IntExpr> visitors = routes.NewVisitors();

            bool Fits(int[] route) => Legs(route).Aggregate((long?)0, (level, leg) =>
                level + step[leg.From, leg.To] is { } next && next <= limit ? Math.Max(next, 0) : null) is not null;
            string[] expected = [.. Plans(places, vehicles).Where(plan => plan.All(Fits)).Select(Show).Order()];
            foreach (SolveOptions options in Enumeration.OnEachEngine(Enumeration.Settings[seed % Enumeration.Settings.Length]))
            {
                Solution[] found = [.. model.Solutions(tour, options, Flat.Cancellation)];
                Assert.Equal(expected, found.Select(routes.StopsIn).Select(Show).Distinct().Order());
                Assert.All(found, solution => AssertDescribes(routes, visitors, step, solution));
            }

            Model copy = BeeFormat.Parse(model.ToBee());
            Assert.Equal(Flat.Solutions(model, tour), Flat.Solutions(copy, [.. copy.Variables.Take(tour.Length)]));
        }
    }

    [Fact]
    public void The_shortest_routes_are_found_within_time_windows()
    {
        foreach (int seed in Enumeration.Seeds(12))
        {
            var (model, random) = (new Model(), new Random(seed));
            long[,] distance = Grids.Of(6, 6, (_, _) => (long)random.Next(1, 10));
            int[] opens = [.. Enumerable.Range(0, 6).Select(_ => random.Next(15))];
            Routes routes = model.NewRoutes("van", 6, 2);
            IReadOnlyList<IntExpr> time = routes.Accumulate("time", (from, to) => distance[from, to], 99);
            for (int place = 1; place < 6; place++) model.Add(time[place].In(Domain.Range(opens[place], opens[place] + 8)));
            model.Minimize(routes.Total((from, to) => distance[from, to]));

            long? Arrive(long? now, (int From, int To) leg) =>
                now + distance[leg.From, leg.To] is { } next && next <= opens[leg.To] + 8 ? Math.Max(next, opens[leg.To]) : null;
            bool IsOnTime(int[] route) => Legs(route).SkipLast(1).Aggregate((long?)0, Arrive) is not null;
            IEnumerable<long> lengths = Plans(6, 2).Where(plan => plan.All(IsOnTime))
                .Select(plan => plan.SelectMany(Legs).Sum(leg => distance[leg.From, leg.To]));
            Assert.Equal(lengths.Order().Take(1), model.Solve(null, Flat.Cancellation).ObjectiveValues);
        }
    }

    private static void AssertDescribes(Routes routes, IReadOnlyList<IntExpr> visitors, long[,] cost, Solution solution)
    {
        int[][] plan = routes.StopsIn(solution);
        (int From, int To)[] legs = [.. plan.SelectMany(Legs).Order()];
        IEnumerable<int> places = Enumerable.Range(0, routes.Places);
        Assert.Equal(legs, from i in places from j in places where solution[routes.Drives(i, j)] select (i, j));
        Assert.Equal(legs.Sum(leg => cost[leg.From, leg.To]), solution[routes.Total((from, to) => cost[from, to])]);
        Assert.Equal(plan.Select(route => route.Length > 0), plan.Select((_, vehicle) => solution[routes.IsUsed(vehicle)]));
        Assert.Equal(places.Select(place => (long)Array.FindIndex(plan, route => route.Contains(place))), solution[visitors]);
    }

    private static IEnumerable<(int From, int To)> Legs(int[] route) => route.Length == 0 ? [] : route.Prepend(0).Zip(route.Append(0));

    private static string Show(int[][] plan) => string.Join('|', plan.Select(route => string.Join(' ', route)));

    /// <summary>Puts the last place anywhere into each plan for the others.</summary>
    private static IEnumerable<int[][]> Plans(int places, int vehicles) => places == 1
        ? [[.. Enumerable.Repeat<int[]>([], vehicles)]]
        : from plan in Plans(places - 1, vehicles)
          from vehicle in Enumerable.Range(0, vehicles)
          from at in Enumerable.Range(0, plan[vehicle].Length + 1)
          select plan.Select(int[] (route, v) => v == vehicle ? [.. route[..at], places - 1, .. route[at..]] : route).ToArray();
}
