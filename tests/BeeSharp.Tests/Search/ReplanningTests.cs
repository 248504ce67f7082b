using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Stopping early, and starting from an earlier solution.</summary>
public class ReplanningTests
{
    public static TheoryData<SolveEngine> Engines => [.. Enum.GetValues<SolveEngine>()];

    [Theory, MemberData(nameof(Engines))]
    public void Stopping_early_keeps_its_promise_and_claims_no_more(SolveEngine engine)
    {
        int stopped = 0;
        foreach (int seed in Enumeration.Seeds(40))
        {
            var (model, random, sign) = (new Model(), new Random(seed), seed % 2 * 2 - 1);
            BoolVar[] take = model.NewBools("take", 9);
            IntExpr Total() => WeightedSum(take.Select(_ => random.Next(10, 40)), take);
            IntExpr worth = Total();
            model.Add(Total() <= 90);
            model.Optimize(new(sign * worth, Maximize: sign > 0));
            if (seed % 3 == 0) model.Minimize(Total());
            long most = Enumeration.ByBruteForce(model).Max(values => new Solution(model, values)[worth]);

            long Reached(SolveOptions options)
            {
                SolveResult result = model.Solve(options with { Engine = engine }, Flat.Cancellation);
                Assert.True(result.Bound is null || sign * result.Bound >= most);
                if (result.Status == SolveStatus.Optimal) Assert.Equal(most, result.Solution[worth]);
                else stopped++;
                return result.Solution[worth];
            }
            Assert.InRange(Reached(new() { Gap = 0.5 }), most / 1.5, most);
            Assert.InRange(Reached(new() { Target = sign * (most - 30) }), most - 30, most);
            Assert.Equal(most, Reached(new() { Target = sign * (most + 1), TimeLimit = Timeout.InfiniteTimeSpan }));
            Assert.Equal(most, Reached(new() { StallLimit = Timeout.InfiniteTimeSpan }));
            Assert.InRange(Reached(new() { StallLimit = TimeSpan.Zero }), 0, most);
        }
        Assert.True(stopped > 40);
    }

    [Fact]
    public void A_stall_ends_a_search_that_has_no_proof_in_sight()
    {
        var (model, random) = (new Model(), new Random(1));
        BoolVar[] take = model.NewBools("take", 60);
        model.Minimize(Sum(Enumerable.Range(0, 6).Select(_ => Abs(WeightedSum(take.Select(_ => random.Next(1000)), take) - 15_000))));
        SolveResult result = model.Solve(new() { StallLimit = TimeSpan.FromMilliseconds(50) }, Flat.Cancellation);
        Assert.Equal(SolveStatus.Satisfiable, result.Status);
    }

    [Theory, MemberData(nameof(Engines))]
    public void Any_start_leads_to_the_same_optimum_and_one_that_fits_comes_first(SolveEngine engine)
    {
        HashSet<(bool Fits, bool IsSolvable)> outcomes = [];
        foreach (int seed in Enumeration.Seeds(100))
        {
            var random = new RandomModel(seed) { Hides = true };
            Model model = random.Model;
            random.AddInSomeContext(random.AnyConstraint());
            IntExpr cost = random.Int() - 3 * random.Int();
            model.Minimize(cost);
            if (Enumeration.ByBruteForce(model) is not [_, ..] before) continue;
            var start = new Solution(model, before[seed % before.Count]);
            model.Add(seed % 2 == 0 ? random.Bool() : random.AnyConstraint());

            List<Solution> found = [];
            SolveResult result = model.Solve(new() { Engine = engine, Start = start, OnSolution = found.Add }, Flat.Cancellation);
            List<long[]> after = Enumeration.ByBruteForce(model);
            Assert.Equal(after.Select(values => new Solution(model, values)[cost]).Order().Take(1), result.ObjectiveValues);
            bool fits = after.Exists(values => values.SequenceEqual(start.Values));
            if (fits) Assert.Equal(start.Values, found[0].Values);
            outcomes.Add((fits, after.Count > 0));
        }
        Assert.Equal(3, outcomes.Count);
    }

    [Theory, MemberData(nameof(Engines))]
    public void A_rebuilt_model_keeps_most_of_the_old_plan(SolveEngine engine)
    {
        static (Model, IntVar[]) Colouring(int regions)
        {
            var model = new Model();
            IntVar[] colour = model.NewInts("colour", regions, 0, 7);
            for (int i = 1; i < regions; i++) model.Add(colour[i] != colour[i - 1]);
            return (model, colour);
        }
        var (earlier, _) = Colouring(40);
        var start = new Solution(earlier, [.. Enumerable.Range(0, 40).Select(i => 3L * i % 8)]);
        var (model, colour) = Colouring(42);
        model.Add(colour[10] == colour[20]);

        using var solver = new Solver(model, new() { Engine = engine }) { Start = start };
        SolveResult[] results = [model.Solve(new() { Engine = engine, Start = start }, Flat.Cancellation), solver.Solve(Flat.Cancellation)];
        Assert.All(results, result => Assert.InRange(result.Solution[colour].Zip(start.Values).Count(p => p.First != p.Second), 1, 4));
    }

    [Theory, MemberData(nameof(Engines))]
    public void A_repair_moves_only_what_is_in_the_way_whatever_the_solver_did_before(SolveEngine engine)
    {
        var (model, random) = (new Model(), new Random(1));
        TaskInterval[] tasks = [.. Enumerable.Range(0, 12).Select(i => model.NewInterval($"t{i}", 0, 1000, random.Next(1, 9)))];
        model.Add(Disjunctive(tasks));
        using var solver = new Solver(model, new() { Engine = engine });
        Solution earlier = solver.Solve(tasks.Select((task, i) => task.Start == 100 + 9 * i), Flat.Cancellation).Solution;
        solver.Solve([tasks[0].Start == 3, tasks[^1].Start == 30], Flat.Cancellation);
        model.Add(tasks[0].Start >= 150);
        solver.Start = earlier;

        TaskInterval[] Moved(SolveResult result) => Array.FindAll(tasks, task => result.Solution[task.Start] != earlier[task.Start]);
        Assert.Equal([tasks[0]], Moved(solver.Solve(Flat.Cancellation)));
        Assert.Equal([tasks[0]], Moved(model.Solve(new() { Engine = engine, Start = earlier }, Flat.Cancellation)));
    }

    [Fact]
    public void A_target_is_for_the_objective_and_for_preferences_only_without_one()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 1000);
        model.Prefer(x % 7 == 3, weight: 5);
        Assert.Equal([5], model.Solve(new() { Target = 5, Start = new(model, [0]) }, Flat.Cancellation).ObjectiveValues);
        model.Maximize(x);
        IReadOnlyList<long> reached = model.Solve(new() { Target = 900 }, Flat.Cancellation).ObjectiveValues;
        Assert.True(reached is [0, >= 900]);
    }

    [Fact]
    public void A_makespan_has_the_bound_of_its_machine_long_before_a_proof()
    {
        var (model, random) = (new Model(), new Random(1));
        TaskInterval[] tasks = [.. Enumerable.Range(0, 25).Select(i => model.NewInterval($"t{i}", 0, 10_000, 50))];
        model.Add(Disjunctive(tasks, (_, _) => random.Next(1, 6)));
        model.Minimize(Max(tasks.Select(task => task.End)));
        SolveResult result = model.Solve(new() { Gap = 0.1 }, Flat.Cancellation);
        Assert.Equal(SolveStatus.Satisfiable, result.Status);
        Assert.InRange(result.Bound.Value, 0.9 * 25 * 50, 25 * 50 + 24 * 5);
    }

    [Fact]
    public void Limits_are_checked()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { Gap = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { StallLimit = TimeSpan.FromSeconds(-1) });
    }
}
