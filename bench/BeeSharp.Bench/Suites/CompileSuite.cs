using System.CommandLine;

namespace BeeSharp.Bench;

/// <summary>The time and peak memory of compiling: against loading the result, and as models grow tenfold.</summary>
internal static class CompileSuite
{
    private static readonly Argument<string[]> Files = new("models") { Description = "The .bee files; by default, a labelling of K10" };
    private static readonly Option<int> Repeats = Shared.Positive("--repeats", "How many runs to take the median of", 5);
    private static readonly Option<int> Largest = Shared.Positive("--largest", "The most constraints in the scaling test", 200_000);

    public static Command Command()
    {
        var command = new Command("compile", "Measure the compiler alone.")
        {
            Files, Repeats, Largest, Shared.Only, Shared.Bee, Shared.Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult given)
    {
        string formula = given.OutPath("compile/model.cnf"), source = given.OutPath("compile/model.bee");
        int repeats = given.GetValue(Repeats);
        Cost Compile(string file) => Measure(repeats, [given.GetRequiredValue(Shared.Bee), "compile", file, "-o", formula]);
        string Saved(Model model)
        {
            File.WriteAllText(source, model.ToBee());
            return source;
        }
        string Clauses() =>
            File.ReadLines(formula).First(line => line.StartsWith('p')).Split(' ', StringSplitOptions.RemoveEmptyEntries)[^1];

        List<string[]> loading = [], scaling = [];
        string[] files = given.GetValue(Files) is [_, ..] named ? named : [Saved(Examples.MagicLabelling.OfComplete(10, 270).Model)];
        foreach (string file in files)
        {
            Cost compile = Compile(file), load = Measure(repeats, ["cadical", "-q", "-n", "-d", "0", formula]);
            string title = file == source ? "K10, k = 270" : Path.GetFileName(file);
            loading.Add([title, Clauses(), .. compile.Cells, .. load.Cells, $"{compile.Seconds / load.Seconds:F2}"]);
        }
        foreach (var (name, build) in given.Selected(ScalingModels.Kinds, kind => kind.Name))
        {
            Cost? smaller = null;
            foreach (int divisor in new[] { 100, 10, 1 })
            {
                Model model = build(Math.Max(given.GetValue(Largest) / divisor, 10));
                Cost cost = Compile(Saved(model));
                string[] growth = [$"{cost.Seconds / smaller?.Seconds:F1}", $"{cost.Megabytes / smaller?.Megabytes:F1}"];
                scaling.Add([name, $"{model.Constraints.Count}", Clauses(), .. cost.Cells, .. growth]);
                smaller = cost;
            }
        }
        File.Delete(formula);
        given.Publish("compile.md", $"Medians of {repeats} runs.\n\n"
            + Tables.Markdown(["Model", "Clauses", "Compile, s", "MB", "cadical loads, s", "MB", "Time ratio"], loading)
            + Tables.Markdown(["Kind", "Constraints", "Clauses", "Compile, s", "MB", "Time growth", "Memory growth"], scaling));
    }

    /// <summary>GNU time reports the peak resident size, in KiB, as the last line of standard error.</summary>
    private static Cost Measure(int repeats, string[] command)
    {
        Child[] runs = [.. Enumerable.Range(0, repeats).Select(_ => Child.Run(600, ["time", "--quiet", "--format", "%M", .. command]))];
        if (Array.Find(runs, run => run.ExitCode is not (0 or 10 or 20)) is { } failed)
            throw new Examples.ExampleException($"{command[0]} failed with {failed.Complaint}");
        double Median(Func<Child, double> measure) => runs.Select(measure).Order().ElementAt(repeats / 2);
        return new(Median(run => run.Seconds), Median(run => double.Parse(run.Error.TrimEnd().Split('\n')[^1]) * 1024 / 1e6));
    }

    private sealed record Cost(double Seconds, double Megabytes)
    {
        public string[] Cells => [$"{Seconds:F3}", $"{Megabytes:F0}"];
    }
}
