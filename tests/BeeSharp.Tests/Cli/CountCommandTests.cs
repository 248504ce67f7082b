using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

public sealed class CountCommandTests : Sandbox
{
    private const string Free = "new_int(x[1],1,9)\nnew_int(x[2],[1,3,5-9])\nnew_bool(b)\nnew_temp_int(t,0,3)\nint_neq(x[1],x[2])\n";

    private const string Canonical = "new_bool(a) new_bool(b) new_bool(c)\ngraph_canonical([[0,a,b],[a,false,c],[b,c,0]])\n";

    [Theory]
    [InlineData(Free, "", 112)]
    [InlineData(Free, "--threads 2 --confirm", 112)]
    [InlineData(Free, "--over x", 56)]
    [InlineData(Free, "--over x[2],b --engine propagation", 14)]
    [InlineData(Free + "solve minimize x[1]", "", 112)]
    [InlineData(Free + "int_gt(x[1],9)", "", 0)]
    [InlineData(Canonical, "", 4)]
    public void Only_the_number_is_printed(string model, string options, int count)
    {
        string[] arguments = ["solve", "-", "--count", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        Assert.Equal($"{count}\n", BeeWithInput(model, arguments).Succeeded().Output);
        Assert.Contains($"\"complete\":true,\"solutions\":{count}", BeeWithInput(model, [.. arguments, "--json"]).Output);
    }

    [Fact]
    public void A_count_that_is_not_complete_cannot_be_taken_for_one()
    {
        Assert.StartsWith("at least ", BeeWithInput("new_int(x,0,1000000000000000)", "solve", "-", "--count", "--time-limit", "0.2")
            .Output);
        const string Open = "var int: x :: output_var;\nconstraint int_eq(x, x);\nconstraint int_le(0, x);\nsolve satisfy;";
        Assert.StartsWith("at least ", BeeWithInput(Open, "solve", "-", "--count", "--time-limit", "1").Output);
    }

    [Theory]
    [InlineData("--project", 112)]
    [InlineData("--over=x[2],b", 14)]
    public void The_projection_of_a_cnf_has_one_assignment_for_each_solution(string option, int count)
    {
        string[] lines = BeeWithInput(Free, "compile", "-", option).Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal("c t pmc", lines[1]);
        int[] projection = Numbers(lines[2]["c p show ".Length..])[..^1];
        using var solver = new ManagedSolver();
        solver.EnsureVariables(Numbers(lines[0]["p cnf ".Length..])[0]);
        solver.AddClauses([.. lines[3..].SelectMany(Numbers)]);
        int found = 0;
        for (var values = new bool[1000]; solver.Solve([], -1, default) == SatStatus.Satisfiable; found++)
        {
            solver.ReadModel(values);
            solver.AddClauses([.. projection.Select(v => values[v] ? -v : v), 0]);
        }
        Assert.Equal(count, found);
    }

    [Theory]
    [InlineData(Free, 112)]
    [InlineData(Free + "solve maximize x[1]", 112)]
    [InlineData(Canonical, 4)]
    public void A_job_adds_its_counts_up(string model, int count)
    {
        BeeWithInput(model, "split", "-", "-o", At("job"), "--count", "--cases", "5").Succeeded();
        Bee("work", At("job"), "--shard", "1/2").Succeeded();
        Assert.StartsWith("at least ", Bee("collect", At("job")).Output);
        Bee("work", At("job")).Succeeded();
        Assert.Equal($"{count}\n", Bee("collect", At("job")).Output);
        Assert.All(Directory.GetFiles(At("job/results")), path => Assert.DoesNotContain("solution", File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("--cases=6")]
    [InlineData("--on=x[2],b")]
    public void Cubes_cover_every_solution_once(string option)
    {
        string[] lines = BeeWithInput(Free, "split", "-", "--all", "--icnf", "-", option).Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal("p inccnf", lines[0]);
        using var solver = new ManagedSolver();
        solver.AddClauses([.. lines[1..].Where(line => line[0] != 'a').SelectMany(Numbers)]);
        int[][] cubes = [.. lines.Where(line => line[0] == 'a').Select(line => Numbers(line[2..])[..^1])];
        Assert.InRange(cubes.Length, 6, 14);
        Assert.All(cubes.Index(), a => Assert.All(cubes[..a.Index],
            b => Assert.Equal(SatStatus.Unsatisfiable, solver.Solve([.. a.Item, .. b], -1, default))));
        solver.AddClauses([.. cubes.SelectMany(cube => cube.Select(literal => -literal).Append(0))]);
        Assert.Equal(SatStatus.Unsatisfiable, solver.Solve([], -1, default));
    }

    [Theory]
    [InlineData(5, "")]
    [InlineData(5, "--without=symmetry")]
    [InlineData(4, "")]
    public void A_job_breaks_symmetry_alike_in_all_its_cases(int colours, string option)
    {
        // Mycielski's graph on 23 vertices needs five colours.
        List<(int, int)> edges = [(0, 1)];
        for (int n = 2; n < 23; n = 2 * n + 1)
        {
            edges.AddRange([.. edges.SelectMany(e => new[] { (e.Item1, e.Item2 + n), (e.Item2, e.Item1 + n) })]);
            edges.AddRange(Enumerable.Range(n, n).Select(v => (v, 2 * n)));
        }
        string model = string.Concat(Enumerable.Range(0, 23).Select(v => $"new_int(x{v},1,{colours})\n"))
            + string.Concat(edges.Select(e => $"int_neq(x{e.Item1},x{e.Item2})\n"));
        BeeWithInput(model, "split", "-", "-o", At("job"), "--cases", "8").Succeeded();
        Assert.Contains("\nsymmetry ", File.ReadAllText(At("job/job")));
        Bee(["work", At("job"), .. option.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Succeeded();
        Assert.Equal(colours == 4 ? Unsatisfiable : "", Bee("collect", At("job")).Status);
    }

    [Fact]
    public void Mistakes_are_named()
    {
        BeeWithInput(Canonical, "compile", "-").Failed(1, ":2:1: error: graph_canonical adds its clauses during the search");
        BeeWithInput(Canonical, "solve", "-", "--solver", "cadical", "--proof", At("proof")).Failed(1, "graph_lex");
        BeeWithInput(Canonical, "split", "-", "--icnf", "-").Failed(1, "graph_lex");
        BeeWithInput("new_bool(a) graph_lex([[0,a],[a]])", "solve", "-").Failed(1, "row 2 of 2 has 1 items");
        BeeWithInput(Free, "solve", "-", "--count", "-n", "2").Failed(2, "no -n");
        BeeWithInput(Free, "solve", "-", "--count", "--over", "t").Failed(2, "hidden");
        BeeWithInput(Free, "solve", "-", "--over", "b").Failed(2, "--over needs");
        BeeWithInput(Free, "compile", "-", "--project", "--break-symmetry").Failed(2, "count");
    }

    private static int[] Numbers(string line) => Array.ConvertAll(line.Split(' '), int.Parse);
}
