using BeeSharp.LocalSearch;
using BeeSharp.Modeling;
using BeeSharp.Statements;

namespace BeeSharp.Tests;

public class WalkerTests
{
    [Fact]
    public void It_reports_only_solutions_and_finds_the_best_of_nearly_all_tiny_models()
    {
        var (satisfiable, unsolved, missed) = (0, new List<int>(), new List<int>());
        foreach (int seed in Enumeration.Seeds(700))
        {
            Model model = Tiny(seed, out IntExpr objective);
            if (Meanings.Restate(model, new() { Simplify = seed % 3 > 0 }) is not var (problem, restatement)) continue;
            long ValueOf(long[] values) => new Solution(model, values)[objective];
            long? optimum = Enumeration.ByBruteForce(model).Select(values => (long?)ValueOf(values)).Min(), best = null;
            Enumeration.Explained(model, $"seed {seed}", () =>
            {
                Walker walker = Walker.For(problem, seed);
                long cost = long.MaxValue;
                for (int turn = 0; turn < (optimum is null ? 2 : 40) && (optimum is null || best != optimum); turn++)
                {
                    if (walker.Run(work: 500, default) is not { } found) continue;
                    Assert.True(Meanings.IsSolution(problem, found));
                    Assert.Empty(new ModelChecker(model, null).Broken(restatement.Decode(found)));
                    Assert.True(problem.Cost.ValueIn(found) < cost);
                    (cost, best) = (problem.Cost.ValueIn(found), ValueOf(restatement.Decode(found)));
                }
            });
            if (optimum is not null) satisfiable++;
            if (best != optimum) (best is null ? unsolved : missed).Add(seed);
        }
        Assert.True(unsolved.Count + missed.Count <= satisfiable / 100, $"unsolved: {string.Join(' ', unsolved)}; missed: {string.Join(' ', missed)}");
    }

    internal static Model Tiny(int seed, out IntExpr objective)
    {
        var random = new RandomModel(seed) { Hides = seed % 2 == 0, Nesting = seed % 4 / 3 };
        for (int i = 0; i <= seed % 5 / 3; i++) random.AddInSomeContext(random.AnyConstraint());
        objective = random.Next(-2, 2) * random.Variable() + random.Next(-2, 2) * random.Variable() + Constraints.Count(random.Bool());
        random.Model.Minimize(objective);
        return random.Model;
    }
}
