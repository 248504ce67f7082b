using System.CommandLine;
using System.Diagnostics;

namespace BeeSharp.Bench;

/// <summary>By how much the library overruns its time limit, on each operation at a large size and when the thread pool is busy.</summary>
internal static class LimitSuite
{
    private const double MostOverrun = 0.5;

    private static readonly Option<int> Size = Shared.Positive("--size", "Items in each model", 30_000);
    private static readonly Option<double> Limit = Shared.Option("--limit", "Seconds for each run", 2.0);

    public static Command Command()
    {
        var command = new Command("limits", "Measure how well the library keeps its time limit.") { Size, Limit, Shared.Only, Shared.Out };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        var (size, options) = (given.GetValue(Size), new SolveOptions { TimeLimit = TimeSpan.FromSeconds(given.GetValue(Limit)) });
        List<(string Name, Func<double> Overrun)> cases =
        [
            ("Eight at once on the pool", () => OnPool(options, count: 8)),
            ("Routes", () => Overrun(Deliveries(places: (int)(3 * Math.Sqrt(size))), options)),
            .. from op in LargeModel.Operations
               from slack in new[] { 3, size }
               select ($"{op}, {(slack == size ? "wide" : "narrow")}",
                   new Func<double>(() => Overrun(new LargeModel(op, size, slack).Model, options))),
        ];
        List<(string Name, double Seconds)> overruns = [];
        foreach (var (name, overrun) in given.Selected(cases, each => each.Name))
        {
            GC.Collect();
            overruns.Add((name, overrun()));
            Console.Error.WriteLine($"{name}: {overruns[^1].Seconds:F2} s");
        }
        IEnumerable<string[]> rows = overruns.Select(row => new[] { row.Name, $"{row.Seconds:F2}" });
        given.Publish("limits.md", Tables.Markdown(["Model", "Overrun, s"], rows));
        return overruns.TrueForAll(row => row.Seconds <= MostOverrun) ? 0 : 1;
    }

    private static double OnPool(SolveOptions options, int count)
    {
        Model[] models = [.. Enumerable.Range(0, count).Select(_ => Deliveries(places: 40))];
        return Task.WhenAll(models.Select(model => Task.Run(() => Overrun(model, options)))).Result.Max();
    }

    private static double Overrun(Model model, SolveOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            model.Solve(options);
        }
        catch (LimitException)
        {
            // A refusal has to come in time too.
        }
        return Math.Max(0, (Stopwatch.GetElapsedTime(started) - options.TimeLimit!.Value).TotalSeconds);
    }

    private static Model Deliveries(int places)
    {
        var (model, random) = (new Model(), new Random(1));
        (int X, int Y)[] at = [.. Enumerable.Range(0, places).Select(_ => (random.Next(1000), random.Next(1000)))];
        long Distance(int from, int to) => (long)double.Hypot(at[from].X - at[to].X, at[from].Y - at[to].Y);
        Routes vans = model.NewRoutes("van", places, vehicles: 1 + places / 8);
        vans.Accumulate("load", (_, to) => to == 0 ? 0 : 1 + to % 9, limit: 60);
        model.Minimize(vans.Total(Distance));
        return model;
    }
}
