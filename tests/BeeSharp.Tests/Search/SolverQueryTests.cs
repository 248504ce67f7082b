using BeeSharp.Search;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Many questions to one solver.</summary>
public class SolverQueryTests
{
    [Fact]
    public void An_objective_is_estimated_afresh_whatever_was_asked_before()
    {
        var model = new Model();
        BoolVar[] chosen = model.NewBools("chosen", 90);
        foreach (BoolVar[] corners in chosen.Chunk(3))
            model.Add((corners[0] | corners[1]) & (corners[1] | corners[2]) & (corners[0] | corners[2]));
        using var solver = new Solver(model, new() { Engine = SolveEngine.Sat });
        CancellationToken token = TestContext.Current.CancellationToken;
        solver.Solve(token);
        solver.Minimize(chosen[0].ToInt(), null, token);
        SolveResult result = solver.Minimize(Count(chosen), null, token);
        Assert.Equal((SolveStatus.Optimal, 60), (result.Status, result.ObjectiveValues[0]));
        Assert.Contains(result.Statistics.Strategies, strategy => strategy.Name == "clause-cores");
    }

    [Fact]
    public void A_model_that_has_grown_is_estimated_afresh()
    {
        var model = new Model();
        model.NewBool("first");
        using var solver = new Solver(model);
        solver.Solve(TestContext.Current.CancellationToken);
        IntVar[] starts = model.NewInts("start", 40, 0, 1_000_000);
        model.Add(Disjunctive(starts, starts.Select((_, i) => 1000 + i)));
        SolveResult result = solver.Solve(TestContext.Current.CancellationToken);
        Assert.Equal((SolveStatus.Satisfiable, 0), (result.Status, result.Statistics.Clauses));
    }

    [Theory]
    [InlineData(SolveEngine.Auto)]
    [InlineData(SolveEngine.Sat)]
    [InlineData(SolveEngine.Propagation)]
    public void Possible_values_and_passing_objectives_agree_with_brute_force(SolveEngine engine)
    {
        foreach (int seed in Enumeration.Seeds(80))
        {
            var random = new RandomModel(seed) { Hides = seed % 2 == 0 };
            Model model = random.Model;
            model.Minimize(random.Variable());
            CompileOptions compile = Enumeration.Settings[seed % Enumeration.Settings.Length];
            using var solver = new Solver(model, new() { Engine = engine, Compile = compile, Confirm = seed % 8 == 0 });
            for (int round = 0; round < 4; round++)
            {
                if (round % 2 == 0) random.AddInSomeContext(random.AnyConstraint());
                BoolExpr[] assumed = [.. Enumerable.Range(0, random.Next(0, 2)).Select(_ => random.Bool())];
                IntExpr value = random.Int() * random.Int() + random.Int();
                long[][] all = [.. Enumeration.ByBruteForce(model).Where(Enumeration.Meets(assumed))];
                Enumeration.Explained(model, $"seed {seed}, round {round}", () =>
                {
                    PossibleValues possible = solver.PossibleValues(model.Variables, assumed);
                    Assert.True(possible.IsComplete);
                    Assert.All(model.Variables, x => Assert.Equal(Domain.Of(all.Select(each => each[x.Declaration.Index])), possible[x]));
                    long[] values = [.. all.Select(Enumeration.ValueOf(value)).Order()];
                    Assert.Equal(values.Take(1), solver.Minimize(value, assumed).ObjectiveValues);
                    Assert.Equal(values.TakeLast(1), solver.Maximize(value, assumed).ObjectiveValues);
                });
            }
        }
    }

    [Fact]
    public async Task A_stopped_query_says_so_and_the_solver_goes_on()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 9), wide = model.NewInt("wide", 0, ValueFinder.MostValues);
        model.Add(x % 4 == 1);
        using var solver = new Solver(model);
        Assert.False(solver.PossibleValues([x], null, new(canceled: true)).IsComplete);
        Assert.Contains("'wide'", Assert.Throws<LimitException>(() => solver.PossibleValues([wide], null, Flat.Cancellation)).Message);
        Assert.Equal("x in {5, 9}", $"{solver.PossibleValues([x], [x > 1], Flat.Cancellation)}");
        Assert.Equal("x == 2", $"{Assert.Single(solver.PossibleValues([x], [x == 2], Flat.Cancellation).FailedAssumptions)}");
        Assert.Equal(9, (await solver.SolveAsync([x > 5], Flat.Cancellation)).Solution[x]);
    }

    [Fact]
    public async Task A_call_in_the_background_has_begun_when_its_task_is_returned()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 9);
        using var release = new ManualResetEventSlim();
        var solver = new Solver(model, new() { OnSolution = _ => release.Wait(Flat.Cancellation) }) { Start = new(model, [4]) };
        Task<SolveResult> running = solver.SolveAsync(null, Flat.Cancellation);
        solver.Start = new(model, [7]);
        Assert.Throws<InvalidOperationException>(() => solver.Solve(Flat.Cancellation));
        solver.Dispose();
        release.Set();
        Assert.Equal(4, (await running).Solution[x]);
    }

    [Fact]
    public void What_earlier_objectives_left_behind_is_cleared()
    {
        var (model, random) = (new Model(), new Random(1));
        IntVar[] x = model.NewInts("x", 6, 0, 5);
        model.Add(AllDifferent(x));
        using var solver = new Solver(model, new() { Engine = SolveEngine.Sat });
        List<long> sizes = [];
        for (int call = 0; call < 200; call++)
        {
            int[] weights = [.. x.Select(_ => random.Next(1, 9))];
            SolveResult result = solver.Maximize(WeightedSum(weights, x), null, Flat.Cancellation);
            Assert.Equal([weights.Order().Select((weight, value) => weight * value).Sum()], result.ObjectiveValues);
            sizes.Add(result.Statistics.Clauses);
        }
        Assert.InRange(sizes[100..].Max(), 1, sizes[..100].Max() * 3 / 2);
    }
}
