using System.Text.RegularExpressions;

namespace BeeSharp.Tests;

/// <summary>The drop-in tools, used as the original's clients use them.</summary>
public sealed partial class BumbleTests : Sandbox
{
    private const string Model = """
        new_bool(b)
        new_bool(fixed)
        new_int(a[3],[-2,1,4-5])
        new_int_direct(d,1,4)
        new_int(k,14,14)
        new_temp_int(t,0,9)
        bool_eq(fixed,false)
        int_array_allDiff([a[3],d])
        int_plus(a[3],d,t)
        int_geq_reif(t,6,b)

        """;

    private static readonly string[] Expected =
    [
        .. (from a in new[] { -2, 1, 4, 5 } from d in new[] { 1, 2, 3, 4 } where a != d && a + d >= 0
            select $"b = {(a + d >= 6 ? "true" : "false")} fixed = false nth(3,a) = {a} d = {d} k = 14").Order(),
    ];

    [Theory]
    [InlineData("solve satisfy", 1)]
    [InlineData("solve satisfy(2)", 2)]
    [InlineData("solve satisfy(0)", 13)]
    public void Every_satisfiable_run_is_closed(string goal, int count)
    {
        Ran ran = Bee("bumblebee", Write("m.bee", Model + goal)).Succeeded();
        Assert.Equal((count, count, Complete), (ran.Solutions.Length, ran.Solutions.Intersect(Expected).Count(), ran.Status));
    }

    [Fact]
    public void The_formula_and_the_map_spell_exactly_the_models_solutions()
    {
        Assert.Equal(new(0, "", ""), Bee("bumblebee", Write("m.bee", Model), "-dimacs", At("m.cnf"), At("m.map")));
        string[] cnf = File.ReadAllLines(At("m.cnf")), map = File.ReadAllLines(At("m.map"));
        Assert.Equal(("1 0", "end_bee_map."), (cnf[1], map[^1]));
        Assert.EndsWith($" {cnf.Length - 1}", cnf[0]);
        Assert.Contains("(fixed,bool,-1).", map);
        Assert.Contains("(k,int,order(min(14),[])).", map);

        string[] assignments = Run("picosat", "--all", "m.cnf").Output.Split("s SATISFIABLE")[1..];
        Assert.Equal(
            Expected, assignments.Select(text => DecodeAsClientsDo(map, [.. text.Split("s SOLUTIONS")[0].Split()])).Distinct().Order());
    }

    [Theory]
    [InlineData("minisat m.cnf m.sol")]
    [InlineData("cadical m.cnf > m.sol")]
    public void The_tools_work_with_a_real_solver_between_them(string solve)
    {
        Write("m.bee", Model);
        Ran ran = Shell($"bee bumblebee m.bee -dimacs m.cnf m.map; {{ {solve}; }} > /dev/null; bee bumblesol m.map m.sol").Succeeded();
        Assert.Contains(Assert.Single(ran.Solutions), Expected);
        Assert.Equal(Complete, ran.Status);
    }

    [Fact]
    public void A_formula_that_only_the_solver_refutes_is_unsatisfiable()
    {
        Bee("bumblebee", Write("m.bee", Pigeons(6)), "-dimacs", At("m.cnf"), At("m.map")).Succeeded();
        Run("minisat", "m.cnf", "m.sol");
        Assert.Equal(new(0, Unsatisfiable + "\n", ""), Bee("bumblesol", At("m.map"), At("m.sol")));
    }

    [Fact]
    public void A_model_refuted_while_compiling_leaves_both_files_untouched()
    {
        Ran ran = Bee("bumblebee", Write("m.bee", Sum + "int_gt(x,3)"), "-dimacs", Write("m.cnf", "old"), At("m.map"));
        Assert.Equal(new(0, Unsatisfiable + "\n", ""), ran);
        Assert.Equal(["m.bee", "m.cnf"], FileNames);
        Assert.Equal("old", File.ReadAllText(At("m.cnf")));
    }

    [Fact]
    public void A_goal_is_solved_but_dropped_from_a_formula_with_a_warning()
    {
        Ran solved = Bee("bumblebee", Write("m.bee", Sum + "solve maximize x"));
        Assert.Equal(("x = 3 y = 2", Complete), (solved.Solutions[^1], solved.Status));
        Assert.Contains(
            "warning: a CNF cannot state this goal", Bee("bumblebee", At("m.bee"), "-dimacs", At("m.cnf"), At("m.map")).Succeeded().Error);
    }

    [Fact]
    public void Mistakes_go_to_standard_error()
    {
        Assert.StartsWith("%", Bee("bumblebee", Write("m.bee", Sum), "-check").Succeeded().Output);
        Bee("bumblebee", Write("bad.bee", "int_ge(1,2)"), "-check").Failed(1, "bad.bee:1:1: error");
        Bee("bumblebee", At("m.bee"), "-dimacs", At("m.cnf")).Failed(2, "usage: BumbleBEE");
        Bee("bumblesol").Failed(2, "usage: BumbleSol");
        Bee("bumblebee", Write("wide.bee", "new_int(x,[0,4000000000])"), "-dimacs", At("m.cnf"), At("m.map")).Failed(1, "wide.bee:1:");
        Assert.Equal(["bad.bee", "m.bee", "wide.bee"], FileNames);
    }

    private static string DecodeAsClientsDo(string[] map, HashSet<string> trueLiterals) => string.Join(' ', map[..^1].Select(line =>
    {
        Match entry = StrictEntry().Match(line);
        Assert.True(entry.Success, line);
        int count = entry.Groups["literal"].Captures.Count(literal => trueLiterals.Contains(literal.Value));
        string value = int.TryParse(entry.Groups["min"].Value, out int min) ? $"{min + count}" : count == 1 ? "true" : "false";
        return $"{entry.Groups["name"]} = {value}";
    }));

    [GeneratedRegex(@"^\((?<name>\w+|nth\(\d+,\w+\)),(bool,(?<literal>-?\d+)"
        + @"|int,order\(min\((?<min>-?\d+)\),\[((?<literal>-?\d+)(,(?<literal>-?\d+))*)?\]\))\)\.$")]
    private static partial Regex StrictEntry();
}
