using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Tests;

public class ProblemBuilderTests
{
    [Fact]
    public void The_statements_have_the_solutions_of_the_model()
    {
        var kinds = new HashSet<Type>();
        foreach (int seed in Enumeration.Seeds(600))
        {
            var random = new RandomModel(seed) { Hides = seed % 2 == 0 };
            Model model = random.Model;
            random.AddInSomeContext(random.AnyConstraint());
            List<string> found = [];
            if (Meanings.Restate(model, new() { Simplify = seed % 3 > 0 }) is var (problem, builder))
            {
                if (problem.Domains.Sum(domain => Math.Log2(domain.Count)) > 12) continue;
                kinds.UnionWith(problem.Statements.Select(statement => statement.GetType()));
                found.AddRange(Meanings.Solutions(problem).Select(values => Enumeration.Printed(model, builder.Decode(values))));
            }
            Enumeration.Explained(model, $"seed {seed}", () =>
                Assert.Equal(Enumeration.ByBruteForce(model).Select(values => Enumeration.Printed(model, values)).ToHashSet(), [.. found]));
        }

        // A division is stated whole only where it is too wide for brute force.
        IEnumerable<Type> all = typeof(Statement).Assembly.GetTypes().Where(type => type.BaseType == typeof(Statement));
        Assert.Equal([typeof(DivisionStatement)], all.Except(kinds));
    }
}
