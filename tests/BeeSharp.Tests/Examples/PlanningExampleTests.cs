using System.Xml.Linq;

namespace BeeSharp.Tests;

public class PlanningExampleTests
{
    [Fact]
    public void A_shop_takes_the_slower_machine_when_the_quick_one_is_busy()
    {
        var (lines, drawing) = Drawn("shop", "<a> saw:3 laser:4\n<a> paint:2\nb&c saw:4\nb&c paint:1");
        Assert.Equal("finish 7, which is the least", lines[0]);
        Assert.Equal(5, lines.Length);
        Assert.Contains(lines, line => line.StartsWith("<a> on laser", StringComparison.Ordinal));
        Assert.Equal(4, Texts(drawing, "title").Length);
        Assert.Superset(new HashSet<string> { "<a>", "b&c", "saw", "laser", "paint" }, Texts(drawing, "text").ToHashSet());
    }

    [Fact]
    public void Vans_keep_to_their_capacity_and_the_opening_hours()
    {
        const string Customers = "depot 0 0\ncustomer a 0 3 5 20 30\ncustomer <b> 4 3 4 0 10\ncustomer c 4 0 6";
        var (lines, drawing) = Drawn("deliveries", "vans 2 9 1\n" + Customers);
        Assert.Equal("distance 20, which is the least", lines[0]);
        Assert.Equal(["<b> at 6, a at 20", "c at 5"], lines[1..].Select(line => line[7..]).Order(StringComparer.Ordinal));
        Assert.Equal(["van 1", "van 2"], Texts(drawing, "title"));
        Assert.Contains("<b>", Texts(drawing, "text"));
        Assert.Contains("  <b> is open from 0 to 10", ExampleRun.On("vans 2 9 6\n" + Customers, "deliveries FILE").Succeeded());
    }

    [Theory]
    [InlineData("distance 16,", "DIMENSION: 3\nCAPACITY : 5\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\nDEMAND_SECTION\n1 0\n2 3\n3 3\nEOF")]
    [InlineData("distance 12,", "NAME: a tour\r\nDIMENSION: 3\r\nNODE_COORD_SECTION\r\n1 0 0\r\n2 0 3.0\r\n3 4e0 3\r\n")]
    [InlineData("cost 8,", "DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\nPRIZE_SECTION\n1 0\n2 9\n3 2")]
    [InlineData("distance 2.8,", "R1\n\nVEHICLE\nNUMBER CAPACITY\n2 9\n\nCUSTOMER\nCUST NO.\n0 0 0 0 0 99 0\n1 1 1 5 10 20 3")]
    [InlineData("distance 12,", "2 9 1\n0 0 0 0 0 99 0 0 0\n1 0 3 -5 0 99 0 2 0\n2 4 3 5 0 99 0 0 1")]
    [InlineData("distance 4,", "2 1 2 2\n0 9\n0 9\n1 0 1 0 5\n2 9 1 0 5\n3 0 0 0 0\n4 9 0 0 0")]
    public void The_formats_of_routing_benchmarks_are_read(string best, string text) =>
        Assert.Equal($"{best} which is the least", ExampleRun.On(text, "deliveries FILE").Succeeded()[0]);

    [Fact]
    public void A_roster_tells_what_each_kind_of_preference_costs()
    {
        const string Ward = "days 3\nshift day 1\nnurse Ann 2\nnurse Bo 2\nwish Ann 1 off 3\nwish Bo 1 off 5\nwish Bo 3 day 1";
        string[] lines = ExampleRun.On(Ward, "roster --ward FILE").Succeeded();
        Assert.Equal("points 13, which is the least", lines[0]);
        Assert.Equal(["  workloads: 10 points, 1 broken", "  lone days: 0 points, 0 broken", "  wishes: 3 points, 1 broken"], lines[1..4]);
        Assert.Contains("  Ann works at most 5 days in a row", ExampleRun.On("days 6\nshift d 1\nnurse Ann 6", "roster --ward FILE").Lines);
    }

    [Theory]
    [InlineData("shop", "furniture.shop")]
    [InlineData("deliveries", "town.deliveries")]
    [InlineData("roster --ward", "fortnight.ward")]
    public void The_sample_inputs_are_solved(string command, string input) => Assert.EndsWith(
        "which is the least", ExampleRun.Of([.. command.Split(' '), ExampleRun.Input(input), "--time-limit", "600"]).Succeeded()[0]);

    private static (string[] Lines, XDocument Drawing) Drawn(string command, string text) => ExampleRun.WithFile("", svg =>
        (ExampleRun.WithFile(text, file => ExampleRun.Of(command, file, "--svg", svg)).Succeeded(), XDocument.Load(svg)));

    private static string[] Texts(XDocument drawing, string element) =>
        [.. drawing.Descendants().Where(each => each.Name.LocalName == element).Select(each => each.Value)];
}
