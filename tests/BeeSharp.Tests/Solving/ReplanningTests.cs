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

    [Fact]
    public void Limits_are_checked()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { Gap = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { StallLimit = TimeSpan.FromSeconds(-1) });
    }
}
