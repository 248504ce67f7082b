using BeeSharp.Engines.LocalSearch;
using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class FleetTests
{
    [Fact]
    public void The_plans_are_those_that_keep_the_rules()
    {
        foreach (int seed in Enumeration.Seeds(96))
        {
            var fleet = new RandomFleet(seed, stops: 1 + seed % 3, count: 1 + seed / 3 % 2, mayBeTooTight: true);
            string[] expected = [.. fleet.Plans().Where(plan => fleet.CostOf(plan) is not null).Select(Show).Order()];
            foreach (SolveOptions options in Enumeration.OnEachEngine(new() { Simplify = seed % 7 > 1 }))
            {
                Enumeration.Explained(fleet.Model, $"seed {seed}, {options.Engine}", () => Assert.Equal(expected,
                    fleet.Model.Solutions(fleet.Tour, options, Flat.Cancellation).Select(fleet.Routes.StopsIn).Select(Show).Distinct()
                        .Order()));
            }
        }
    }

    [Fact]
    public void The_cheapest_plan_is_proved_and_has_its_true_loads_and_earliest_times()
    {
        foreach (int seed in Enumeration.Seeds(60))
        {
            var fleet = new RandomFleet(seed, stops: 4, count: 1 + seed % 3, mayBeTooTight: true);
            fleet.Model.Minimize(fleet.Cost);
            SolveResult result = fleet.Model.Solve(new() { Compile = new() { Simplify = seed % 4 > 0 } }, Flat.Cancellation);
            Assert.Equal((seed, fleet.Plans().Min(fleet.CostOf)), (seed, result.Solution?[fleet.Cost]));
            Assert.Equal(result.Solution is null ? SolveStatus.Unsatisfiable : SolveStatus.Optimal, result.Status);
            foreach (var (vehicle, route) in (result.Solution is { } best ? fleet.Routes.StopsIn(best) : []).Index())
            {
                Assert.Equal(fleet.Loads(route).Skip(1), route.Select(stop => result.Solution[fleet.Load[stop]]));
                if (fleet.Time is not { BreakStart: [] } time) continue;
                Assert.Equal(fleet.Schedules(vehicle, route)
                    .Single()[1..], result.Solution[[.. route.Select(stop => time[stop]), time.AtEnd[vehicle]]]);
            }
        }
    }

    [Fact]
    public void Local_search_reports_only_plans_and_finds_the_cheapest_of_nearly_all_small_problems()
    {
        List<int> missed = [.. Enumeration.Seeds(200).Where(seed =>
        {
            var fleet = new RandomFleet(seed, stops: 1 + seed % 4, count: 1 + seed % 3, mayBeTooTight: true);
            return Walk(fleet, seed, turns: 4) != fleet.Plans().Min(fleet.CostOf);
        })];
        Assert.True(missed.Count <= Enumeration.Seeds(200).Count() / 30, string.Join(' ', missed));
    }

    [Fact]
    public void Local_search_matches_the_planted_plan_of_most_larger_problems()
    {
        List<int> missed = [.. Enumeration.Seeds(40).Where(seed =>
        {
            var fleet = new RandomFleet(seed, stops: 20, count: 4);
            return !(Walk(fleet, seed, turns: 15) <= fleet.CostOf(fleet.Planted).Value);
        })];
        Assert.True(missed.Count <= Enumeration.Seeds(40).Count() / 5, string.Join(' ', missed));
    }

    [Fact]
    public void A_stored_plan_is_where_the_search_starts()
    {
        foreach (int seed in Enumeration.Seeds(30))
        {
            var fleet = new RandomFleet(seed, stops: 30, count: 4);
            fleet.Routes.Hint(fleet.Planted);
            Assert.True(Walk(fleet, seed, turns: 1) <= fleet.CostOf(fleet.Planted), $"seed {seed}");
        }
    }

    // Times and loads stand in two places, are tied to each other, or have to be high.
    [Fact]
    public void Any_side_constraint_holds()
    {
        foreach (int seed in Enumeration.Seeds(90))
        {
            var (fleet, random) = (new RandomFleet(seed, stops: 4, count: 2), new Random(seed));
            IReadOnlyList<IntExpr> visitor = fleet.Routes.NewVisitors();
            IntExpr Any() => (fleet.Stops[random.Next(4)], random.Next(6)) switch
            {
                (int stop, < 2) => visitor[stop],
                (int stop, < 4) => (fleet.Time ?? fleet.Load)[stop],
                (int stop, 4) => fleet.Load[stop],
                _ => (random.Next(2) == 0 ? fleet.Time ?? fleet.Load : fleet.Load).AtEnd[random.Next(2)],
            };
            fleet.Model.Add((seed % 5) switch
            {
                0 => Any() == Any(),
                1 => Any() + Any() == random.Next(12),
                2 => Any() >= random.Next(8),
                3 => Any() + random.Next(3) <= Any(),
                _ => Any() != random.Next(4) & Abs(Any() - Any()) > 1,
            });
            long? found = Walk(fleet, seed, turns: 3, isExact: false);
            long? least = fleet.Model.Solve(new() { Engine = SolveEngine.Propagation }, Flat.Cancellation).Solution?[fleet.Cost];
            Assert.True(found is null || found >= least, $"seed {seed}");
            Assert.Equal((seed, least), (seed, fleet.Model.Solve(null, Flat.Cancellation).Solution?[fleet.Cost]));
        }
    }

    [Fact]
    public void Places_make_no_tour_of_their_own_while_an_only_vehicle_stays_at_home()
    {
        var model = new Model();
        Routes van = model.NewRoutes("van", places: 3, [new RouteVehicle()], penalty: _ => 7);
        model.Minimize(van.NewCost((from, to) => from == 0 || to == 0 ? 100 : 1));
        Assert.Equal([14], model.Solve(null, Flat.Cancellation).ObjectiveValues);
    }

    [Fact]
    public void A_window_that_nobody_can_reach_is_explained_in_the_users_terms()
    {
        var model = new Model();
        Routes vans = model.NewRoutes("vans", places: 101, vehicles: 10);
        vans.Accumulate("load", (_, to) => to % 3, limit: 50);
        IReadOnlyList<IntExpr> time = vans.Accumulate("time", (from, to) => 1 + Math.Abs(from - to), limit: 1000);
        for (int place = 1; place <= 100; place++) model.Add(time[place] <= (place == 70 ? 60 : 900), $"window {place}");
        Assert.Equal(["vans: the time grows along each route, up to 1000", "window 70"],
            model.Explain(null, Flat.Cancellation).Constraints.Select(constraint => constraint.Label));
    }

    [Fact]
    public void What_makes_no_sense_is_refused()
    {
        var model = new Model();
        Routes vans = model.NewRoutes("vans", places: 4, vehicles: 2);
        Assert.Throws<ArgumentException>(() => model.NewRoutes("a", 4, [new RouteVehicle { End = 4 }]));
        Assert.Throws<ArgumentException>(() => model.NewRoutes("b", 4, [new RouteVehicle { ShiftStart = 5, ShiftEnd = 4 }]));
        Assert.Throws<LimitException>(() => model.NewRoutes("c", places: 20_000, vehicles: 1));
        Assert.Throws<ArgumentException>(() => vans.Hint([[1, 2], [2]]));
        Assert.Throws<ArgumentException>(() => vans.Transport(0, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => vans.AllowOnly(1, 2));
    }

    /// <summary>The cost of the best plan that local search alone finds, having checked each.</summary>
    private static long? Walk(RandomFleet fleet, int seed, int turns, bool isExact = true)
    {
        fleet.Model.Minimize(fleet.Cost);
        if (Meanings.Restate(fleet.Model, new() { Simplify = seed % 5 > 0, KeepsRoutes = true }) is not var (problem, builder)) return null;
        Annealer annealer = Annealer.For(problem, seed);
        long? best = null;
        for (int turn = 0; turn < turns; turn++)
        {
            if (annealer.Run(work: 2000) is not { } found) continue;
            var solution = new Solution(fleet.Model, builder.Decode(found));
            Assert.True(new ModelChecker(fleet.Model, null).Broken(solution.Values) is []
                && Meanings.IsSolution(problem, found), $"seed {seed}");
            best = solution[fleet.Cost];
            Assert.True(!isExact || best == fleet.CostOf(fleet.Routes.StopsIn(solution)), $"seed {seed}");
        }
        return best;
    }

    private static string Show(int[][] plan) => string.Join('|', plan.Select(route => string.Join(' ', route)));
}
