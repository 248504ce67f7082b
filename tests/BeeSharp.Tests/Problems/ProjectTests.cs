using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;
using BeeSharp.Support;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class ProjectTests
{
    private static Budget Unlimited => new(long.MaxValue);

    [Fact]
    public void The_load_bound_never_passes_the_optimum_and_often_meets_it()
    {
        var (read, met, raised) = (0, 0, 0);
        foreach (int seed in Enumeration.Seeds(400))
        {
            Model model = new RandomProject(seed, hasSideConstraints: seed % 2 == 0).Model;
            if (Read(model, seed) is not var (problem, project) || OptimumOf(model) is not { } optimum) continue;
            long finish = LoadBound.Of(project, Unlimited), bound = (long)problem.Cost.Constant + problem.Cost.Terms[0].Factor * finish;
            Enumeration.Explained(model, $"seed {seed}", () => Assert.InRange(bound, long.MinValue, optimum));
            (read, met) = (read + 1, met + (bound == optimum ? 1 : 0));
            if (finish > problem.Domains[problem.Cost.Terms[0].Variable].Min) raised++;
        }
        Assert.True(read > 200 && met > read / 2 && raised > read / 4, $"{read} read, {met} met, {raised} raised");
    }

    [Fact]
    public void The_search_reports_only_solutions_and_nearly_always_the_best()
    {
        var (shops, others, missed) = (0, 0, new List<int>());
        foreach (int seed in Enumeration.Seeds(400))
        {
            Model model = new RandomProject(seed, hasSideConstraints: seed % 4 == 0).Model;
            if (Read(model, seed) is not var (problem, project) || ProjectSearch.For(problem, project, seed, Unlimited) is not { } search)
                continue;
            long? optimum = OptimumOf(model), best = null;
            for (int turn = 0; turn < 20 && (turn == 0 || best != optimum); turn++)
            {
                if (search.Run(work: 500) is not { } found) continue;
                Enumeration.Explained(model, $"seed {seed}", () => Assert.True(Meanings.IsSolution(problem, found)));
                best = problem.Cost.ValueIn(found);
            }
            _ = DisjunctiveGraph.Suits(project) ? shops++ : others++;
            if (best != optimum) missed.Add(seed);
        }
        Assert.True(shops > 80 && others > 80 && missed.Count <= (shops + others) / 40,
            $"{shops}, {others}; missed {string.Join(' ', missed)}");
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(1000, false)]
    public void Long_searches_keep_their_schedules_valid_in_any_unit_of_time(int unit, bool isShop)
    {
        var (model, random) = (new Model(), new Random(unit));
        TaskInterval[] tasks = [.. Enumerable.Range(0, 60)
            .Select(_ => model.NewAlternatives("t", 0, 600 * unit, unit * random.Next(1, 9), unit * random.Next(1, 9)))];
        for (int i = 10; i < tasks.Length; i++) model.Add(tasks[random.Next(i - 10, i - 5)].End <= tasks[i].Start);
        foreach (var machine in tasks.SelectMany(task => task.Alternatives).GroupBy(_ => random.Next(4)))
            model.Add(isShop ? Disjunctive(machine) : Cumulative(machine, machine.Select(_ => random.Next(1, 4)), 3));
        model.Minimize(Max(tasks.Select(task => task.End)));
        var (problem, project) = Read(model, seed: 1).Value;
        ProjectSearch search = ProjectSearch.For(problem, project, seed: 0, Unlimited);
        List<long[]> found = [.. Enumerable.Range(0, 100).Select(_ => search.Run(work: 1000)).OfType<long[]>()];
        Assert.All(found, values => Assert.True(Meanings.IsSolution(problem, values)));
        long bound = LoadBound.Of(project, Unlimited);
        Assert.InRange(problem.Cost.ValueIn(found[^1]), bound, Math.Min(bound * 1.4, problem.Cost.ValueIn(found[0]) - 1));
    }

    [Fact]
    public void The_busiest_machine_proves_a_large_shop_optimal()
    {
        var (model, random) = (new Model(), new Random(1));
        TaskInterval[][] jobs =
            [.. Enumerable.Range(0, 60).Select(_ => new int[4].Select(_ => model.NewInterval("t", 0, 9999, random.Next(1, 30))).ToArray())];
        foreach (TaskInterval[] job in jobs) model.Add(All(job.Zip(job.Skip(1), (a, b) => a.End <= b.Start)));
        TaskInterval[][] machines = [.. Enumerable.Range(0, 4).Select(m => jobs.Select((job, j) => job[(j + m) % 4]).ToArray())];
        foreach (TaskInterval[] machine in machines) model.Add(Disjunctive(machine));
        model.Minimize(Max(jobs.Select(job => job[^1].End)));
        SolveResult result = model.Solve();
        Assert.Equal((SolveStatus.Optimal, machines.Max(own => own.Sum(task => task.Duration.Bounds.Min))),
            (result.Status, result.ObjectiveValues[0]));
    }

    private static (Problem Problem, Project Project)? Read(Model model, int seed) =>
        Meanings.Restate(model, new() { Simplify = seed % 5 > 0 }) is var (problem, _) && problem.Cost.Terms is [_]
        && ProjectReader.Read(problem, Unlimited) is { } project ? (problem, project) : null;

    // The SAT solver knows nothing of projects.
    private static long? OptimumOf(Model model) => model.Solve(new() { Engine = SolveEngine.Sat }).ObjectiveValues is [var best]
        ? best : null;
}
