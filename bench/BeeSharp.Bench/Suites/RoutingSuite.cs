using System.CommandLine;
using System.Diagnostics;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>
/// Public routing instances through the C# API, beside OR-Tools' routing library. Each run is a process of its own under the default JIT.
/// Its clock starts before the model is built, and <see cref="Fleet.CostOf"/> checks its plan.
/// </summary>
internal static class RoutingSuite
{
    private const string Bee = "bee", Peer = "or-tools";

    private static readonly string[] Families = ["cvrp", "vrptw", "pdptw", "hfvrp", "mdvrp", "prize", "tsp"];
    private static readonly Argument<string> Folder = new("folder") { Description = "With instances.tsv: family, file, best_known" };
    private static readonly Option<int> Limit = Shared.Positive("--limit", "Seconds for each run", 10);
    private static readonly Option<int> Seed = Shared.Option("--seed", "For bee", 0);
    private static readonly Option<bool> Alone = new("--alone") { Description = "Without OR-Tools" };
    private static readonly Option<bool> Rivals = new("--rivals") { Description = "Add a side constraint: some neighbours share no van" };

    public static Command Command()
    {
        var command = new Command("routing", "Measure routes against OR-Tools.") { Folder, Limit, Seed, Alone, Rivals }.WithRunOptions();
        command.SetAction(Run);
        return command;
    }

    public static Command ChildCommand()
    {
        Argument<string> contender = new("contender"), file = new("file");
        var command = new Command("route") { contender, file, Limit, Seed, Rivals };
        command.Hidden = true;
        command.SetAction(given => Solve(given.GetRequiredValue(contender), FleetFile.Read(given.GetRequiredValue(file)), given));
        return command;
    }

    private static int Run(ParseResult given)
    {
        string folder = given.GetRequiredValue(Folder);
        List<Word[]> instances = given.Selected(
            Word.ReadLines(Path.Combine(folder, Catalogue.List)).Where(line => Families.Contains(line[0].Text)), line =>
                line.AtLeast(3)[1].Text);
        string[] contenders = given.GetValue(Alone) ? [Bee] : [Bee, Peer];
        string flag = $"--rivals={given.GetValue(Rivals)}";
        Row Measure(Row row)
        {
            Child child = Child.Measure(2 * row.Limit + 10, "dotnet", typeof(RoutingSuite).Assembly.Location, "route", row.Contender,
                Path.Combine(folder, row.Model), $"--limit={row.Limit}", $"--seed={row.Seed}", flag);
            row = row with { Seconds = child.Seconds, Megabytes = child.Megabytes };
            if (child.ExitCode != 0) return row with { Answer = Answer.Error, Note = child.Complaint };
            Sighting[] found = [.. child.Lines.Select(line => Sighting.Parse(line.Text))];
            return found is [] ? row : row with { Answer = Answer.Feasible, Objective = found[^1].Objective, Solutions = found };
        }
        Row Plan(Word[] instance, string contender) => new(contender, instance[1].Text, given.GetValue(Seed), given.GetValue(Limit))
        {
            Version = Shared.Digest(contender == Bee ? [typeof(Model).Assembly.Location] : [], flag),
        };
        List<Row> rows = given.Complete("routing.tsv",
            [.. instances.SelectMany(_ => contenders, (each, name) => (Plan(each, name), (Func<Row, Row>)Measure))]);

        Dictionary<string, double> known = instances.ToDictionary(each => each[1].Text,
            each => double.Parse(each[2].Text) * FleetFile.Read(Path.Combine(folder, each[1].Text)).CostParts);
        double Gap(Row row) => 100 * (row.Objective / known[row.Model] - 1) ?? double.PositiveInfinity;
        string[] Cells(double gap, double? first, int? megabytes) =>
            [double.IsFinite(gap) ? $"{gap:F2}" : "no plan", $"{first:F2}", $"{megabytes}"];
        string[] Summary(string name, Func<double[], double> of) =>
        [
            name,
            .. rows.GroupBy(row => row.Contender).SelectMany(own => Cells(of([.. own.Select(Gap).Order()]),
                of([.. own.Select(row => row.FirstSolution ?? row.Limit).Order()]),
                    (int)of([.. own.Select(row => row.Megabytes ?? 0d).Order()]))),
        ];
        given.Publish("routing.md",
            Tables.Markdown(["Instance", .. contenders.SelectMany(name => new[] { $"{name}: gap, %", "first plan, s", "MB" })],
        [
            .. rows.GroupBy(row => row.Model, (name, own) => own.SelectMany(row => Cells(Gap(row), row.FirstSolution, row.Megabytes))
                .Prepend(name).ToArray()),
            Summary("Median", sorted => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2),
            Summary("Worst", sorted => sorted[^1]),
        ]));
        return rows.Exists(row => row.Answer == Answer.Error) ? 1 : 0;
    }

    /// <summary>Prints when the first plan came, and what the best one costs.</summary>
    private static void Solve(string contender, Fleet fleet, ParseResult given)
    {
        (int A, int B)[] rivals = given.GetValue(Rivals) ? RivalsIn(fleet) : [];
        var clock = Stopwatch.StartNew();
        double? first = null;
        void Found() => first ??= clock.Elapsed.TotalSeconds;
        int[][]? plan = contender == Peer
            ? RoutingLibrary.Solve(fleet, rivals, given.GetValue(Limit), Found)
            : SolveWithBee(fleet, rivals, new() { TimeLimit = TimeSpan.FromSeconds(given.GetValue(Limit)), Seed = given.GetValue(Seed) },
                Found);
        if (plan is null) return;
        ExampleException.Check(!plan.Any(stops => rivals.Any(pair => stops.Contains(pair.A) && stops.Contains(pair.B))),
            "rivals share no van");
        Console.WriteLine(new Sighting(first ?? 0, fleet.CostOf(plan)));
    }

    private static int[][]? SolveWithBee(Fleet fleet, (int A, int B)[] rivals, SolveOptions options, Action found)
    {
        var model = new Model();
        Routes vans = Deliveries.State(model, fleet).Vans;
        IReadOnlyList<IntExpr> visitor = rivals is [] ? [] : vans.NewVisitors();
        foreach (var (a, b) in rivals) model.Add(visitor[a] != visitor[b]);
        return model.Solve(options with { OnSolution = _ => found() }).Solution is { } best ? vans.StopsIn(best) : null;
    }

    /// <summary>Every twentieth customer, with the nearest other one.</summary>
    private static (int A, int B)[] RivalsIn(Fleet fleet)
    {
        int[] customers = [.. Enumerable.Range(0, fleet.Places.Length).Except(fleet.Vans.Select(van => van.Start))];
        return [.. customers.Where(a => a % 20 == 0).Select(a => (a, customers.Where(b => b != a).MinBy(b => fleet.Distance(a, b))))];
    }
}
