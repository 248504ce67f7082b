using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Search;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class LookaheadTests
{
    [Fact]
    public void It_finds_exactly_the_solutions_of_brute_force_whatever_the_clauses_look_like()
    {
        foreach (int seed in Enumeration.Seeds(400))
        {
            var random = new Random(seed);
            int variables = random.Next(1, 9), shortest = seed % 50 == 0 ? 0 : seed % 3 + 1;
            List<int[]> clauses = [.. Enumerable.Range(0, random.Next(4 * variables))
                .Select(_ => Formulas.RandomLiterals(random, variables, random.Next(shortest, 7)))];
            int expected = Formulas.Assignments(variables).Count(values => values.Satisfies(clauses)), found = 0;
            for (; Solve(variables, clauses, seed) is { } values; found++)
            {
                Assert.True(values.Satisfies(clauses));
                clauses.Add([.. Enumerable.Range(1, variables).Select(variable => values[variable] ? -variable : variable)]);
            }
            Assert.Equal(expected, found);
        }
    }

    [Fact]
    public void It_agrees_with_clause_learning_where_it_tries_only_some_variables()
    {
        int satisfiable = 0;
        foreach (int seed in Enumeration.Seeds(150))
        {
            var random = new Random(seed);
            int variables = random.Next(25, 90);
            int[][] clauses = Formulas.Random3Sat(random, variables, 4.1);
            using ISatSolver learning = SatBackend.Managed.Create(new());
            learning.EnsureVariables(variables);
            bool[]? values = Solve(variables, clauses, seed);
            Assert.Equal(learning.With(clauses).Decide() == SatStatus.Satisfiable, values is not null);
            Assert.NotEqual(false, values?.Satisfies(clauses));
            satisfiable += values is null ? 0 : 1;
        }
        Assert.InRange(satisfiable, 10, 140);
    }

    [Fact]
    public void A_long_chain_of_implications_takes_little_work_at_each_node()
    {
        const int Length = 20_000;
        int[][] clauses = [.. Enumerable.Range(1, Length - 1).Select(variable => new[] { -variable, variable + 1 })];
        var solver = new LookaheadSolver(Length, [.. clauses.SelectMany(clause => clause.Append(0))], seed: 0);
        Assert.Equal(SatStatus.Unknown, solver.Solve(work: 0, TestContext.Current.CancellationToken));
        Assert.InRange(solver.Work, 1, 10_000);
        int[][] shorter = clauses[..1999];
        Assert.True(Solve(2000, shorter, seed: 0)!.Satisfies(shorter));
        Assert.Null(Solve(2000, [.. shorter, [1], [-2000]], seed: 0));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Its_verdicts_on_colourings_are_those_of_the_SAT_solver(bool withLemma)
    {
        HashSet<bool> verdicts = [];
        foreach (int seed in Enumeration.Seeds(60))
        {
            Model model = Colouring(new(seed), nodes: 30, edges: 125);
            var options = new SolveOptions { Seed = seed };
            using var rig = new SearchRig(model, options, mayCommit: true);
            Exchange search = rig.Exchange;
            Strategy strategy = rig["lookahead"];
            strategy.TakeTurn(0);

            BoolExpr cut = withLemma && !search.IsSettled ? (IntVar)model.Variables[0] > (IntVar)model.Variables[1] + 1 : true;
            search.Cuts.Add([new(Bound: null, cut)]);
            bool wentOn = !search.IsSettled;
            while (!search.IsSettled) strategy.TakeTurn(1);
            SolveResult plain = model.Solve(new() { Engine = SolveEngine.Sat, Given = [cut] });
            Assert.Equal(plain.Status == SolveStatus.Unsatisfiable, search.IsExhausted);
            if (wentOn) verdicts.Add(search.IsExhausted);
        }
        Assert.Equal(2, verdicts.Count);
    }

    [Theory]
    [InlineData(false, "lookahead")]
    [InlineData(true, "clauses")]
    public void It_refutes_a_random_formula_before_the_SAT_solver_unless_it_is_switched_off(bool isOff, string prover)
    {
        var model = new Model();
        BoolVar[] x = model.NewBools("x", 200);
        foreach (int[] clause in Formulas.Random3Sat(new(1), x.Length, 4.6))
            model.Add(Any(clause.Select(literal => literal > 0 ? x[literal - 1] : !x[-literal - 1])));
        SolveResult result = model.Solve(new() { Compile = new() { Without = isOff ? Technique.Lookahead : Technique.None } });
        Assert.Equal(SolveStatus.Unsatisfiable, result.Status);
        Assert.Equal(prover, Assert.Single(result.Statistics.Strategies, strategy => strategy.Bounds > 0).Name);
    }

    [Fact]
    public void It_gives_way_on_a_formula_whose_tree_is_vast()
    {
        var model = new Model();
        BoolVar[] x = model.NewBools("x", 15 * 14);
        foreach (int[] clause in Formulas.Pigeons(holes: 14))
            model.Add(Any(clause.Select(literal => literal > 0 ? x[literal - 1] : !x[-literal - 1])));
        var options = new SolveOptions { Compile = new() { Without = Technique.Symmetry | Technique.Relaxation | Technique.Matching } };
        using var rig = new SearchRig(model, options, mayCommit: true);
        Exchange search = rig.Exchange;
        var scheduler = new Scheduler(search, rig.Pool);
        scheduler.Run(work: 1_000_000);
        Dictionary<string, long> work = rig.Pool.Statistics.Strategies.ToDictionary(strategy => strategy.Name, strategy => strategy.Work);
        Assert.InRange(work["lookahead"], 1, work["clauses"]);
        Assert.False(search.IsSettled);
    }

    // In the shortest turns, so that it has to go on from every node.
    private static bool[]? Solve(int variables, IEnumerable<int[]> clauses, int seed)
    {
        var solver = new LookaheadSolver(variables, [.. clauses.SelectMany(clause => clause.Append(0))], seed);
        SatStatus status;
        do status = solver.Solve(work: 0, TestContext.Current.CancellationToken);
        while (status == SatStatus.Unknown);
        return status == SatStatus.Satisfiable ? solver.Assignment() : null;
    }

    private static Model Colouring(Random random, int nodes, int edges)
    {
        var model = new Model();
        IntVar[] colours = model.NewInts("colour", nodes, 1, 4);
        for (int edge = 0; edge < edges; edge++)
        {
            int from = random.Next(nodes);
            model.Add(colours[from] != colours[(from + random.Next(1, nodes)) % nodes]);
        }
        return model;
    }
}
