namespace BeeSharp.Tests;

public sealed class AuditCommandTests : Sandbox
{
    private const string Doubled = "new_int(x,0,9)\nnew_int(y,0,9)\nnew_temp_int(t,0,3)\nint_plus(t,t,x)\nint_lt(x,y)\n";

    private const string Flat = """
        var 0..5: a;
        var 0..5: b :: output_var;
        var bool: p :: output_var;
        var 1..4: gap;
        array [1..2] of var int: pair :: output_array([1..2]) = [a, b];
        constraint int_lin_eq([1, -1, -1], [a, b, gap], 0) :: defines_var(gap);
        constraint int_le_reif(gap, 2, p);
        solve maximize b;
        """;

    [Theory]
    [InlineData("m.bee", Doubled + "solve satisfy(0)")]
    [InlineData("m.bee", Doubled + "solve maximize x")]
    [InlineData("m.fzn", Flat)]
    public void A_sound_run_prints_what_it_would_without_the_audit(string name, string text)
    {
        Ran plain = Bee("solve", Write(name, text)).Succeeded();
        Assert.Equal(plain, BeeWithInput(plain.Output, "solve", At(name), "--audit", "-"));
    }

    [Theory]
    [InlineData("m.bee", Doubled, "x = 4\ny = 7\n", "1", "the verdict 'unsatisfiable'")]
    [InlineData("m.bee", Doubled, "x = 4\ny = 7\n", "0", "the verdict that there are no more solutions")]
    [InlineData("m.fzn", Flat, "% a comment\nb = 1;\npair = array1d(1..2, [4, 1]);\np = false;\n", "1", "the verdict 'unsatisfiable'")]
    public void A_solver_that_lies_is_caught(string name, string text, string solution, string count, string culprit)
    {
        string liar = WriteScript("liar", "echo UNSAT");
        Ran ran = Bee("solve", Write(name, text), "-n", count, "--audit", Write("known", solution), "--solver", liar);
        ran.Failed(1, $"the known solution is excluded by {culprit}");
        Assert.DoesNotContain("=====", ran.Output);
    }

    [Theory]
    [InlineData("m.bee", Doubled, "x = 4\ny = 2\n", "m.bee:5:1: error: the solution breaks this constraint")]
    [InlineData("m.bee", Doubled, "x = 3\ny = 7\n", "m.bee:4:1: error: the solution breaks this constraint")]
    [InlineData("m.bee", Doubled, "x = 4\n", "the solution has no value for 'y'")]
    [InlineData("m.fzn", Flat, "b = 1;\npair = [4, 1];\np = true;\n", "no values of the hidden variables satisfy")]
    [InlineData("m.fzn", Flat, "b = 1;\nb = 2;\n", "known:2:1: error: 'b' already has another value")]
    [InlineData("m.fzn", Flat, "pair = [4];\n", "'pair' takes 2 values, but has 1")]
    [InlineData("m.fzn", Flat, "gap = 3;\n", "the model prints no variable 'gap'")]
    [InlineData("m.fzn", Flat, "p = 1;\n", "expected true or false")]
    [InlineData("m.fzn", Flat, "b = 99999999999999999999;\n", "expected an integer")]
    [InlineData("m.fzn", Flat, "b\n", "expected 'name = value;'")]
    [InlineData("m.fzn", Flat, "=====UNSATISFIABLE=====\n", "there is no solution here")]
    public void What_is_no_solution_is_refused(string name, string text, string solution, string message) =>
        Bee("solve", Write(name, text), "--audit", Write("known", solution)).Failed(1, message);

    [Fact]
    public void The_solution_and_the_model_cannot_both_be_standard_input() =>
        BeeWithInput(Doubled, "solve", "-", "--audit", "-").Failed(2, "only one file");
}
