using BeeSharp.Search;

namespace BeeSharp.Tests;

public sealed class ConfirmTests : Sandbox
{
    private static readonly SolveOptions Confirming = new() { Confirm = true };

    [Fact]
    public void Each_kind_of_verdict_is_confirmed()
    {
        var (model, x, y) = Triangle();
        Assert.Null(model.Solve(Confirming).Confirmation);
        SolutionSet solutions = model.Solutions([x], Confirming);
        Assert.Equal(4, solutions.Count());
        Assert.Equal(ConfirmationStatus.Confirmed, solutions.Confirmation?.Status);

        model.Maximize(x + y);
        model.Minimize(6 / x);
        Assert.Null(model.Solve().Confirmation);
        Assert.Equal(ConfirmationStatus.Confirmed, model.Solve(Confirming).Confirmation?.Status);

        using var solver = new Solver(model, Confirming);
        Assert.Equal((SolveStatus.Optimal, ConfirmationStatus.Confirmed), Outcome(solver.Solve([x < 2])));
        Assert.Equal((SolveStatus.Unsatisfiable, ConfirmationStatus.Confirmed), Outcome(solver.Solve([x > 1, y >= 0, y > 1])));
        Assert.Equal((SolveStatus.Unsatisfiable, ConfirmationStatus.Confirmed), Outcome(solver.Solve([x == 0])));
    }

    [Theory]
    [InlineData(3, 0, false)]
    [InlineData(3, 1, true)]
    [InlineData(2, 0, true)]
    public void A_later_objective_counts_only_among_ties(long sum, long least, bool isBeaten)
    {
        var (model, x, y) = Triangle();
        model.Maximize(x + y);
        model.Minimize(x);
        var claim = new SolveResult(SolveStatus.Optimal, "", model.Solve().Statistics) { ObjectiveValues = [sum, least] };
        var confirmer = new Confirmer(model, new(), SatBackend.Managed);
        Confirmation confirmation = confirmer.Verdict(claim, new(model.Objectives, []), Flat.Cancellation);
        Assert.Equal(isBeaten ? ConfirmationStatus.Contradicted : ConfirmationStatus.Confirmed, confirmation.Status);
    }

    [Fact]
    public void The_second_solver_is_another_if_there_is_one()
    {
        SatBackend[] candidates = [SatBackend.Ipasir(At("missing.so")), SatBackend.Managed];
        Assert.Same(SatBackend.Managed, Confirmer.OtherThan("managed", candidates));
        SolveResult result = Unsatisfied().Solve(Confirming);
        if (SatBackend.Default != SatBackend.Managed)
            Assert.DoesNotContain(result.Confirmation!.SolverName, result.SolverName, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void A_lying_solver_is_contradicted()
    {
        var (model, x, y) = Triangle();
        SolveOptions options = Confirming with { Backend = SatBackend.Program(Liar()) };
        Solution? solution = Assert.Throws<ContradictedException>(() => model.Solve(options)).Confirmation.Counterexample;
        Assert.InRange(solution![x + y], 0, 3);

        SolutionSet solutions = model.Solutions(options);
        Assert.Throws<ContradictedException>(() => solutions.Count());
        Assert.False(solutions.IsComplete);
        using var solver = new Solver(model, options);
        Assert.Throws<ContradictedException>(() => solver.Solve([x > 0]));
    }

    [Theory]
    [InlineData("-n", "1")]
    [InlineData("--all")]
    public void A_contradiction_fails_the_command_and_withdraws_the_verdict(params string[] goal)
    {
        string[] command = ["solve", Write("m.bee", Sum), "--solver", $"\"{Liar()}\"", .. goal];
        Assert.Equal(Unsatisfiable, Bee(command).Succeeded().Status);
        Ran ran = Bee([.. command, "--confirm"]);
        ran.Failed(1, "contradicted");
        Assert.Contains(Assert.Single(ran.Solutions), SumSolutions);
        Assert.Equal("", ran.Status);

        ran = Bee([.. command, "--confirm", "--json"]);
        ran.Failed(1, "contradicted");
        Assert.Contains("\"complete\":false", ran.Output);
        Assert.Contains("\"confirmation\":\"contradicted\"", ran.Output);
    }

    [Fact]
    public void The_commands_report_a_confirmation()
    {
        Ran ran = Bee("solve", Write("m.bee", Sum), "--all", "--confirm").Succeeded();
        Assert.Equal(Complete, ran.Status);
        Assert.StartsWith("confirmed by ", ran.Error);
        ran = Bee("fzn", Write("m.fzn", "var 1..3: x :: output_var;\nsolve maximize x;\n"), "--confirm", "-s").Succeeded();
        Assert.Contains("confirmation=\"confirmed\"", ran.Output);
    }

    [Fact]
    public void A_second_proof_that_cannot_end_keeps_the_verdict()
    {
        Model model = Unsatisfied();
        SolveResult result = model.Solve();
        var confirmer = new Confirmer(model, new(), result.SolverName);
        Assert.Equal(ConfirmationStatus.OutOfTime, confirmer.Verdict(result, new([], []), new(true)).Status);

        IntVar[] wide = model.NewInts("wide", 40, 0, 1_000_000_000);
        for (int i = 2; i < wide.Length; i++) model.Add(wide[i - 2] * wide[i - 1] >= wide[i]);
        result = model.Solve(Confirming with { Compile = new() { MemoryLimit = 1 << 20 } });
        Assert.Equal((SolveStatus.Unsatisfiable, ConfirmationStatus.TooLarge), Outcome(result));
    }

    private static (SolveStatus, ConfirmationStatus?) Outcome(SolveResult result) => (result.Status, result.Confirmation?.Status);

    private static (Model Model, IntVar X, IntVar Y) Triangle()
    {
        var model = new Model();
        (IntVar x, IntVar y) = (model.NewInt("x", 0, 5), model.NewInt("y", 0, 5));
        model.Add(x + y <= 3);
        return (model, x, y);
    }

    private static Model Unsatisfied()
    {
        var (model, x, _) = Triangle();
        model.Add(x > 3);
        return model;
    }

    private string Liar() => WriteScript("liar", "echo 's UNSATISFIABLE'");
}
