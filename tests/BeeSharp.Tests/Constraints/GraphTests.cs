using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class GraphTests
{
    private static readonly SolveOptions[] Ways =
    [
        new(),
        new() { Engine = SolveEngine.Propagation },
        new() { Backend = SatBackend.Default },
        new() { Threads = 3, Cores = 3 },
        new() { Engine = SolveEngine.Sat, Compile = new() { Simplify = false, Integers = IntegerEncoding.Binary } },
    ];

    // OEIS A000088 and A004102.
    [Theory]
    [InlineData(0, 2, 1)]
    [InlineData(1, 2, 1)]
    [InlineData(6, 2, 156)]
    [InlineData(7, 2, 1044)]
    [InlineData(5, 3, 792)]
    public void Each_class_comes_once_from_every_engine(int order, int colours, int classes)
    {
        var model = new Model();
        model.Add(colours == 2 ? GraphCanonical(model.NewGraph("e", order)) : GraphCanonical(model.NewColouredGraph("e", order, colours)));
        Assert.All(Ways, options => Assert.Equal(classes, model.Solutions(options).Select(each => each.ToString()).Distinct().Count()));
        Assert.All(Ways, options => Assert.Equal(classes, model.Solutions(options).Count()));
    }

    [Fact]
    public void The_evaluator_and_the_search_agree_with_trying_all_permutations()
    {
        foreach (int seed in Enumeration.Seeds(12))
        {
            // Some cells are fixed, so that partial matrices of all sorts come up.
            var (model, random, order) = (new Model(), new Random(seed), 5);
            IntExpr[] cells = [.. Enumerable.Range(0, 15).Select(i => i < 8 + seed % 3 == random.Next(6) > 0
                ? model.NewInt(0, 1)
                : (IntExpr)random.Next(i / 5 + 1))];
            model.Add(GraphCanonical(Grids.Of(order, order, (i, j) => cells[GraphCanonicalNode.IndexOf(i, j, order)])));
            long[][] MatrixOf(long[] values) =>
                Graphs.OfTriangle([.. cells.Select(cell => cell is IntVar x ? values[x.VariableIndex] : cell.Value)], order);
            IEnumerable<long[]> all = BeeTesting.Assignments(model.Variables.Select(_ => new long[] { 0, 1 }));
            Assert.Equal(all.Count(values => Graphs.IsCanonical(MatrixOf(values))), Enumeration.ByBruteForce(model).Count);
            Enumeration.AssertSameSolutions(model, [new()], $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(11, 105, 10888)]
    [InlineData(13, 1, null)]
    [InlineData(14, 0, 0)]
    public void Ramsey_graphs_are_as_many_as_published(int order, int classes, int? sorted)
    {
        long CountWith(Func<GraphVar, BoolExpr> breaking)
        {
            var model = new Model();
            GraphVar graph = model.NewGraph("e", order);
            model.Add(graph.HasNoClique(3) & graph.Complement().HasNoClique(5) & breaking(graph));
            return model.Solutions().LongCount();
        }
        Assert.Equal(classes, CountWith(GraphCanonical));
        if (sorted is not null) Assert.Equal((long)sorted, CountWith(GraphLex));
    }

    [Fact]
    public void An_extremal_graph_is_found_and_written_as_graph6()
    {
        var model = new Model();
        GraphVar graph = model.NewGraph("e", 5);
        model.Add(GraphCanonical(graph) & graph.HasNoClique(3));
        model.Maximize(graph.Size);
        Assert.All(Ways, options =>
        {
            SolveResult result = model.Solve(options);
            Assert.Equal((SolveStatus.Optimal, "DFw"), (result.Status, graph.ToGraph6(result.Solution)));
            Assert.Equal([2, 2, 2, 3, 3], Enumerable.Range(0, 5).Select(v => result.Solution[graph.Degree(v)]));
        });
    }

    [Fact]
    public void A_graph_with_many_automorphisms_is_checked_quickly()
    {
        var model = new Model();
        GraphVar graph = model.NewGraph("e", 64);
        model.Add(GraphCanonical(graph));
        for (int u = 0; u < 64; u++) model.Add(All(Enumerable.Range(0, u).Select(v => graph[u, v] == (u + v == 63))));
        Assert.StartsWith("~?@?", graph.ToGraph6(model.Solve().Solution), StringComparison.Ordinal);
    }

    [Fact]
    public void Colours_are_graphs()
    {
        foreach (var (order, status) in new[] { (5, SolveStatus.Satisfiable), (6, SolveStatus.Unsatisfiable) })
        {
            var model = new Model();
            ColouredGraphVar graph = model.NewColouredGraph("c", order, colours: 2);
            model.Add(GraphLex(graph) & graph.InColour(0).HasNoClique(3) & graph.InColour(1).HasNoClique(3));
            Assert.Equal(status, model.Solve().Status);
        }
    }

    [Fact]
    public void What_cannot_be_done_is_refused()
    {
        var model = new Model();
        Assert.Throws<ArgumentException>(() => GraphLex(model.NewBoolGrid("m", 2, 3)));
        Assert.Throws<LimitException>(() => model.NewGraph("e", 201));
        Assert.Throws<LimitException>(() => model.NewGraph("e", 100).HasNoClique(9));
        model.Add(GraphCanonical(model.NewGraph("g", 4)));
        Assert.Contains("graph_lex", Assert.Throws<LimitException>(() => model.Compile()).Message);
    }
}
