using BeeSharp.Problems;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class DualReductionTests
{
    [Fact]
    public void Any_constraint_keeps_its_optimum()
    {
        int reduced = 0;
        foreach (int seed in Enumeration.Seeds(1500))
        {
            var random = new RandomModel(seed) { Hides = seed % 2 == 0 };
            random.AddInSomeContext(random.AnyConstraint());
            if (seed % 4 > 0) random.Model.Minimize(random.Next(-2, 2) * random.Variable() + random.Next(-2, 2) * random.Bool().ToInt());
            reduced += Reductions(random.Model, seed) > 0 ? 1 : 0;
        }
        Assert.InRange(reduced, 300, int.MaxValue);
    }

    [Fact]
    public void Integer_programs_with_similar_columns_keep_their_optimum()
    {
        int reduced = 0;
        foreach (int seed in Enumeration.Seeds(1500))
        {
            var (model, random) = (new Model(), new Random(seed));
            Domain SomeDomain() => random.Next(8) == 0 ? Domain.Of(0, 1, 3) : Domain.Range(-random.Next(4) / 3, random.Next(1, 4));
            IntExpr[] x = [.. Enumerable.Range(0, 4).Select(i => (random.Next(6) == 0 ? -1 : 1) * model.NewInt($"x{i}", SomeDomain()))];
            IntExpr Row() => Sum(x.Select(item => random.Next(random.Next(6) == 0 ? -1 : 0, 4) * item));
            for (int rows = random.Next(1, 4); rows > 0; rows--)
            {
                BoolExpr row = random.Next(5) switch
                {
                    0 => Row() <= random.Next(3, 9),
                    1 => Any(x.Take(random.Next(2, 5)).Select(item => item >= random.Next(1, 3))),
                    _ => Row() >= random.Next(1, 5),
                };
                model.Add(random.Next(6) == 0 ? (x[random.Next(4)] >= 1).Implies(row) : row);
            }
            model.Minimize(Row());
            reduced += Reductions(model, seed) > 0 ? 1 : 0;
        }
        Assert.InRange(reduced, 500, int.MaxValue);
    }

    [Fact]
    public void A_set_within_a_cheaper_one_is_never_chosen_and_of_two_equal_ones_one_stays()
    {
        var model = new Model();
        BoolVar[] set = model.NewBools("set", 5);
        model.Add(Any(set[0], set[1], set[2], set[3]) & Any(set[1], set[2], set[4]) & Any(set[3], set[4]));
        model.Minimize(WeightedSum([3, 2, 2, 1, 1], set));
        Problem problem = Meanings.Restate(model).Value.Problem, narrowed = new DualReductions(problem, default).Narrowed();
        Assert.Equal([1, 1, 2, 2, 2], problem.ModelVariables.Select(x => narrowed.Domains[x.Variable].Count));
    }

    [Fact]
    public void A_hinted_solution_is_found_although_another_is_as_good()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 2, 0, 1_000_000);
        model.Add(x[0] + x[1] >= 5);
        model.Hint(x[0], 700);
        model.Hint(x[1], 800);
        Assert.Equal([700, 800], model.Solve(new() { Engine = SolveEngine.Propagation }).Solution[x]);
    }

    /// <summary>Checks that they keep the least cost, or that there is a solution, and counts them.</summary>
    private static int Reductions(Model model, int seed)
    {
        if (Meanings.Restate(model, new() { Simplify = seed % 3 > 0 }) is not var (problem, _)) return 0;
        if (problem.Domains.Sum(domain => Math.Log2(domain.Count)) > 12) return 0;
        static long? Least(Problem problem) => Meanings.Solutions(problem).Min(values => (long?)(problem.Cost?.ValueIn(values) ?? 0));
        var reductions = new DualReductions(problem, default);
        Enumeration.Explained(model, $"seed {seed}", () => Assert.Equal(Least(problem), Least(reductions.Narrowed())));
        return reductions.Bounds.Count;
    }
}
