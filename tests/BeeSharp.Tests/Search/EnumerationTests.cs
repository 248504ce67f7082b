using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class EnumerationTests
{
    private static readonly SolveOptions AtOnce = new() { Policy = new() { BlockedSolutions = 0 } };

    [Fact]
    public void Backtracking_gives_each_projection_once_on_any_number_of_threads()
    {
        foreach (int seed in Enumeration.Seeds(300))
        {
            var random = new RandomModel(seed) { Hides = true, Room = 1000 };
            Model model = random.Model;
            for (int count = 0; count < 2; count++) random.AddInSomeContext(random.AnyConstraint());
            IVariable[] over = [.. model.Variables.Where(_ => seed % 2 == 0 || random.Next(0, 2) > 0)];
            string Shown(long[] values) => string.Join(' ', over.Select(variable => values[variable.Declaration.Index]));
            string[] expected = [.. Enumeration.ByBruteForce(model).Select(Shown).Distinct().Order()];
            SolveOptions options = AtOnce with { Compile = Enumeration.Settings[seed % 8], Threads = 1 + seed % 3, Cores = 3, Seed = seed };
            Enumeration.Explained(model, $"seed {seed}", () =>
            {
                SolutionSet solutions = model.Solutions(over, options);
                Assert.Equal(expected, solutions.Select(solution => Shown(solution.Values)).Order());
                Assert.Equal((expected.Length, true), (solutions.Count(), solutions.IsComplete));
            });
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_count_survives_restarts_and_forgetting(int threads)
    {
        SolutionSet solutions = Queens(10).Solutions(new SolveOptions { Threads = threads, Cores = threads });
        Assert.Equal((724, true), (solutions.Count(), solutions.IsComplete));
        Assert.InRange(solutions.Statistics.Strategies.Single(each => each.Name == "backtracking").Solutions, 600, 724);
    }

    [Fact]
    public void A_named_solver_keeps_the_enumeration()
    {
        SolutionSet solutions = Queens(8).Solutions(AtOnce with { Backend = SatBackend.CaDiCaL });
        Assert.Equal(92, solutions.Count());
        Assert.DoesNotContain(solutions.Statistics.Strategies, each => each.Name == "backtracking");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void An_endless_enumeration_can_be_left_or_stopped(int threads)
    {
        var model = new Model();
        model.Add(Any(model.NewBools(80)));
        var options = new SolveOptions { Threads = threads, Cores = threads };
        Assert.Equal(1000, model.Solutions(options).Take(1000).Select(solution => solution.ToString()).Distinct().Count());

        using var stop = new CancellationTokenSource();
        SolutionSet stopped = model.Solutions(options, stop.Token);
        foreach (var (index, _) in stopped.Index())
            if (index == 500) stop.Cancel();
        Assert.False(stopped.IsComplete);

        SolutionSet timed = model.Solutions(options with { TimeLimit = TimeSpan.FromMilliseconds(200) });
        Assert.InRange(timed.LongCount(), 0, long.MaxValue);
        Assert.False(timed.IsComplete);
    }

    private static Model Queens(int size)
    {
        var model = new Model();
        IntVar[] row = model.NewInts(size, 1, size);
        model.Add(AllDifferent(row) & AllDifferent(row.Select((r, i) => r + i)) & AllDifferent(row.Select((r, i) => r - i)));
        return model;
    }
}
