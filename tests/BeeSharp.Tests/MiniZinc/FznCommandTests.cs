namespace BeeSharp.Tests;

public class FznCommandTests : Sandbox
{
    private const string Small = "var 1..3: x :: output_var; var bool: hidden; constraint int_ne_imp(x, 2, hidden);";

    [Theory]
    [InlineData("", 1, "")]
    [InlineData("-a", 3, Complete)]
    [InlineData("-n 0", 3, Complete)]
    [InlineData("-a -n 2", 2, "")]
    [InlineData("-n 9 -f -p 1 -r 18446744073709551615 -t 600000", 3, Complete)]
    [InlineData("-i -r -5 -p 2", 1, "")]
    public void A_satisfaction_problem_prints_as_many_solutions_as_asked(string flags, int count, string status)
    {
        Ran ran = Fzn(Small + "solve satisfy;", flags);
        Assert.Equal((count, count, status), (ran.Solutions.Length, ran.Solutions.Distinct().Count(), ran.Status));
    }

    [Fact]
    public void Only_the_best_solution_is_printed_unless_more_are_asked_for()
    {
        const string Model = "var 0..99: x :: output_var; constraint int_mod(x, 7, 0); solve :: warm_start([x], [42]) maximize x;";
        Assert.Equal($"x = 98;\n----------\n{Complete}\n", Fzn(Model).Output);
        Ran each = Fzn(Model, "-i");
        Assert.Equal(("x = 98;", Complete), (each.Solutions[^1], each.Status));
        Assert.True(each.Solutions.Length > 1, each.Output);
    }

    [Fact]
    public void A_constant_objective_is_optimal_at_once() => Assert.Equal(Complete, Fzn(Small + "solve minimize 7;").Status);

    [Fact]
    public void No_solution_is_an_answer() => Assert.Equal(Unsatisfiable, Fzn(Small + "constraint int_lt(x, 1); solve satisfy;").Status);

    [Theory]
    [InlineData("constraint int_lin_eq([2, -2], [x, y], 1); solve satisfy;", "", Unknown)]
    [InlineData("constraint int_abs(x, y); solve maximize y;", "", "")]
    [InlineData("constraint int_lin_eq([1, -3000000000], [x, y], 0); solve satisfy;", "-a", "")]
    public void Nothing_is_proved_within_invented_bounds(string items, string flags, string status)
    {
        Ran ran = Fzn("var int: x :: output_var; var int: y; var bool: b;" + items, flags);
        Assert.Equal(status, ran.Status);
        Assert.Contains("invented", ran.Error);
    }

    [Fact]
    public void Statistics_are_comments_and_the_log_goes_to_standard_error()
    {
        Ran ran = Fzn(Small + "solve maximize x;", "-s -v");
        string[] lines = ran.Status.Split('\n');
        Assert.Equal((Complete, "%%%mzn-stat-end"), (lines[0], lines[^1]));
        Assert.All(lines[1..^1], line => Assert.Matches(@"^%%%mzn-stat: \w+=[\d.]+$", line));
        Assert.Contains("%%%mzn-stat: objective=3", lines);
        Assert.Matches(@"objective=3\n.*solveTime=.*\n.*failures=\d+\n.*peakMem=[1-9].*\n%%%mzn-stat-end\n-{10}", ran.Output);
        Assert.Contains("% solution of value 3", ran.Error);
    }

    [Fact]
    public void A_signal_prints_the_solution_that_was_held_back()
    {
        NeedUnix();
        int[] pigeons = [.. Enumerable.Range(0, 15)], holes = pigeons[..^1];
        Write("hard.fzn", "var 0..1: cost :: output_var; var bool: easy;"
            + string.Concat(from p in pigeons from h in holes select $"var bool: p{p}h{h};")
            + string.Concat(pigeons.Select(p => $"constraint bool_clause([easy, {Seats(p, pigeons.Length)}], []);"))
            + string.Concat(
                from h in holes
                from p in pigeons
                from q in pigeons[..p]
                select $"constraint bool_clause([], [p{p}h{h}, p{q}h{h}]);")
            + "constraint bool2int(easy, cost); solve :: warm_start([easy], [true]) minimize cost;");
        using var process = Start(Executable, "fzn", "-v", "hard.fzn");
        WaitUntil(() => NextLine(process, process.StandardError).StartsWith("% solution of value 1", StringComparison.Ordinal));
        Signal(process, "TERM");
        Assert.Equal("cost = 1;\n----------\n", Finish(process).Succeeded().Output);
    }

    [Fact]
    public void A_mistake_is_shown_with_its_line() =>
        BeeWithInput("constraint int_lte(1, 2);\nsolve satisfy;", "fzn", "-")
            .Failed(1, "    1 | constraint int_lte(1, 2);\n      |            ^^^^^^^\n");

    private static Ran Fzn(string model, string flags = "") =>
        BeeWithInput(model, ["fzn", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), "-"]).Succeeded();
}
