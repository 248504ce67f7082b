using System.Text.RegularExpressions;
using System.Xml.Linq;
using BeeSharp.Examples;

namespace BeeSharp.Tests;

public class ApplicationTests
{
    [Fact]
    public void A_labelling_uses_each_label_once()
    {
        string[] lines = ExampleRun.Of("vmtl", ExampleRun.Input("house.edges")).Succeeded();
        Assert.Equal(Enumerable.Range(1, 11).Select(label => $"{label}").Order(), lines[1..].Select(line => line.Split(" = ")[1]).Order());
    }

    [Theory]
    [InlineData("ramsey 3 4 8", 3)]
    [InlineData("ramsey 3 3 6", 0)]
    [InlineData("extremal 11", 3)]
    public void Graphs_are_listed_once_for_each_class(string command, int classes) =>
        Assert.Equal(classes, ExampleRun.Of(command.Split(' ')).Succeeded().Length);

    [Fact]
    public void The_Petersen_graph_is_drawn() => Assert.Equal(15, ExampleRun.WithFile("", file =>
    {
        Assert.Single(ExampleRun.Of("extremal", "10", "--svg", file).Succeeded());
        return File.ReadAllText(file).Split("<line").Length - 1;
    }));

    [Theory]
    [InlineData("--complete 1", "magic constant 1")]
    [InlineData("--complete 2", "There is no such labelling.")]
    [InlineData("--complete 5 --magic 38", "magic constant 38")]
    [InlineData("--complete 4 --magic 22", "There is no such labelling.")]
    [InlineData("FILE --magic 14", "magic constant 14")]
    public void Labellings_exist_where_they_should(string arguments, string answer) =>
        Assert.Equal(answer, ExampleRun.On("\uFEFF1 2\r\n1\t3\r\n\r\n2 3 # a triangle\r\n3 4", $"vmtl {arguments}").Succeeded()[0]);

    [Fact]
    public void Symmetry_breaking_keeps_one_labelling_of_each_24()
    {
        static int Count(MagicLabelling problem) => problem.Model.Solutions(null, TestContext.Current.CancellationToken).Count();
        int kept = Count(MagicLabelling.OfComplete(4, 20));
        Assert.InRange(kept, 1, 100);
        Assert.Equal(24 * kept, Count(new(Graph.Complete(4), 20)));
    }

    [Fact]
    public void A_drawing_shows_names_as_text()
    {
        XDocument svg = ExampleRun.WithFile("<script> a&b\na&b \"c\"", edges => ExampleRun.WithFile("", drawing =>
        {
            ExampleRun.Of("vmtl", edges, "--svg", drawing).Succeeded();
            return XDocument.Load(drawing);
        }));
        var texts = svg.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value).ToHashSet();
        Assert.Superset(new HashSet<string> { "<script>", "a&b", "\"c\"", "1", "2", "3", "4", "5" }, texts);
    }

    [Fact]
    public void The_checks_reject_wrong_answers()
    {
        Assert.True(MagicLabelling.IsMagic(Graph.Complete(3), [4, 5, 6, 3, 2, 1], 9));
        Assert.False(MagicLabelling.IsMagic(Graph.Complete(3), [5, 4, 6, 3, 2, 1], 9));
        Assert.False(MagicLabelling.IsMagic(Graph.Complete(3), [3, 3, 3, 3, 3, 3], 9));
        Assert.True(DnaWords.AreValid(["AAAACCCC", "CCCCAAAA"]));
        Assert.False(DnaWords.AreValid(["AAAAACCC"]));
        Assert.False(DnaWords.AreValid(["AAAACCCC", "AAAACCCG"]));
        Assert.False(DnaWords.AreValid(["AACCGGTT"])); // its own reverse complement
    }

    [Theory]
    [InlineData("1 . . .\n. . 1 .\n_ 3 0 .\n. . . 2", "sudoku", "1 4 2 3|3 2 1 4|2 3 4 1|4 1 3 2")]
    [InlineData("\uFEFF1...\r\n..1.\r\n.3..\r\n...2\r\n", "sudoku", "1 4 2 3|3 2 1 4|2 3 4 1|4 1 3 2")]
    [InlineData("1.....1..3.....2", "sudoku", "1 4 2 3|3 2 1 4|2 3 4 1|4 1 3 2")]
    [InlineData("1234\n2341\n3412\n412.", "quasigroup", "1 2 3 4|2 3 4 1|3 4 1 2|4 1 2 3")]
    [InlineData("1234\n2341\n3412\n412.", "sudoku", "The grid cannot be completed.")]
    [InlineData("1 .\n. 2", "quasigroup", "The grid cannot be completed.")]
    public void Grids_are_completed(string grid, string kind, string answer) =>
        Assert.Equal(answer, string.Join('|', ExampleRun.On(grid, $"{kind} solve FILE").Succeeded()));

    [Fact]
    public void The_sample_Sudoku_has_one_solution() => Assert.Single(
        new Quasigroup(Grid.Read(ExampleRun.Input("sudoku.grid")), sudoku: true)
            .Model.Solutions(null, TestContext.Current.CancellationToken));

    [Theory]
    [InlineData("quasigroup", "12")]
    [InlineData("sudoku", "9")]
    public void Generated_grids_follow_the_seed_and_can_be_completed(string kind, string order)
    {
        string Generate(string seed) =>
            string.Join('\n', ExampleRun.Of(kind, "generate", "--order", order, "--holes", "40", "--seed", seed).Succeeded());
        string grid = Generate("1");
        Assert.Equal(grid, Generate("1"));
        Assert.NotEqual(grid, Generate("2"));
        Assert.Equal(40, grid.Count('.'));
        Assert.Matches(Regex.Replace(grid, @" ?\.", @" ?\d+"), string.Join('\n', ExampleRun.On(grid, $"{kind} solve FILE").Succeeded()));
    }

    [Fact]
    public void There_are_112_words_and_no_larger_product()
    {
        string[] lines = ExampleRun.Of("dna").Succeeded();
        Assert.Equal("14 templates, 8 maps: 112 words", lines[0]);
        Assert.Equal(112, lines[1..^2].SelectMany(line => line.Split(' ')).Distinct().Count());
        Assert.Equal(["15 templates, 0 maps: impossible", "0 templates, 9 maps: impossible"], lines[^2..]);
    }

    [Fact]
    public void A_roster_grants_leave_or_says_why_not()
    {
        Assert.EndsWith("-", ExampleRun.Of("roster", "1:Sat", "4:sun").Succeeded()[4]);
        string[] clash = ExampleRun.Of("roster", "1:Sat", "2:Sat", "3:Sat", "4:Mon").Succeeded();
        Assert.Contains("  nurse 2 is on leave on Sat", clash);
        Assert.Contains("  Sat needs one nurse at night", clash);
    }

    [Theory]
    [InlineData("vmtl FILE", "a b c", "FILE:1:5: error: expected the end")]
    [InlineData("vmtl FILE", "a b\r\nb  b", "FILE:2:4: error: an edge joins")]
    [InlineData("vmtl FILE", "a b\nb a", "FILE:2:1: error: this edge is already on line 1")]
    [InlineData("vmtl FILE", "a \0", "FILE:1:3: error: this is not text")]
    [InlineData("vmtl FILE", "# nothing", "FILE: error: the file is empty")]
    [InlineData("vmtl FILE --svg FILE", "a b", "FILE: error: the drawing would overwrite")]
    [InlineData("vmtl no-such-file", "", "no-such-file: error: no such file")]
    [InlineData("vmtl", "", "error: give either")]
    [InlineData("vmtl --complete 0", "", "error: --complete must be from 1")]
    [InlineData("quasigroup solve FILE", "1 2\n2", "FILE:2:1: error: this row has 1 cells")]
    [InlineData("quasigroup solve FILE", "12\n23", "FILE:2:2: error: expected a number from 1 to 2")]
    [InlineData("sudoku solve FILE", "12\n21", "error: the side of a Sudoku")]
    [InlineData("sudoku generate --order 8", "", "error: --order must be a square")]
    [InlineData("quasigroup generate --order 3 --holes 10", "", "error: --holes must be from 0 to 9")]
    [InlineData("dna 3", "", "error: give two numbers")]
    [InlineData("roster 6:Mon", "", "error: expected NURSE:DAY")]
    [InlineData("roster --ward FILE", "days 7\nshift day 1", "FILE: error: a line 'nurse NAME SHIFTS' is missing")]
    [InlineData("roster --ward FILE", "days 7\nshift d 1\nnurse A 3\nwish B 1 off 1", "FILE:4:6: error: there is no nurse 'B'")]
    [InlineData("roster --ward FILE", "days 7\nshift d 1\nnurse A 3\nwish A 8 d 1", "FILE:4:8: error: expected a whole number from 1 to 7")]
    [InlineData("roster --ward FILE", "days 7\ndays 8", "FILE:2:6: error: 'days' comes twice")]
    [InlineData("shop FILE", "a saw:1\nb saw", "FILE:2:3: error: expected MACHINE:TIME")]
    [InlineData("shop FILE", "a saw:1.5", "FILE:1:7: error: expected a whole number")]
    [InlineData("shop FILE", "saw:1 drill:2", "FILE:1:1: error: expected a job")]
    [InlineData("shop FILE --svg FILE", "a saw:1", "FILE: error: the drawing would overwrite")]
    [InlineData("shop FILE --time-limit -1", "a saw:1", "error: --time-limit must be")]
    [InlineData("deliveries FILE", "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0", "FILE:2:1: error: expected 2 lines in NODE_COORD_SECTION")]
    [InlineData("deliveries FILE", "DISTANCE: 2\nNODE_COORD_SECTION\n1 0 0", "FILE:1:1: error: DISTANCE is not supported")]
    [InlineData("deliveries FILE", "DIMENSION: 1\nNODE_COORD_SECTION\n1 0,5 0", "FILE:3:3: error: expected a number")]
    [InlineData("deliveries FILE", "van 1 9", "FILE:1:1: error: expected one of vans, depot, customer")]
    [InlineData("deliveries FILE", "customer a 1 1 1 5", "FILE:1:1: error: expected customer NAME")]
    [InlineData("deliveries FILE", "vans 1 9\ndepot 0 0\ncustomer a 1 1 1 5 4", "FILE:3:20: error: expected a whole number from 5")]
    [InlineData("deliveries FILE", "vans 1 9\ndepot 0 0\ncustomer a 1 1 1\ncustomer a 2 2 1", "FILE:4:10: error: customer a is already")]
    [InlineData("diagnose FILE 0 0", "INPUT(a)\nOUTPUT(z)", "FILE:2:8: error: 'z' is neither")]
    [InlineData("diagnose FILE 0 0", "INPUT(a)\na = NOT(a)", "FILE:2:1: error: 'a' is already defined on line 1")]
    [InlineData("diagnose FILE 0 0", "OUTPUT(z)\nz = NOT(y)\ny = NOT(x)\nx = NOT(y)", "FILE:3:1: error: 'y' depends on itself")]
    [InlineData("diagnose FILE 0 0", "z = DFF(a)", "FILE:1:5: error: unknown gate 'DFF'")]
    [InlineData("diagnose FILE 0 0", "z = NOT(a, b)", "FILE:1:12: error: NOT takes one input")]
    [InlineData("diagnose FILE 0 0", "z = AND()", "FILE:1:9: error: expected a name")]
    [InlineData("diagnose FILE 0 0", "z = AND(a b c)", "FILE:1:11: error: expected ','")]
    [InlineData("diagnose FILE 0 0", "z = AND(a, b", "FILE:1:12: error: expected the line to end")]
    [InlineData("diagnose FILE 0 0", "INPUT a", "FILE:1:1: error: expected INPUT(name)")]
    [InlineData("diagnose FILE 0 0", "INPUT(a)", "FILE: error: the circuit has no OUTPUT")]
    [InlineData("diagnose ADDER FILE", "00000 000\n00200 000", "FILE:2:3: error: expected 0 or 1")]
    [InlineData("diagnose ADDER FILE", "00000", "FILE:1:1: error: expected the input bits")]
    [InlineData("diagnose ADDER 00000 00", "", "outputs: error: the circuit has 3 outputs, but 2")]
    public void Bad_input_gets_a_located_error(string command, string text, string error)
    {
        ExampleRun run = ExampleRun.On(text, command);
        Assert.Equal(1, run.Exit);
        Assert.Empty(run.Lines);
        Assert.StartsWith(error, run.Error);
    }
}
