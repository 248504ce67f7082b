using System.CommandLine;
using System.Text.Json.Nodes;

namespace BeeSharp.Bench;

/// <summary>
/// Runs instances through the real minizinc, has it check each final solution, and compares with the peers' recorded results.
/// </summary>
internal static class MiniZincSuite
{
    private const string ObjectiveLine = "_objective = ";
    private static readonly string[] Peers = ["picat", "chuffed"], AsData = ["--output-mode", "dzn", "--output-objective"];
    private static readonly Argument<string> List = new("instances") { Description = "The file instances.tsv" };
    private static readonly Option<int> Limit = Shared.Positive("--limit", "Seconds for each run", 20);
    private static readonly Option<string> Solver =
        Shared.Option("--solver", "The solver's configuration or name", Path.Combine(Shared.Root, "dist/share/minizinc/solvers/bee.msc"));

    public static Command Command()
    {
        var command = new Command("minizinc", "Run MiniZinc instances.") { List, Solver, Limit }.WithRunOptions();
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        string list = Path.GetFullPath(given.GetRequiredValue(List)), solver = given.GetRequiredValue(Solver);
        var instances = given.Selected(Tables.Read(list), cell => cell("data"));
        Row Solve(Row row, Func<string, string> cell) => SolveAndCheck(row, solver,
            [Path.GetFullPath($"{list}/../{cell("model")}"), Path.GetFullPath($"{list}/../{cell("data")}")],
                given.OutPath($"minizinc/{row.Model}"));
        List<Row> ours = given.Complete("minizinc.tsv", instances.ConvertAll<(Row, Func<Row, Row>)>(cell =>
            (new(Path.GetFileNameWithoutExtension(solver), cell("data"), 0, given.GetValue(Limit)), row => Solve(row, cell))));

        Row[][] lines = [.. ours.Zip(instances, Row[] (row, cell) => [row, .. Peers.Select(peer => Recorded(peer, cell, row))])];
        Row[][] open = Array.FindAll(lines, line => !line[0].IsClosed && line.Any(row => row.Objective is not null));
        int matched = open.Count(line => line[0].Cost == line.Min(row => row.Cost));
        List<string> faults = Audit.Faults(lines.SelectMany(line => line));
        static string Cell(Row row) => row.IsClosed ? $"{row.Outcome}, {row.Seconds:F2} s" : row.Outcome;
        IEnumerable<string> closed = lines[0].Select((_, i) => $"{lines.Count(line => line[i].IsClosed)}");
        string table = Tables.Markdown(
            ["Instance", .. lines[0].Select(row => row.Contender)],
            [.. lines.Select(line => line.Select(Cell).Prepend(line[0].Model)), closed.Prepend($"Closed, of {lines.Length}")]);
        string summary = $"Of {open.Length} optimisation instances left open, {matched} match or beat the better peer's value.\n\n";
        given.Publish("minizinc.md", table + summary + Audit.Summary(faults));
        return faults.Count == 0 ? 0 : 1;
    }

    private static Row Recorded(string peer, Func<string, string> cell, Row ours) => new(peer, ours.Model, 0, int.MaxValue)
    {
        Answer = Enum.Parse<Answer>(cell($"{peer}_status"), ignoreCase: true),
        Objective = long.TryParse(cell($"{peer}_objective"), out long value) ? value : null,
        Maximizes = ours.Maximizes,
        Seconds = double.Parse(cell($"{peer}_seconds")),
    };

    private static Row SolveAndCheck(Row row, string solver, string[] files, string solutionFile)
    {
        string[] checker = ["minizinc", "--solver", "gecode", "-G", "std", .. files];
        string? method = (string?)JsonNode.Parse(Child.Require([.. checker, "--model-interface-only"]).Output)?["method"];

        Child child = Child.Run(2 * row.Limit + 60,
            ["minizinc", "--solver", solver, "-f", "-i", "-t", $"{1000 * row.Limit}", .. AsData, .. files]);
        var printout = new Printout(child.Output);
        row = row with { Seconds = child.Seconds, Answer = printout.Claim(optimises: method != "sat"), Maximizes = method == "max" };
        if (child.ExitCode != 0 || child.Output.Contains("=====ERROR====="))
            return row with { Answer = Answer.Error, Note = child.Complaint };
        if (printout.Solution is not { } solution) return row;

        // Given back as data, the solution must satisfy the model as the standard library defines it, with the same objective.
        row = row with { Objective = ObjectiveIn(solution) };
        File.WriteAllLines(solutionFile, solution.Where(line => !line.StartsWith(ObjectiveLine, StringComparison.Ordinal)));
        Child check = Child.Run(300, [.. checker, solutionFile, "--allow-multiple-assignments", "-t", "120000", .. AsData]);
        var verdict = new Printout(check.Output);
        return verdict.Claim(optimises: false) switch
        {
            Answer.Sat when ObjectiveIn(verdict.Solution!) is var value && value != row.Objective => row.Wrong($"the objective is {value}"),
            Answer.Sat => row,
            Answer.Unsat => row.Wrong("MiniZinc rejects the solution"),
            _ => row with { Answer = Answer.Error, Note = $"MiniZinc could not check the solution, {check.Complaint}" },
        };
    }

    private static long? ObjectiveIn(string[] solution) =>
        Array.Find(solution, line => line.StartsWith(ObjectiveLine, StringComparison.Ordinal)) is { } found
            ? long.Parse(found[ObjectiveLine.Length..].TrimEnd(';'))
            : null;
}
