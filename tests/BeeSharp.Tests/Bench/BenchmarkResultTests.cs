using BeeSharp.Bench;

namespace BeeSharp.Tests;

/// <summary>The benchmark's bookkeeping, whose source is linked in so that the tests need no OR-Tools.</summary>
public class BenchmarkResultTests
{
    private static readonly Row Run = new("bee", "family/model", Seed: 0, Limit: 10);

    [Theory]
    [InlineData("x = 1\nb = true\n----------\nx = 3\nb = true\n----------\n==========", "optimal 3")]
    [InlineData("x = 2\nb = true\n----------\nx = 3", "feasible 2")]
    [InlineData("x = 4\nb = true\n----------", "wrong")]
    [InlineData("x = 9\nb = false\n----------", "wrong")]
    [InlineData("x = 1\n----------", "wrong")]
    [InlineData("y = 1\nb = true\n----------", "wrong")]
    [InlineData("=====UNSATISFIABLE=====", "unsat")]
    [InlineData("=====UNKNOWN=====", "unknown")]
    public void Printed_solutions_are_checked(string output, string outcome)
    {
        Model model = BeeFormat.Parse("new_int(x,0,5) new_bool(b) int_leq_reif(x,3,b) bool_eq(b,true) solve maximize x");
        Assert.Equal(outcome, new Printout(output).Judge(Run, model).Outcome);
    }

    [Theory]
    [InlineData(2, "sat")]
    [InlineData(3, "wrong")]
    public void Hidden_variables_must_have_values(int x, string outcome) => Assert.Equal(outcome,
        new Printout($"x = {x}\n----------").Judge(Run, BeeFormat.Parse("new_int(x,0,5) new_temp_int(h,0,5) int_plus(h,h,x)")).Outcome);

    [Fact]
    public void Proofs_are_held_against_other_answers()
    {
        Row optimal = Run with { Answer = Answer.Optimal, Objective = 5 }, seven = Run with { Answer = Answer.Feasible, Objective = 7 };
        Assert.Empty(Audit.Faults([optimal, seven, Run]));
        Assert.Single(Audit.Faults([optimal with { Maximizes = true }, seven with { Maximizes = true }]));
        Assert.Single(Audit.Faults([optimal, optimal with { Objective = 6 }]));
        Assert.Single(Audit.Faults([seven, Run with { Answer = Answer.Unsat }]));
        Assert.Single(Audit.Faults([Run with { Answer = Answer.Error }]));
    }

    [Fact]
    public void An_open_run_counts_at_the_limit() => Assert.Contains("| bee | 6.00 (1 of 2 runs open) |",
        Tables.ByFamily([Run with { Answer = Answer.Optimal, Seconds = 2 }, Run with { Seed = 1, Answer = Answer.Feasible, Seconds = 3 }]));

    [Fact]
    public void An_interrupted_benchmark_resumes()
    {
        Row first = Run with { Answer = Answer.Sat, Seconds = 1.5 };
        string torn = $"# bee benchmark 1\n{Row.Header}\n{first}\nbee\tfamily/mo";
        static Row Perform(Row row) => row with { Answer = Answer.Unsat, Note = "a\tb\nc" };
        Answer[] answers = ExampleRun.WithFile(torn, file =>
        {
            List<Row> Complete(bool fresh) =>
                Journal.Complete(file, [(Run, Perform), (Run with { Seed = 1 }, Perform)], 1, fresh, TextWriter.Null);
            return new[] { false, true, false }.SelectMany(Complete).Select(row => row.Answer).ToArray();
        });
        Assert.Equal([Answer.Sat, .. Enumerable.Repeat(Answer.Unsat, 5)], answers);
    }

    /// <summary>
    /// The known numbers of Costas arrays and magic squares, less their symmetries, and the known extremal graphs and designs.
    /// </summary>
    [Fact]
    public void The_textbook_models_have_the_known_answers()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        int Count(Model model) => BeeFormat.Parse(model.ToBee()).Solutions(null, token).Count();
        Assert.Equal(116 / 2, Count(Textbook.Costas(6)));
        Assert.Equal(1, Count(Textbook.MagicSquare(3)));
        Assert.Equal(1, Count(Textbook.BlockDesign(7, 3, 1)));
        Assert.NotEqual(0, Count(Textbook.Girth(8, 10)));
        Assert.Equal(0, Count(Textbook.Girth(8, 11)));
        Assert.Equal([17], Textbook.Golomb(6).Solve(null, token).ObjectiveValues);
    }
}
