using BeeSharp.Compiler;
using BeeSharp.Search;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Each strategy alone, on small planning problems whose optimum plain clauses have proved.</summary>
public class StrategyTests
{
    private static readonly Func<Model, Random, IntExpr>[] Families = [JobShop, Project, Tour, Knapsack, Assignment, Bins, Changeovers];

    private static readonly Lazy<(Model Model, long Optimum, Solution Best, Solution Worst)[]> Instances = new(() =>
        [.. Enumeration.Seeds(2 * Families.Length).Select(Instance)]);

    [Theory]
    [InlineData("clause-steps", true)]
    [InlineData("clause-cores", true)]
    [InlineData("clause-cores", true, 1)]
    [InlineData("propagation", true)]
    [InlineData("propagation-cores", true)]
    [InlineData("propagation-cores", true, 100)]
    [InlineData("annotation", true)]
    [InlineData("relaxation", true)]
    [InlineData("neighbourhoods", false)]
    [InlineData("local-search", false)]
    public void From_the_worst_solution_it_reaches_the_best_and_claims_nothing_false(string name, bool proves, int work = 2000)
    {
        int ran = 0;
        foreach (var (model, optimum, best, worst) in Instances.Value)
        {
            var options = new SolveOptions { Compile = new() { KnownSolution = best } };
            using var rig = new SearchRig(model, options, mayCommit: true);
            Exchange search = rig.Exchange;
            Strategy strategy = rig[name];
            search.Offer(new(worst.Values, "the test"), "test");
            for (int turn = 0; turn < 3000 && strategy.Weight > 0 && (proves ? !search.IsSettled : search.Cost > optimum); turn++)
                strategy.TakeTurn(work);
            if (strategy.LastTurn is null || (strategy.Weight == 0 && !search.IsSettled && search.Cost > optimum)) continue;

            ran++;
            Assert.Equal((optimum, proves), (search.Cost, proves && search.IsExhausted));
        }
        Assert.InRange(ran, 3, int.MaxValue);
    }

    [Theory]
    [InlineData(7, 8)]
    [InlineData(9, 8)]
    public void Deciding_on_the_annotated_variables_alone_settles_whether_pigeons_fit(int pigeons, int holes)
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", pigeons, 1, holes);
        for (int j = 0; j < pigeons; j++)
            for (int i = 0; i < j; i++) model.Add(x[i] != x[j]);
        model.SearchPlan.Add(new([.. x[..4]], Modeling.ItemChoice.InOrder, Modeling.ValueChoice.Least));
        var options = new SolveOptions { Engine = SolveEngine.Propagation, Compile = new() { Without = Technique.Matching } };
        using var rig = new SearchRig(model, options);
        Exchange search = rig.Exchange;
        Strategy strategy = rig["decisions"];
        while (!search.IsSettled) strategy.TakeTurn(2000);
        Assert.Equal((pigeons <= holes, pigeons > holes), (search.HasSolution, search.IsExhausted));
    }

    [Fact]
    public void Shuffled_turns_reach_the_optimum_and_between_them_every_strategy_for_objectives_runs()
    {
        HashSet<string> unseen = [.. Portfolio.Names.Where(name => name != "lookahead")];
        foreach (int seed in Enumeration.Seeds(9 * Families.Length))
        {
            var (model, optimum, best, _) = Instances.Value[seed % Instances.Value.Length];
            SolveResult result = model.Solve(new()
            {
                Seed = seed,
                ShufflesTurns = seed >= Families.Length, // A repair mostly comes too late unless it goes first.
                Threads = seed % 5 == 0 ? 2 : 1,
                Cores = 2,
                Engine = seed % 7 == 1 && seed % 4 != 0 ? SolveEngine.Propagation : SolveEngine.Auto,
                Start = seed % 3 == 0 ? new(model, [.. Enumerable.Reverse(best.Values)]) : null,
                Compile = new() { KnownSolution = best, Integers = seed % 4 == 0 ? IntegerEncoding.Binary : IntegerEncoding.Auto },
            });
            Assert.Equal((SolveStatus.Optimal, optimum, optimum), (result.Status, result.ObjectiveValues[0], result.Bound));
            unseen.ExceptWith(result.Statistics.Strategies.Select(strategy => strategy.Name));
        }
        Assert.Empty(unseen);
    }

    [Fact]
    public void A_run_on_one_thread_repeats_and_names_who_found_what()
    {
        var model = new Model();
        model.Minimize(JobShop(model, new(1), jobs: 8, machines: 8));
        List<string> Log()
        {
            List<string> log = [];
            SolveResult result = model.Solve(new() { Seed = 3, OnProgress = news => log.Add($"{news.Strategy} {news.Best} {news.Bound}") });
            string[] names = [.. result.Statistics.Strategies.Select(strategy => strategy.Name)];
            Assert.All(log.Skip(2), line => Assert.Contains(line.Split(' ')[0], names));
            return [.. log, .. result.Statistics.Strategies.Select(strategy => $"{strategy.Name} {strategy.Turns}")];
        }
        Assert.Equal(Log(), Log());
    }

    [Fact]
    public void A_schedule_over_a_long_horizon_needs_no_formula_unless_a_solver_is_named()
    {
        var model = new Model();
        model.Minimize(JobShop(model, new(2), jobs: 5, machines: 4, longest: 100_000));
        SolveResult own = model.Solve(), named = model.Solve(new() { Backend = SatBackend.Managed });
        Assert.Equal((SolveStatus.Optimal, 0), (own.Status, own.Statistics.Clauses));
        Assert.Equal(own.ObjectiveValues, named.ObjectiveValues);
        Assert.All(named.Statistics.Strategies, strategy => Assert.Matches("^(clause|symmetry)", strategy.Name));
    }

    [Theory]
    [InlineData(SolveEngine.Sat)]
    [InlineData(SolveEngine.Propagation)]
    public void Costs_that_a_double_cannot_tell_apart_are_searched_to_the_end(SolveEngine engine)
    {
        const long Far = 1L << 60;
        foreach (int seed in Enumeration.Seeds(Instances.Value.Length))
        {
            var model = new Model();
            model.Minimize(Families[seed % Families.Length](model, new(seed % Instances.Value.Length)) + Far);
            SolveResult result = model.Solve(new() { Engine = engine, ShufflesTurns = true, Seed = seed });
            long optimum = Instances.Value[seed % Instances.Value.Length].Optimum;
            Assert.Equal((SolveStatus.Optimal, optimum + Far), (result.Status, result.ObjectiveValues[0]));
        }
    }

    [Fact]
    public void A_formula_that_is_far_larger_than_foreseen_waits_longer_and_is_built_in_the_end()
    {
        var model = new Model();
        model.Minimize(JobShop(model, new(2), jobs: 3, machines: 3, longest: 3000));
        var options = new SolveOptions();
        using var rig = new SearchRig(model, options);
        Exchange search = rig.Exchange;
        rig.Pool.Underestimate = 1e-4;
        Strategy clauses = rig["clauses"];
        List<double> waits = [];
        for (; !search.HasSolution; clauses.TakeTurn(1_000_000)) waits.Add(clauses.Setup);
        Assert.InRange(waits.Count, 2, 10);
        Assert.Equal(waits.Distinct().Order(), waits);
    }

    [Fact]
    public void The_memory_limit_holds_in_the_propagating_engine()
    {
        var model = new Model();
        model.Minimize(JobShop(model, new(3), jobs: 60, machines: 4));
        var cramped = new SolveOptions { Engine = SolveEngine.Propagation, Compile = new() { MemoryLimit = 1 << 20 } };
        Assert.Throws<LimitException>(() => model.Solve(cramped));
    }

    [Theory]
    [InlineData(SolveEngine.Auto)]
    [InlineData(SolveEngine.Propagation)]
    public void A_hinted_solution_is_the_first_found(SolveEngine engine)
    {
        var model = new Model();
        IntVar[] starts = model.NewInts("start", 4, 0, 1_000_000);
        model.Add(Disjunctive(starts, [10, 20, 30, 40]));
        long[] hinted = [900_000, 7, 500, 123_456];
        foreach (var (start, value) in starts.Zip(hinted)) model.Hint(start, value);
        Assert.Equal(hinted, model.Solve(new() { Engine = engine }).Solution[starts]);
    }

    private static (Model, long, Solution, Solution) Instance(int seed)
    {
        Model Build(bool worst)
        {
            var model = new Model();
            model.Optimize(new(Families[seed % Families.Length](model, new(seed)), Maximize: worst));
            model.SearchPlan.Add(new([.. model.Variables], (Modeling.ItemChoice)(seed % 6), (Modeling.ValueChoice)(seed % 8)));
            return model;
        }
        var plain = new SolveOptions { Engine = SolveEngine.Sat, Compile = new() { Simplify = false } };
        Model model = Build(worst: false);
        SolveResult best = model.Solve(plain);
        return (model, best.ObjectiveValues[0], best.Solution, new(model, Build(worst: true).Solve(plain).Solution.Values));
    }

    private static int[] Numbers(Random random, int count, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(1, most + 1))];

    private static IntVar JobShop(Model model, Random random) => JobShop(model, random, jobs: 4, machines: 3);

    private static IntVar JobShop(Model model, Random random, int jobs, int machines, int longest = 9)
    {
        int[] lengths = Numbers(random, jobs * machines, longest);
        IntVar[] starts = model.NewInts("start", lengths.Length, 0, lengths.Sum());
        IntVar end = model.NewInt("end", 0, lengths.Sum());
        for (int i = 0; i < starts.Length; i++) model.Add(starts[i] + lengths[i] <= (i % machines == machines - 1 ? end : starts[i + 1]));
        int[] machineOf = [.. Enumerable.Range(0, jobs).SelectMany(_ => Enumerable.Range(0, machines).OrderBy(_ => random.Next()))];
        foreach (IGrouping<int, int> tasks in Enumerable.Range(0, starts.Length).GroupBy(i => machineOf[i]))
            model.Add(Disjunctive(tasks.Select(i => starts[i]), tasks.Select(i => (IntExpr)lengths[i])));
        return end;
    }

    // A task that is left out costs more than it could delay.
    private static IntExpr Project(Model model, Random random)
    {
        IntVar[] starts = model.NewInts("start", 7, 0, 20);
        BoolVar[] done = model.NewBools("done", 7);
        IntExpr[] lengths = [.. Numbers(random, 7, 5).Select((length, i) => length * done[i].ToInt())];
        model.Add(Cumulative(starts, lengths, Numbers(random, 7, 3).Select(demand => (IntExpr)demand), 4));
        return Max(starts.Zip(lengths, (start, length) => start + length)) + 2 * Count(done.Select(each => !each));
    }

    private static IntExpr Tour(Model model, Random random)
    {
        IntVar[] next = model.NewInts("next", 7, 0, 6);
        model.Add(random.Next(2) == 0 ? Circuit(next) : Subcircuit(next));
        return Sum(next.Select(successor => Element(Numbers(random, 7, 12), successor)));
    }

    private static IntExpr Knapsack(Model model, Random random)
    {
        BoolVar[] packed = model.NewBools("packed", 12);
        for (int limit = 0; limit < 2; limit++) model.Add(WeightedSum(Numbers(random, 12, 9), packed) <= 25);
        return -WeightedSum(Numbers(random, 12, 9), packed);
    }

    private static IntExpr Assignment(Model model, Random random)
    {
        IntVar[] task = model.NewInts("task", 6, 0, 6);
        model.Add(AllDifferent(task) & Abs(task[0] - task[1]) >= 2 & task[2] * task[3] <= 12);
        return Sum(task.Select(each => Element(Numbers(random, 7, 9), each)));
    }

    private static IntExpr Bins(Model model, Random random)
    {
        IntVar[] bin = model.NewInts("bin", 7, 0, 3), load = model.NewInts("load", 4, 0, 14);
        model.Add(BinPacking(bin, Numbers(random, 7, 7), load));
        return WeightedSum([3, 4, 5, 6], load.Select(each => each > 0));
    }

    private static IntExpr Changeovers(Model model, Random random)
    {
        IntVar[] start = model.NewInts("start", 6, 0, 30);
        for (int j = 0; j < start.Length; j++)
            for (int i = 0; i < j; i++) model.Add(start[i] + random.Next(1, 6) <= start[j] | start[j] + random.Next(1, 6) <= start[i]);
        return Sum(start.Select(each => Max(0, each - random.Next(8))));
    }
}
