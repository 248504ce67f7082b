using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class ApiTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Another_models_variable_is_refused_everywhere()
    {
        Model model = new(), other = new();
        IntVar own = model.NewInt("x", 0, 1), foreign = other.NewInt("y", 0, 1);
        using var solver = new Solver(model);
        Action[] misuses =
        [
            () => _ = own + foreign, () => AllDifferent(own, foreign), () => model.Add(foreign > 0), () => model.Minimize(foreign),
            () => model.Hint(foreign, 0), () => model.Group(other.Add(foreign >= 0)), () => model.Solutions([foreign], null, Token),
            () => solver.Solve([foreign > 0], Token), () => _ = solver.Solve(Token).Solution[foreign],
        ];
        Assert.All(misuses, misuse => Assert.Throws<ArgumentException>(misuse));
    }

    [Fact]
    public void A_solver_refuses_to_run_twice_at_once_or_after_disposal()
    {
        Solver solver = null;
        solver = new Solver(new Model(), new() { OnSolution = _ => solver.Solve(Token) });
        Assert.Throws<InvalidOperationException>(() => solver.Solve(Token));
        solver.Dispose();
        Assert.Throws<ObjectDisposedException>(() => solver.Solve(Token));
    }

    [Fact]
    public void A_solver_may_be_disposed_from_its_own_callback()
    {
        Solver solver = null;
        solver = new Solver(Ruler(5), new() { OnSolution = _ => solver.Dispose() });
        Assert.Equal(11, solver.Solve(Token).ObjectiveValues[0]);
    }

    [Fact]
    public void A_cancelled_call_claims_nothing_and_the_solver_goes_on()
    {
        using var solver = new Solver(Ruler(5));
        Assert.Equal(SolveStatus.Unknown, solver.Solve(new CancellationToken(canceled: true)).Status);
        Assert.Equal(SolveStatus.Optimal, solver.Solve(Token).Status);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Cancelling_keeps_the_best_solution(int threads)
    {
        using var stop = new CancellationTokenSource();
        var seen = new List<Solution>();
        void Stop(Solution solution)
        {
            seen.Add(solution);
            stop.Cancel();
        }
        SolveResult result = await Ruler(8).SolveAsync(new() { Threads = threads, OnSolution = Stop }, stop.Token);
        Assert.Equal((SolveStatus.Satisfiable, seen[^1]), (result.Status, result.Solution));
    }

    [Fact]
    public void No_time_gives_no_answer()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.Zero };
        SolutionSet solutions = Ruler(5).Solutions(options, Token);
        Assert.Empty(solutions);
        Assert.False(solutions.IsComplete);
        Assert.Equal(SolveStatus.Unknown, Ruler(5).Solve(options, Token).Status);
        Assert.Equal(SolveStatus.Unknown, Ruler(5).Explain(options, Token).Status);
    }

    [Fact]
    public void Optimising_ends_when_a_solver_program_gives_up()
    {
        SatBackend quitter = OperatingSystem.IsWindows()
            ? SatBackend.Program("cmd", "/c", "echo s UNKNOWN& rem")
            : SatBackend.Program("sh", "-c", "echo s UNKNOWN");
        Assert.Equal(SolveStatus.Unknown, Ruler(5).Solve(new() { Backend = quitter }, Token).Status);
    }

    [Fact]
    public void Progress_closes_in_on_the_optimum_from_both_sides()
    {
        var reports = new List<SolveProgress>();
        Ruler(6).Solve(new() { OnProgress = reports.Add }, Token);
        Assert.Equal(SolvePhase.Compiling, reports[0].Phase);
        Assert.All(reports, report => Assert.True((report.Bound ?? 0) <= 17 && 17 <= (report.Best ?? 99)));
        Assert.Equal((17, 17), (reports[^1].Best, reports[^1].Bound));
    }

    [Fact]
    public void A_hint_that_is_a_solution_comes_first()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 6, 1, 6);
        long[] hint = [3, 6, 1, 5, 2, 4];
        model.Add(AllDifferent(x));
        for (int i = 0; i < x.Length; i++) model.Hint(x[i], hint[i]);
        Assert.Equal(hint, model.Solve(cancellation: Token).Solution[x]);
    }

    [Fact]
    public void Enumeration_is_lazy_and_distinct_over_the_chosen_variables()
    {
        var model = new Model();
        IntVar small = model.NewInt("small", 0, 2), huge = model.NewInt("huge", 0, 1L << 50);
        model.Add(small <= huge);
        Assert.Equal([0, 1, 2], model.Solutions([small], null, Token).Select(solution => solution[small]).Order());
        Assert.Equal(5, model.Solutions(cancellation: Token).Take(5).Count());
    }

    [Fact]
    public void A_later_constraint_adds_only_its_own_clauses()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 12, 1, 12);
        model.Add(AllDifferent(x) & Sum(x[..6]) == 40);
        using var solver = new Solver(model);
        long before = solver.Solve(Token).Statistics.Clauses;
        model.Add(x[0] < x[1]);
        Assert.InRange(solver.Solve(Token).Statistics.Clauses - before, 1, 30);
    }

    [Fact]
    public void Separate_models_solve_on_separate_threads() =>
        Assert.All(Enumerable.Range(0, 8).AsParallel().Select(_ => Ruler(6).Solve(cancellation: Token)).ToList(),
            result => Assert.Equal(17, result.ObjectiveValues[0]));

    [Fact]
    public void One_seed_gives_one_run_and_one_model_one_cnf()
    {
        List<string> Run()
        {
            using var dimacs = new MemoryStream();
            Ruler(6).Compile(cancellation: Token).WriteDimacs(dimacs);
            List<string> seen = [Convert.ToHexString(dimacs.ToArray())];
            Ruler(6).Solve(new() { Seed = 5, OnSolution = solution => seen.Add(solution.ToString()) }, Token);
            return seen;
        }
        Assert.Equal(Run(), Run());
    }

    [Fact]
    public void An_answer_that_is_no_solution_is_not_decoded()
    {
        CompiledModel compiled = Ruler(5).Compile(cancellation: Token);
        Assert.Throws<SolverException>(() => compiled.Decode([]));
        Assert.Throws<SolverException>(() => compiled.Decode([int.MinValue]));
    }

    [Fact]
    public void Too_many_pigeons_are_explained_at_once()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 15, 1, 15);
        model.Add(x[0] < x[1]);
        Constraint[] blamed = [model.Add(AllDifferent(x)), model.Add(All(x.Select(pigeon => pigeon != 7)))];
        Assert.Equal(blamed, model.Explain(cancellation: Token).Constraints);
        Assert.Equal("AllDifferent(x)", blamed[0].Label);
    }

    private static Model Ruler(int marks)
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", marks, 0, marks * marks);
        for (int i = 1; i < marks; i++) model.Add(x[i - 1] < x[i]);
        model.Add(AllDifferent(x.SelectMany((later, i) => x[..i].Select(earlier => later - earlier))));
        model.Minimize(x[^1]);
        return model;
    }
}
