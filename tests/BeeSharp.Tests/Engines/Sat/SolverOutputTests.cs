using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

public sealed class SolverOutputTests
{
    [Theory]
    [InlineData("SAT\n1 -2 3 0\n")]
    [InlineData("SAT\r\n1 -2\r\n3")]
    [InlineData("c hello\ns SATISFIABLE\nv 1 -2\nc between\nv 3 0\nc time 0.1\n")]
    [InlineData("v 1 -2 3\rv 0\rs SATISFIABLE\r")]
    [InlineData("1 -2 3 1")]
    [InlineData("\uFEFF 1\t\u22122\u00A03 0\n\n")]
    public void Reads_a_model_in_every_convention(string text)
    {
        SolverOutput output = Parse(text);
        Assert.Equal(SatStatus.Satisfiable, output.Status);
        Assert.Equal([1, -2, 3], output.Literals);
    }

    [Theory]
    [InlineData("UNSAT\n", "Unsatisfiable")]
    [InlineData("c x\ns UNSATISFIABLE", "Unsatisfiable")]
    [InlineData("INDET\n", "Unknown")]
    [InlineData("s UNKNOWN\n", "Unknown")]
    [InlineData("SAT\n 0\n", "Satisfiable")]
    [InlineData("s SATISFIABLE\nv 0\n", "Satisfiable")]
    public void Reads_an_answer_without_literals(string text, string status)
    {
        Assert.Equal(status, Parse(text).Status.ToString());
        Assert.Empty(Parse(text).Literals);
    }

    [Theory]
    [InlineData("", 1, 1, "no answer")]
    [InlineData("c only a comment\n", 2, 1, "no answer")]
    [InlineData("s MAYBE", 1, 3, "after 's'")]
    [InlineData("SAT\r\n1 x2 0", 2, 3, "found 'x2'")]
    [InlineData("SAT\n1 2 -1 0", 2, 5, "both true and false")]
    [InlineData("SAT\nUNSAT", 2, 1, "contradicts")]
    [InlineData("1 2 0\nUNSAT", 2, 1, "contradicts")]
    [InlineData("UNSAT\n1 0", 2, 1, "not satisfiable")]
    [InlineData("1 0 2 0", 1, 5, "closing 0")]
    [InlineData("s SATISFIABLE\nv 1 2", 2, 6, "cut short")]
    [InlineData("s SATISFIABLE\n", 2, 1, "no values")]
    [InlineData("-2147483648", 1, 1, "expected a literal")]
    [InlineData("1 9999999999999999999999999999999999999999", 1, 3, "expected a literal")]
    public void Locates_a_fault(string text, int line, int column, string message)
    {
        var error = Assert.Throws<SolverOutputException>(() => Parse(text));
        Assert.Equal((line, column), (error.Line, error.Column));
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Mutated_output_gives_a_consistent_answer_or_a_clean_error()
    {
        const string Letters = "csv SATUN-0123456789\r\n\0\u2212\uD800";
        var random = new Random(1);
        for (int round = 0; round < 3000; round++)
        {
            char[] text = [.. "c solver\ns SATISFIABLE\nv 1 -2 3\nv -40 0\n"];
            for (int edits = random.Next(1, 4); edits > 0; edits--) text[random.Next(text.Length)] = Letters[random.Next(Letters.Length)];
            try
            {
                Assert.Distinct(Parse(new(text)).Literals.Select(Math.Abs).Append(0));
            }
            catch (SolverOutputException error)
            {
                Assert.DoesNotContain(error.Message, char.IsControl);
            }
        }
    }

    private static SolverOutput Parse(string text) => SolverOutput.Parse(new StringReader(text));
}
