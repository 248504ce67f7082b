using System.CommandLine;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>Flattens a folder's MiniZinc instances once, and races bee against CP-SAT on the same files.</summary>
internal static class FlatZincSuite
{
    public const string Name = "flatzinc";
    private const int UsualLimit = 20;

    private static readonly Argument<string> Folder = new("folder") { Description = "A folder with instances.tsv, and perhaps peers.tsv" };
    private static readonly Option<int> Limit = Shared.Positive("--limit", "Seconds for each run; by default as in peers.tsv", UsualLimit);
    private static readonly Option<int> Seeds = Shared.Positive("--seeds", "How many seeds, counted from 0", 1);
    private static readonly Option<int> Threads = Shared.Positive("--threads", "Threads for each contender", 1);
    private static readonly Option<string> Contenders = Shared.Option("--contenders", "A list with commas", "bee,cpsat-plain,cpsat-mixed");
    private static readonly Option<string> Part = Shared.Option("--part", "Every third instance is held out from tuning", "all")
        .AcceptOnlyFromAmong("all", "tuning", "held-out");

    public static Command Command()
    {
        var command = new Command(Name, "Race CP-SAT on flattened MiniZinc instances.")
        {
            Folder, Contenders, Shared.Extra, Limit, Seeds, Threads, Part, Shared.Bee,
        }.WithRunOptions();
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        var folder = new DirectoryInfo(given.GetRequiredValue(Folder));
        var catalogue = new Catalogue(folder.FullName);
        var bee = new BeeBuild(given.GetRequiredValue(Shared.Bee));
        List<FlatContender> contenders = ChosenContenders(given, bee);
        string part = given.GetRequiredValue(Part);
        List<Problem> problems = given.Selected(
            catalogue.Problems.Where(problem => part == "all" || problem.IsHeldOut == (part == "held-out")), problem => problem.Name);
        var flattener = new Flattener(bee, given.OutPath(folder.Name));
        string[] files = [.. problems.Select(flattener.Flatten)];

        // The contenders take turns on each instance, so that a change in the machine's load meets them all.
        int limit = given.GetResult(Limit) is { Implicit: false } ? given.GetValue(Limit) : catalogue.RecordedLimit ?? UsualLimit;
        List<Row> rows = given.Complete($"{folder.Name}/runs.tsv", [..
            from seed in Enumerable.Range(0, given.GetValue(Seeds))
            from instance in problems.Zip(files, (problem, file) => (problem.Name, File: file))
            from contender in contenders
            let plan = new Row(contender.Name, instance.Name, seed, limit) { Version = Shared.Digest([instance.File], contender.Version) }
            select (plan, new Func<Row, Row>(row => contender.Run(instance.File, row)))]);
        return Report(given, folder.Name, catalogue, rows, [.. contenders.OfType<FlatCpSat>().Select(peer => peer.Name)]);
    }

    private static int Report(ParseResult given, string suite, Catalogue catalogue, List<Row> rows, string[] peers)
    {
        Dictionary<string, bool> maximizes = rows.DistinctBy(row => row.Model).ToDictionary(row => row.Model, row => row.Maximizes);
        List<Row> known = [.. rows, ..
            from row in catalogue.BestKnown.Concat(catalogue.Recorded)
            where maximizes.ContainsKey(row.Model)
            select row with { Maximizes = maximizes[row.Model] }];
        List<string> faults = Audit.Faults(known);

        int limit = rows[0].Limit, threads = given.GetValue(Threads);
        List<Row> runs = rows.ConvertAll(row => row.AtLimit());
        var standings = new Standings(runs, peers, limit == catalogue.RecordedLimit && threads == 1 ? catalogue.Recorded : [], known);
        File.WriteAllText(given.OutPath($"{suite}/progress.svg"), ProgressPlot.Of(runs, known));
        File.WriteAllText(given.OutPath($"{suite}/each-instance.md"), standings.ByInstance());
        given.Publish($"{suite}/totals.md",
            $"Instances: {maximizes.Count}. Limit: {limit} s. Threads: {threads}. Seeds: {given.GetValue(Seeds)}.\n\n"
            + standings.Totals() + Audit.Summary(faults));
        return faults.Count == 0 ? 0 : 1;
    }

    private static List<FlatContender> ChosenContenders(ParseResult given, BeeBuild bee)
    {
        int threads = given.GetValue(Threads);
        FlatBee Bee(string name, BeeBuild build) => new(name, build.With("-p", $"{threads}"));
        FlatContender[] known = [Bee("bee", bee), FlatCpSat.Plain(threads), FlatCpSat.Mixed(threads), FlatCpSat.Eight];
        FlatContender Named(string name) => Array.Find(known, each => each.Name == name)
            ?? throw new ExampleException($"'{name}' is none of {string.Join(", ", known.Select(each => each.Name))}");

        List<FlatContender> chosen =
        [
            .. given.GetRequiredValue(Contenders).Split(',', StringSplitOptions.RemoveEmptyEntries).Distinct().Select(Named),
            .. given.Extras(known.Select(each => each.Name)).Select(extra => Bee(extra.Name, bee.Varied(extra.Words))),
        ];
        return chosen.Count > 0 ? chosen : throw new ExampleException("there is no contender");
    }
}
