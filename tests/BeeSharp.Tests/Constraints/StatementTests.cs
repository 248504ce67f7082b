using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Tests;

/// <summary>No kind of constraint can forget a part in silence.</summary>
[Trait("SatSolver", "Any")]
public class StatementTests
{
    internal static Type[] Kinds { get; } =
        [.. typeof(Statement).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Statement)) && !type.IsAbstract)];

    [Theory]
    [InlineData(typeof(IPropagated))]
    [InlineData(typeof(ILinearized))]
    [InlineData(typeof(IMeasured), typeof(IImplicit))]
    public void Every_engine_knows_every_statement_or_its_decomposition(params Type[] ways) => Assert.DoesNotContain(
        Kinds, kind => !kind.GetInterfaces().Intersect([.. ways, typeof(IDecomposed), typeof(IOnlyForLocalSearch)]).Any());

    [Fact]
    public void Every_global_constraint_is_in_the_brute_force_suite()
    {
        IEnumerable<Expr> made = Enumerable.Range(0, 1000).Select(seed => new RandomModel(seed).AnyConstraint());
        Assert.Empty(Bench.LargeModel.Globals.Except(made.SelectMany(expr => expr.Operands.Append(expr))
            .Select(expr => expr.Data?.GetType())));
    }

    [Fact]
    public void A_statement_reports_every_variable_that_its_truth_depends_on()
    {
        foreach (int seed in Enumeration.Seeds(600))
        {
            var random = new RandomModel(seed);
            random.AddInSomeContext(random.AnyConstraint());
            if (Meanings.Restate(random.Model) is not var (problem, _)) continue;
            long[] Draw(Random source) => [.. problem.Domains.Select(all => all.Ceiling(source.NextInt64(all.Min, all.Max + 1)))];
            var (values, others) = (Draw(new(seed)), Draw(new(~seed)));
            foreach (Statement statement in problem.Statements)
            {
                long[] mixed = [.. others];
                foreach (int variable in statement.Variables()) mixed[variable] = values[variable];
                Assert.Equal(Meanings.Holds(statement, values), Meanings.Holds(statement, mixed));
            }
        }
    }

    [Fact]
    public void An_engine_that_does_not_know_a_statement_gets_its_decomposition()
    {
        Domain digit = Domain.Range(0, 9);
        var problem = new Problem([Domain.Of(0), digit, digit, digit], [new Rising([1, 2, 3])]) { Cost = new([Addend.Of(1, 3)], 0) };
        Optimizer optimizer = Optimizer.Over(problem, new SolveOptions().NewEngine(0, default));
        BranchAndCut.Of(optimizer, work: 1000).Tighten(work: 1000);
        Assert.Equal([0, 0, 1, 2], optimizer.Run(ceiling: 9, work: 1000).Best);
        Assert.True(Annealer.For(problem, seed: 1).Run(work: 1000) is [_, var a, var b, var c] && a < b && b < c);
    }

    private sealed record Rising(int[] Items) : Statement, IDecomposed
    {
        public override void Visit(Scope scope) => scope.Add(Role.Amount, [.. Items.Select(Affine.Of)]);

        public override void Draw(ProblemGraph graph) => graph.Ordered(this, [.. Operands()]);

        public IEnumerable<Statement> Decompose() =>
            Items.Zip(Items.Skip(1), (x, y) => new LinearStatement(Atom.True, [Addend.Of(-1, x), Addend.Of(1, y)], 1, null));
    }
}
