using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class SolvingPropertyTests
{
    [Theory]
    [InlineData(1, SolveEngine.Sat)]
    [InlineData(3, SolveEngine.Sat)]
    [InlineData(1, SolveEngine.Propagation)]
    [InlineData(3, SolveEngine.Auto)]
    public void Objectives_in_order_reach_the_brute_force_optimum(int threads, SolveEngine engine)
    {
        foreach (int seed in Enumeration.Seeds(300 / threads))
        {
            var random = new RandomModel(seed) { Nesting = seed % 2, Hides = true };
            Model model = random.Model;
            for (int count = random.Next(1, 2); count > 0; count--) random.AddInSomeContext(random.AnyConstraint());
            for (int count = random.Next(1, 2); count > 0; count--)
            {
                IntExpr value = Sum(Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Next(-9, 9) * random.Int()));
                model.Optimize(new(value, random.Next(0, 1) == 0));
            }
            model.Hint(random.Variable(), random.Next(-1, 3));

            CompileOptions compile = Enumeration.Settings[seed % Enumeration.Settings.Length];
            var options = new SolveOptions { Threads = threads, Cores = threads, Engine = engine, Compile = compile };
            Enumeration.Explained(model, $"seed {seed}", () => AssertBest(model, [], model.Solve(options)));
        }
    }

    [Theory]
    [InlineData(SolveEngine.Sat)]
    [InlineData(SolveEngine.Propagation)]
    public void One_solver_stays_right_as_constraints_assumptions_and_objectives_come(SolveEngine engine)
    {
        foreach (int seed in Enumeration.Seeds(150))
        {
            var random = new RandomModel(seed) { Hides = seed % 2 == 0 };
            Model model = random.Model;
            CompileOptions compile = Enumeration.Settings[seed % Enumeration.Settings.Length];
            using var solver = new Solver(model, new() { Engine = engine, Compile = compile });
            for (int round = 0; round < 5; round++)
            {
                if (round % 2 == 0) random.AddInSomeContext(random.AnyConstraint());
                if (round == 2 && seed % 3 == 0) model.Minimize(random.Int() - 2 * random.Int() + random.Int());
                BoolExpr[] assumptions =
                    [.. Enumerable.Range(0, random.Next(0, 2)).Select(_ => round == 3 ? random.AnyConstraint() : random.Bool())];
                Enumeration.Explained(model, $"seed {seed}, assuming {string.Join(", ", assumptions.AsEnumerable())}", () =>
                {
                    SolveResult result = solver.Solve(assumptions);
                    AssertBest(model, assumptions, result);
                    if (result.Status == SolveStatus.Unsatisfiable) Assert.Empty(Meeting(model, result.FailedAssumptions));
                });
            }
        }
    }

    [Theory]
    [InlineData(SolveEngine.Sat)]
    [InlineData(SolveEngine.Propagation)]
    public void An_explanation_has_no_solution_and_each_part_of_it_has_one(SolveEngine engine)
    {
        int explained = 0;
        foreach (int seed in Enumeration.Seeds(80))
        {
            var random = new RandomModel(seed) { Hides = true };
            Model model = random.Model;
            for (int count = 0; count < 6; count++) model.Add(random.Bool().Implies(random.AnyConstraint()));
            for (int count = 0; count < 3; count++) model.Add(random.Bool());
            Enumeration.Explained(model, $"seed {seed}", () =>
            {
                Explanation explanation = model.Explain(new() { Engine = engine });
                Assert.Equal(IsSatisfiable(model, model.Constraints), explanation.Status == SolveStatus.Satisfiable);
                if (explanation.Status == SolveStatus.Satisfiable) return;
                explained++;
                Assert.True(explanation.IsMinimal);
                Assert.False(IsSatisfiable(model, explanation.Constraints));
                Assert.All(explanation.Constraints,
                    each => Assert.True(IsSatisfiable(model, [.. explanation.Constraints.Where(other => other != each)])));
            });
        }
        Assert.True(explained > 20);
    }

    private static bool IsSatisfiable(Model model, IReadOnlyList<Constraint> constraints) =>
        Enumeration.ByBruteForce(model, constraints).Count > 0;

    private static List<long[]> Meeting(Model model, IEnumerable<BoolExpr> conditions) =>
        [.. Enumeration.ByBruteForce(model).Where(Enumeration.Meets(conditions))];

    private static void AssertBest(Model model, BoolExpr[] assumptions, SolveResult result)
    {
        Func<long[], long>[] goals = [.. model.Objectives.Select(goal => Enumeration.ValueOf(goal.Value))];
        List<long[]> costs =
        [
            .. Meeting(model, assumptions.Concat(model.Objectives.Select(goal => new BoolExpr(Op.IsDefined, [goal.Value]))))
                .Select(values => model.Objectives.Select((goal, i) => goals[i](values) * (goal.Maximize ? -1 : 1)).ToArray()),
        ];
        SolveStatus solved = model.Objectives.Count > 0 ? SolveStatus.Optimal : SolveStatus.Satisfiable;
        Assert.Equal(costs.Count == 0 ? SolveStatus.Unsatisfiable : solved, result.Status);
        if (costs.Count == 0) return;
        long[] least = costs.Aggregate((a, b) => a.SequenceCompareTo(b) <= 0 ? a : b);
        Assert.Equal(least.Select((cost, i) => model.Objectives[i].Maximize ? -cost : cost), result.ObjectiveValues);
        if (least.Length > 0) Assert.Equal(result.ObjectiveValues[0], result.Bound);
    }
}
