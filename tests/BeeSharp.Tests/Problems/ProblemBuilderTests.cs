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

        // A division is stated whole only where it is too wide for brute force. FleetTests has what only local search gets.
        Assert.Equal([typeof(DivisionStatement), typeof(LegStatement), typeof(TransitStatement)], StatementTests.Kinds.Except(kinds));
    }

    [Theory]
    [InlineData(IntegerEncoding.Auto)]
    [InlineData(IntegerEncoding.Binary)]
    public void The_id_of_a_statement_leads_to_the_constraint_that_it_stems_from(IntegerEncoding integers)
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 3, 0, 99), y = model.NewInts("y", 3, 0, 99);
        model.Add(Constraints.AllDifferent(x));
        model.Add(y[0] * y[1] == y[2]);
        var (problem, builder) = Meanings.Restate(model, new() { Integers = integers }).Value;
        ILookup<Constraint, Statement> bySource = problem.Statements.ToLookup(builder.Sink.SourceOf);
        HashSet<int>[] scopes = [.. model.Constraints.Select(source => bySource[source].SelectMany(each => each.Variables()).ToHashSet())];
        Assert.All(scopes, Assert.NotEmpty);
        Assert.Empty(scopes[0].Intersect(scopes[1]).Except([0]));
        Assert.Equal(Enumerable.Range(0, problem.Statements.Length), problem.Statements.Select(statement => statement.Id));
    }
}
