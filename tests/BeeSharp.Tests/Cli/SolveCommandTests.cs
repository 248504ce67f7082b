using System.Text;
using System.Text.Json;
using BeeSharp.Cli;

namespace BeeSharp.Tests;

public sealed class SolveCommandTests : Sandbox
{
    private const string Unbounded = "var int: x :: output_var;\nvar int: y :: output_var;\n";

    public static TheoryData<string> Options =>
    [
        "--no-simplify", "--all-different order", "--sums adder", "--sums merger", "--at-most-one product", "--integers binary",
        "--without matching --without cut-off,shared-gates,distinct-sums", "--seed 7", "--threads 2", "--threads all",
        "--solver managed", "--solver minisat",
        "--memory-limit 1.5GiB", "--time-limit 1e9",
    ];

    [Fact]
    public void One_solution_does_not_claim_a_complete_search()
    {
        Ran ran = Solve(Sum);
        Assert.Contains(Assert.Single(ran.Solutions), SumSolutions);
        Assert.Equal(("", ""), (ran.Status, ran.Error));
    }

    [Theory]
    [InlineData("", "--all", 3, Complete)]
    [InlineData("", "-n 2", 2, "")]
    [InlineData("", "-n 4", 3, Complete)]
    [InlineData("", "-n 0", 3, Complete)]
    [InlineData("solve satisfy(2)", "", 2, "")]
    [InlineData("solve satisfy(0)", "", 3, Complete)]
    [InlineData("solve satisfy(2)", "--all", 3, Complete)]
    [InlineData("int_gt(x,3)", "", 0, Unsatisfiable)]
    [InlineData("int_gt(x,3)", "--all", 0, Unsatisfiable)]
    public void The_number_of_solutions_comes_from_the_options_or_the_file(string ending, string options, int count, string status)
    {
        Ran ran = Solve(Sum + ending, options);
        Assert.Equal((count, count, status), (ran.Solutions.Length, ran.Solutions.Intersect(SumSolutions).Count(), ran.Status));
    }

    [Theory]
    [MemberData(nameof(Options))]
    public void No_option_changes_the_solutions(string options)
    {
        if (options.Contains("minisat", StringComparison.Ordinal)) NeedUnix();
        Assert.Equal(SumSolutions, Solve(Sum, "--all " + options).Solutions.Order());
    }

    [Theory]
    [InlineData("minimize", "x = 1 y = 4")]
    [InlineData("maximize", "x = 3 y = 2")]
    public void Optimising_prints_better_solutions_up_to_the_best(string direction, string best)
    {
        Ran ran = Solve($"{Sum}solve {direction} x");
        Assert.Equal((best, Complete), (ran.Solutions[^1], ran.Status));
        IEnumerable<string> rising = ran.Solutions.Distinct().Order();
        Assert.Equal(direction == "minimize" ? rising.Reverse() : rising, ran.Solutions);
    }

    [Fact]
    public void Statistics_stay_out_of_standard_output()
    {
        Ran ran = Solve(Sum, "--stats");
        Assert.Equal(Solve(Sum).Output, ran.Output);
        Assert.Matches(@"(?s)variables: +\d+\nclauses: +\d+\n.*time total: .*rule ", ran.Error);
    }

    [Fact]
    public void Json_has_a_line_for_each_solution_and_one_for_the_result()
    {
        Ran ran = Solve($"{Sum}new_bool(b)\nbool_eq(b,true)\nsolve maximize x", "--json --stats");
        JsonElement[] lines = [.. ran.Output.TrimEnd().Split('\n')
            .Select(line => JsonDocument.Parse(line).RootElement)];
        Assert.All(lines, line => Assert.Equal(1, line.GetProperty("version").GetInt32()));
        Assert.Equal("""{"x":3,"y":2,"b":true}""", lines[^2].GetProperty("values").GetRawText());
        Assert.Equal(("optimal", 3), (lines[^1].GetProperty("status").GetString(), lines[^1].GetProperty("objective").GetInt32()));
        Assert.True(lines[^1].GetProperty("statistics").GetProperty("seconds").GetDouble() > 0);
    }

    [Fact]
    public void FlatZinc_is_told_by_its_name_or_by_its_text()
    {
        const string Text = "% a comment\nvar 1..3: x :: output_var;\nconstraint int_lt(2, x);\nsolve satisfy;\n";
        Assert.Equal(["x = 3;"], Bee("solve", Write("m.fzn", Text)).Solutions);
        Assert.Equal(["x = 3;"], Solve(Text).Solutions);
    }

    [Fact]
    public void An_exhausted_search_within_invented_bounds_proves_nothing()
    {
        Ran ran = Solve(Unbounded + "constraint int_lt(x, y);\nsolve minimize x;\n");
        Assert.NotEmpty(ran.Solutions);
        Assert.Equal("", ran.Status);
        Assert.Contains("invented", ran.Error);
        Assert.Equal(Unknown, Solve(Unbounded + "constraint int_ne(x, x);\nsolve satisfy;\n").Status);
    }

    [Fact]
    public void A_time_limit_without_an_answer_is_unknown() => Assert.Equal(Unknown + "\n", Solve(Pigeons(16), "--time-limit 0.2").Output);

    [Fact]
    public void A_terminal_gets_a_progress_line_that_is_erased_at_the_end()
    {
        using MemoryStream output = new(), error = new();
        string model = Write("m.bee", Pigeons(16));
        Program.Run(["solve", model, "--time-limit", "1"], new(() => Stream.Null, output, error) { Width = () => 80 });
        Assert.Matches(@"^((reading|compiling|searching)  \d+\.\d s\r\e\[K)+$", Encoding.UTF8.GetString(error.ToArray()));
    }

    [Fact]
    public void A_mistake_is_shown_under_its_line()
    {
        Ran ran = BeeWithInput(Sum + "int_ge(x, y)\n", "solve", "-");
        Assert.Equal((1, ""), (ran.Code, ran.Output));
        Assert.Equal("""
            <stdin>:4:1: error: unknown constraint 'int_ge'; did you mean 'int_geq'?
                4 | int_ge(x, y)
                  | ^^^^^^

            """, ran.Error);
    }

    [Fact]
    public void A_formula_past_the_memory_limit_names_its_line() => BeeWithInput(
        "new_int(x,0,2000)\nnew_int(y,0,2000)\nnew_int(z,0,4000)\nint_plus(x,y,z)\n",
        "solve", "-", "--integers", "unary", "--sums", "adder", "--memory-limit", "4M").Failed(1, "<stdin>:4:1: error: ");

    [Theory]
    [InlineData("slove m.bee", "did you mean 'solve'?")]
    [InlineData("solve --al m.bee", "did you mean '--all'?")]
    [InlineData("solve m.bee --stat", "did you mean '--stats'?")]
    [InlineData("solve", "bee solve --help")]
    [InlineData("solve m.bee -n -1", "-n takes")]
    [InlineData("solve m.bee --time-limit NaN", "--time-limit takes")]
    [InlineData("solve m.bee --memory-limit 12", "a size with a unit")]
    [InlineData("solve m.bee --threads 0", "from 1 to 1024")]
    [InlineData("solve m.bee --sums 1", "one of hybrid, adder, merger")]
    [InlineData("solve m.bee --without magic", "implied-equations")]
    [InlineData("solve m.bee --seed", "--seed")]
    [InlineData("solve m.bee --seed 1 --seed 2", "--seed")]
    [InlineData("solve m.bee --proof -", "--proof needs a file")]
    [InlineData("work job --shard 0/4", "I from 1 to N")]
    [InlineData("decode - -", "only one file")]
    public void Bad_arguments_are_explained(string arguments, string message) => Bee(arguments.Split(' ')).Failed(2, message);

    [Fact]
    public void A_file_that_cannot_be_read_is_named()
    {
        Write("queens.bee", Sum);
        Bee("solve", At("queen.bee")).Failed(1, $"there is no such file; did you mean '{At("queens.bee")}'?");
        Bee("solve", Folder).Failed(1, "it is a folder");
        Bee("solve", "model.mzn").Failed(1, "minizinc --solver bee");
    }

    [Theory]
    [InlineData("echo 's SATISFIABLE'; echo 'v -1 -2 -3 -4 -5 -6 0'; exit 10")]
    [InlineData("kill -s SEGV $$")]
    [InlineData("echo nonsense")]
    public void A_solver_that_lies_or_crashes_gives_an_error_and_no_answer(string script)
    {
        const string Model = "new_bool(a)\nnew_bool(b)\nnew_bool(c)\nbool_array_or([a,b,c])\nbool_array_or([-a,-b,-c])\n";
        Ran ran = BeeWithInput(Model, "solve", "-", "--solver", WriteScript("solver", script));
        ran.Failed(1, "bee: error: ");
        Assert.Empty(ran.Output);
    }

    [Theory]
    [InlineData("1K", 1024L)]
    [InlineData("1.5 mb", 3L << 19)]
    [InlineData("2GiB", 2L << 30)]
    [InlineData("100B", 100L)]
    [InlineData("99999999999T", long.MaxValue)]
    [InlineData("0M", null)]
    [InlineData("5X", null)]
    [InlineData("G", null)]
    public void Sizes_have_units(string text, long? bytes) => Assert.Equal(bytes, Arguments.ParseSize(text));

    private static Ran Solve(string model, string options = "") =>
        BeeWithInput(model, ["solve", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Succeeded();
}
