using System.CommandLine;
using BeeSharp.Compiler;
using BeeSharp.Examples;
using Google.OrTools.Sat;
using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>
/// One smallest diagnosis for each observation, in this process. Ours is the example's code, and is charged for all of its work.
/// CP-SAT is charged for solving only; it gets the plain model, and also the example's reduced one.
/// </summary>
internal static class DiagnosisSuite
{
    private const string CoreBased = "num_workers:1 optimize_with_core:true linearization_level:0";
    private static readonly string[] Names = ["bee", "cp-sat", "cp-sat-reduced"];
    private static readonly Argument<string> Folder = new("folder") { Description = "A folder with observations.tsv and the .bench files" };
    private static readonly Option<int> Limit = Shared.Positive("--limit", "Seconds for each observation", 60);
    private static readonly Option<string> Contenders = Shared.Option("--contenders", "A list with commas", string.Join(',', Names));
    private static readonly Option<string?> OtherLibrary =
        new("--other-library") { Description = "Another build's BeeSharp.dll, which runs today's example as the contender 'other'" };

    public static Command Command()
    {
        var command = new Command("diagnosis", "Diagnose circuits.") { Folder, Contenders, OtherLibrary, Limit }.WithRunOptions();
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        string folder = given.GetRequiredValue(Folder), table = Path.Combine(folder, "observations.tsv");
        string[] contenders = given.GetRequiredValue(Contenders).Split(',');
        if (contenders.Except(Names).Any()) throw new ExampleException($"the contenders are {string.Join(", ", Names)}");
        Dictionary<string, LibraryBuild> builds = new() { ["bee"] = new(typeof(Model).Assembly.Location) };
        if (given.GetValue(OtherLibrary) is { } other)
        {
            builds["other"] = new(other);
            contenders = [.. contenders, "other"];
        }
        var circuits = new Dictionary<string, Netlist>();
        var runs = new List<(Row, Func<Row, Row>)>();
        static string Name(Func<string, string> cell) => $"{cell("circuit")}/{cell("scenario")}";
        foreach (var cell in given.Selected(Tables.Read(table), Name))
        {
            string file = Path.Combine(folder, cell("circuit") + ".bench");
            if (!circuits.TryGetValue(file, out Netlist? circuit)) circuits[file] = circuit = NetlistReader.Read(file);
            Observation seen = Observation.Parse(circuit, new(cell("inputs"), table), new(cell("outputs"), table));
            int smallest = int.Parse(cell("minimal_cardinality")), limit = given.GetValue(Limit);
            (int[]?, double) Diagnose(string contender) => contender switch
            {
                "cp-sat" => Plain(circuit, seen, limit),
                "cp-sat-reduced" => Reduced(new(circuit, seen), limit),
                _ => builds[contender].Diagnose(file, cell("inputs"), cell("outputs"), limit),
            };
            foreach (string contender in contenders)
            {
                var plan = new Row(contender, Name(cell), 0, limit) { Version = builds.GetValueOrDefault(contender)?.Version ?? "" };
                runs.Add((plan, row => Judge(row, Diagnose(contender), circuit, seen, smallest)));
            }
        }
        TimeSpan before = Environment.CpuUsage.TotalTime;
        List<Row> rows = given.Complete("diagnosis.tsv", runs);
        Console.Error.WriteLine($"CPU time of these runs: {(Environment.CpuUsage.TotalTime - before).TotalSeconds:F1} s");

        List<string> faults = Audit.Faults(rows);
        given.Publish("diagnosis.md", "Total seconds.\n\n" + Tables.ByFamily(rows) + Audit.Summary(faults));
        return faults.Count == 0 ? 0 : 1;
    }

    private static Row Judge(Row row, (int[]?, double) result, Netlist circuit, Observation seen, int smallest)
    {
        var (faulty, seconds) = result;
        row = row with { Seconds = seconds, Objective = faulty?.Length };
        return faulty is null ? (seconds < 0.9 * row.Limit ? row.Wrong("no diagnosis") : row)
            : !circuit.Explains(faulty, seen) ? row.Wrong("the simulation gives other outputs")
            : faulty.Length != smallest ? row.Wrong($"the reference has {smallest}")
            : row with { Answer = Answer.Optimal };
    }

    /// <summary>Each gate's clauses, relaxed by a literal that says it is faulty.</summary>
    private static (int[]?, double) Plain(Netlist circuit, Observation seen, int limit)
    {
        var model = new Model();
        BoolVar[] signals = model.NewBools("signal", circuit.Gates.Length);
        var suspects = new List<(int Gate, BoolVar IsFaulty)>();
        foreach (var (signal, value) in signals.Zip(seen.Inputs).Concat(circuit.Outputs.Select(i => signals[i]).Zip(seen.Outputs)))
            model.Add(value ? signal : !signal);
        foreach (var (i, gate) in circuit.Gates.Index().Skip(circuit.InputCount))
        {
            BoolVar faulty = model.NewBool("faulty");
            suspects.Add((i, faulty));
            BoolExpr result = gate.IsInverted ? !signals[i] : signals[i];
            BoolExpr[] inputs = Array.ConvertAll(gate.Inputs, input => signals[input]);
            if (gate.Kind == GateKind.And) (result, inputs) = (!result, Array.ConvertAll(inputs, input => !input));
            IEnumerable<IEnumerable<BoolExpr>> clauses = gate.Kind == GateKind.Xor
                ? Enumerable.Range(0, 1 << inputs.Length).Select(bits => inputs.Select((input, k) => (bits >> k) % 2 == 1 ? !input : input)
                    .Append(int.PopCount(bits) % 2 == 1 ? result : !result))
                : inputs.Select(input => new[] { !input, result }).Append([.. inputs, !result]);
            foreach (var clause in clauses) model.Add(Any([faulty, .. clause]));
        }
        model.Minimize(Count(suspects.Select(suspect => suspect.IsFaulty)));
        return Solve(model, suspects, limit);
    }

    private static (int[]?, double) Reduced(Diagnoser diagnoser, int limit) => Solve(diagnoser.Model, diagnoser.Suspects, limit);

    private static (int[]?, double) Solve(Model model, List<(int Gate, BoolVar IsFaulty)> suspects, int limit)
    {
        var translation = new CpSatTranslation(model);
        using var solver = new CpSolver { StringParameters = $"{CoreBased} max_time_in_seconds:{limit}" };
        int[]? faulty = solver.Solve(translation.Target) != CpSolverStatus.Optimal ? null
            : [.. suspects.Where(suspect => solver.Value(translation[suspect.IsFaulty]) == 1).Select(suspect => suspect.Gate)];
        return (faulty, solver.WallTime());
    }
}
