namespace BeeSharp.Tests;

public sealed class CheckAndExplainTests : Sandbox
{
    private const string Hidden = "new_int(x,0,9)\nnew_temp_int(t,0,9)\nint_plus(t,t,x)\nint_neq(t,2)\nint_neq(x,8)\n";

    [Fact]
    public void Check_reports_all_mistakes_in_one_go()
    {
        Assert.Equal(new(0, "<stdin>: no mistakes\n", ""), BeeWithInput(Sum, "check", "-"));
        Ran ran = BeeWithInput(Sum + "int_ge(x,y)\nint_plus(x,y)\nint_lt(x,z)\n", "check", "-");
        Assert.Equal([4, 5, 6], ErrorLines(ran));
    }

    [Theory]
    [InlineData(Sum + "int_lt(x,y)\n", "x = 2\ny = 3\n")]
    [InlineData(Sum + "int_lt(x,y)\n", "x = 3\ny = 3\n", 3, 4)]
    [InlineData(Sum, "x = 0\ny = 5\n", 1, 2)]
    [InlineData(Sum, "x = 1\n", 2)]
    [InlineData(Hidden, "x = 6\n")]
    [InlineData(Hidden, "x = 8\n", 5)]
    [InlineData(Hidden, "x = 7\n", 3)]
    [InlineData(Hidden, "x = 4\n", 3, 4)]
    public void Check_names_the_lines_that_a_solution_breaks(string model, string solution, params int[] lines)
    {
        Ran ran = BeeWithInput(model, "check", "-", Write("solution", solution));
        Assert.Equal(lines, ErrorLines(ran));
        Assert.Equal(lines.Length == 0 ? 0 : 1, ran.Code);
    }

    [Fact]
    public void Check_accepts_what_solve_prints() =>
        BeeWithInput(Bee("solve", Write("m.bee", Hidden + "solve maximize x")).Output, "check", At("m.bee"), "-").Succeeded();

    [Theory]
    [InlineData(Sum + "int_neq(x,2)\nint_lt( y,  x ) % why\nint_lt(x,\n  y)\n",
        "5: int_lt( y,  x )\n6: int_lt(x,\n7:   y)\n" + Unsatisfiable)]
    [InlineData(Sum + "new_int(z,3,2)\n", "4: new_int(z,3,2)\n" + Unsatisfiable)]
    [InlineData(Sum, "The model has a solution, so there is nothing to explain.")]
    public void Explain_prints_the_conflicting_lines_as_written(string model, string expected) =>
        Assert.Equal(expected + "\n", BeeWithInput(model, "explain", "-").Succeeded().Output);

    [Fact]
    public void Explain_takes_FlatZinc()
    {
        string model =
            Write("m.fzn", "var 1..5: x;\nconstraint int_lt(x, 3);\nconstraint int_ne(x, 1);\nconstraint int_lt(3, x);\nsolve satisfy;\n");
        Assert.Matches(@"^2: .*int_lt\(x, 3\).*\n4: .*int_lt\(3, x\).*\n=====UNSAT", Bee("explain", model).Succeeded().Output);
    }

    [Fact]
    public void Explain_obeys_the_time_limit() =>
        Assert.Equal(Unknown + "\n", BeeWithInput(Pigeons(16), "explain", "-", "--time-limit", "0.2").Output);

    private static IEnumerable<int> ErrorLines(Ran ran) =>
        ran.Error.Split('\n').Where(line => line.Contains(": error: "))
            .Select(line => int.TryParse(line.Split(':')[1], out int number) ? number : 0);
}
