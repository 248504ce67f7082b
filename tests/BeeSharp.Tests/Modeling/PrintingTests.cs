namespace BeeSharp.Tests;

public class PrintingTests
{
    [Fact]
    public void A_model_shows_its_size_and_its_beginning()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 9);
        model.Add(model.NewBool("a").Implies(x < 4), "small");
        model.Maximize(x);
        Assert.Equal("2 variables, 1 constraint\n  x in {0..9}\n  a in {false, true}\n  small: !a | (x < 4)\n  maximize x", $"{model}");
        model.NewBools(1000);
        Assert.Contains("... and 990 more", $"{model}");
    }

    [Fact]
    public void An_explanation_from_a_loop_names_the_variables()
    {
        var model = new Model();
        IntVar[] v = model.NewInts("v", 3, 1, 2);
        for (int i = 0; i < 2; i++) model.Add(v[i] < v[i + 1]);
        Assert.Equal(
            "These cannot all hold:\n  v[i] < v[i + 1]: v[0] < v[1]\n  v[i] < v[i + 1]: v[1] < v[2]",
            $"{model.Explain(null, Flat.Cancellation)}");
    }

    [Fact]
    public void A_result_its_statistics_and_the_log_tell_what_happened()
    {
        var (model, log) = (new Model(), new StringWriter());
        IntVar x = model.NewInt("x", 0, 9), y = model.NewInt("y", 0, 9);
        model.Add(x + y == 10);
        model.Maximize(x * y);
        using var solver = new Solver(model, new() { Log = log, Engine = SolveEngine.Sat });
        SolveResult result = solver.Solve(Flat.Cancellation);
        Assert.Equal("Optimal, objective 25", $"{result}");
        Assert.Matches(@"^formula: \d+ variables, \d+ clauses\n(.*: \d+\.\d{3} s\n)+strategy [a-z-]+: ", $"{result.Statistics}");
        Assert.Matches(@"(?s)^ +\d+\.\d{3} s  compiling.* best 25.*s  Optimal, objective 25\s+$", $"{log}");
        Assert.Equal("Unsatisfiable under x < 1", $"{solver.Solve([x < 1], Flat.Cancellation)}");
    }
}
