using BeeSharp.Bench;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

/// <summary>The scoring and the parsing behind the race on flattened instances.</summary>
public class FlatZincBenchmarkTests
{
    private static readonly Row Run = new("bee", "model", Seed: 0, Limit: 10);

    [Theory]
    [InlineData("Optimal 5 9", "Feasible 5 10", 1, 0)]
    [InlineData("Feasible 4 10", "Feasible 5 10", 1, 0)]
    [InlineData("Feasible 5 10", "Feasible 5 7", 0.5, 0.5)]
    [InlineData("Optimal 5 1", "Optimal 5 3", 0.75, 0.25)]
    [InlineData("Unsat - 4", "Unsat - 1", 0.2, 0.8)]
    [InlineData("Feasible 9 10", "Unknown - 10", 1, 0)]
    [InlineData("Unknown - 10", "Unknown - 10", 0, 0)]
    [InlineData("Wrong 1 1", "Feasible 9 10", 0, 1)]
    public void Points_are_those_of_the_Challenge(string ours, string theirs, double ourPoints, double theirPoints)
    {
        Assert.Equal(ourPoints, Points.Of(Ended(ours), Ended(theirs)), precision: 9);
        Assert.Equal(theirPoints, Points.Of(Ended(theirs), Ended(ours)), precision: 9);
    }

    [Fact]
    public void Maximising_turns_points_and_gaps_round()
    {
        Row less = Ended("Feasible 90 10") with { Maximizes = true }, more = less with { Objective = 100 };
        Assert.Equal(1, Points.Of(more, less));
        Assert.Equal(0.1, Points.Gap(less, [more, Run]));
        Assert.Equal(-0.1, Points.Gap(Ended("Feasible 90 10"), [Ended("Feasible 100 10")]));
        Assert.Null(Points.Gap(Run, [more]));
    }

    [Fact]
    public void A_share_leaves_out_what_neither_side_answers() =>
        Assert.Equal(0.75, Points.Share([(Run, Run), (Ended("Sat - 1"), Run), (Ended("Sat - 2"), Ended("Sat - 2"))]));

    [Fact]
    public void What_comes_after_the_limit_does_not_count()
    {
        Row late = Ended("Optimal 3 11") with { Solutions = [new(1, 7), new(9, 5), new(10.5, 3)] };
        Assert.Equal("feasible 5", late.AtLimit().Outcome);
        Assert.Equal("unknown", (late with { Solutions = [new(10.5, 3)] }).AtLimit().Outcome);
        Assert.Equal("unknown", Ended("Unsat - 11").AtLimit().Outcome);
        Assert.Equal("optimal 3", (late with { Limit = 12 }).AtLimit().Outcome);
    }

    [Fact]
    public void Only_a_changed_contender_runs_again()
    {
        Row peer = Run with { Contender = "peer", Version = "p" };
        List<string> performed = [];
        Row Perform(Row row)
        {
            performed.Add(row.Version);
            return row with { Answer = Answer.Feasible, Megabytes = 93, Solutions = [new(0.25, -7), new(1.5, -9)] };
        }
        List<Row> rows = ExampleRun.WithFile($"# bee benchmark 1\n{Row.Header}\n", file =>
        {
            List<Row> Round(string version) =>
                Journal.Complete(file, [(Run with { Version = version }, Perform), (peer, Perform)], 1, fresh: false, TextWriter.Null);
            Round("a");
            return Round("b");
        });
        Assert.Equal(["a", "p", "b"], performed);
        Assert.Equal(93, rows[1].Megabytes);
        Assert.Equal([new(0.25, -7), new(1.5, -9)], rows[1].Solutions);
    }

    [Fact]
    public void Each_printed_solution_has_its_time_and_value()
    {
        FlatPrintout printout = Printed(
            "cost = 4;", "flags = array1d(0..1, [true, false]);", "----------", "% a remark = 1;",
            "cost = -2;", "flags = array1d(0..1, [false, true]);", "----------", "cost = -3;");
        Assert.Equal([new(2, 4), new(6, -2)], printout.Solutions);
        Assert.Equal(["cost -2", "flags[0] 0", "flags[1] 1"], printout.Last!.Select(each => $"{each.Variable.Name} {each.Value}"));
        Assert.Equal(Answer.Feasible, printout.Claim);
        Assert.Null(printout.Fault);
    }

    [Fact]
    public void Endings_and_malformed_solutions_are_recognised()
    {
        Assert.Equal(Answer.Optimal, Printed("cost = 4;", "flags = array1d(0..1, [true, true]);", "----------", "==========").Claim);
        Assert.Equal(Answer.Unsat, Printed("=====UNSATISFIABLE=====").Claim);
        Assert.Equal(Answer.Unknown, Printed("=====UNKNOWN=====").Claim);
        Assert.NotNull(Printed("cost = 4;", "----------").Fault);
        Assert.NotNull(Printed("cost = four;", "flags = array1d(0..1, [true, true]);", "----------").Fault);
    }

    /// <summary>A run from its answer, its objective and its seconds.</summary>
    private static Row Ended(string text)
    {
        string[] words = text.Split(' ');
        long? objective = words[1] == "-" ? null : long.Parse(words[1]);
        return Run with { Answer = Enum.Parse<Answer>(words[0]), Objective = objective, Seconds = double.Parse(words[2]) };
    }

    /// <summary>Line i is printed after i seconds.</summary>
    private static FlatPrintout Printed(params string[] lines)
    {
        const string Model = """
            var bool: a; var bool: b; var -9..9: cost :: output_var;
            array [1..2] of var bool: flags :: output_array([0..1]) = [b, a];
            solve minimize cost;
            """;
        return new(FlatZincFile.Read(new StringReader(Model), "model.fzn"), [.. lines.Select((line, i) => ((double)i, line))]);
    }
}
