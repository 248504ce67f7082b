using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BeeSharp.Bench;

/// <summary>Counting solutions, against clasp's projected enumeration of our own CNF.</summary>
internal static partial class CountingSuite
{
    private const double Limit = 120;

    private static readonly Argument<string> Folder = new("folder") { Description = "Models, and their counts in expected.tsv" };

    public static Command Command()
    {
        var command = new Command("counting", "Count solutions, against clasp.") { Folder, Shared.Bee, Shared.Only, Shared.Out };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        var (folder, bee) = (given.GetRequiredValue(Folder), given.GetRequiredValue(Shared.Bee));
        List<string[]> rows = [];
        var (ours, theirs, isRight) = (0.0, 0.0, true);
        IEnumerable<string[]> expected = File.ReadLines(Path.Combine(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t'));
        foreach (string[] row in given.Selected(expected, row => row[0]))
        {
            string model = Path.Combine(folder, row[0]);
            Child own = Child.Measure(Limit, bee, "solve", model, "--count");
            Child clasp = Child.Measure(Limit, ["clasp", "-q", "-n", "0", .. ForClasp(bee, model, given)]);
            isRight &= own.Output.Trim() == row[1] && Models().Match(clasp.Output).Groups[1].Value == row[1];
            (ours, theirs) = (ours + own.Seconds, theirs + clasp.Seconds);
            rows.Add([row[0], row[1], own.Output.Trim(), $"{own.Seconds:F2}", $"{own.Megabytes}", $"{clasp.Seconds:F2}"]);
        }
        rows.Add(["Total", "", "", $"{ours:F2}", "", $"{theirs:F2}"]);
        given.Publish("counting.md", Tables.Markdown(["Model", "Expected", "Counted", "bee, s", "MB", "clasp, s"], rows));
        return isRight ? 0 : 1;
    }

    // It reads a projection from a comment of its own, and needs none if that is every variable.
    private static string[] ForClasp(string bee, string model, ParseResult given)
    {
        string[] lines = Child.Require(bee, "compile", model, "--project").Output.Split('\n');
        string[] shown = lines[2].Split(' ')[3..];
        bool isWhole = (shown.Length - 1).ToString(CultureInfo.InvariantCulture) == lines[0].Split(' ')[2];
        string path = given.OutPath("counting.cnf");
        File.WriteAllLines(path, [lines[0], isWhole ? "c" : $"c project {string.Join(' ', shown)}", .. lines[3..]]);
        return isWhole ? [path] : ["--project", "--parse-ext", path];
    }

    [GeneratedRegex(@"c Models +: (\d+)\n")]
    private static partial Regex Models();
}
