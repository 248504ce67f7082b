using System.CommandLine;
using System.Text.Json;
using BeeSharp.Compiler;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>Runs .bee models through each contender, side by side.</summary>
internal static class ModelSuite
{
    private static readonly Argument<string[]> Folders =
        new("folders") { Description = "Folders of .bee models; by default, generated ones" };
    private static readonly Option<bool> Generated = new("--generated") { Description = "Run the generated models as well as the folders" };
    private static readonly Option<int> Limit = Shared.Positive("--limit", "Seconds for each run", 60);
    private static readonly Option<int> Seeds = Shared.Positive("--seeds", "How many seeds, counted from 0", 3);
    private static readonly Option<string?> OtherCnf = new("--other-cnf") { Description = "A folder with another compiler's NAME.cnf.xz" };
    private static readonly Option<string> Contenders = Shared.Option("--contenders",
        "A list with commas, from bee, no-simplify, engine-sat, threads-2, without-TECHNIQUE, cp-sat, cp-sat-8, cadical-ours and "
        + "cadical-other; * ends a prefix",
        "bee,no-simplify,cp-sat,cadical-*");

    public static RootCommand Command()
    {
        var command = new RootCommand("Measures BeeSharp against its peers, and checks every answer.")
        {
            Folders, Generated, Contenders, Shared.Extra, OtherCnf, Limit, Seeds, Shared.Bee,
        }.WithRunOptions();
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        List<Contender> contenders = ChosenContenders(given);
        string[] folders = [.. (given.GetValue(Folders) ?? []).Select(Path.GetFullPath)];
        List<string> files = [.. folders.SelectMany(folder => Directory.GetFiles(folder, "*.bee", SearchOption.AllDirectories).Order())];
        if (folders.Length == 0 || given.GetValue(Generated)) files.AddRange(Families.Write(given.OutPath("generated")));
        List<Instance> instances = given.Selected(files.Distinct().Select(path => new Instance(path)), instance => instance.Name);
        if (instances.CountBy(instance => instance.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new ExampleException($"two models are named {twice}");

        // The contenders take turns on each model, so that a change in the machine's load meets them all.
        int limit = given.GetValue(Limit), seeds = given.GetValue(Seeds);
        List<(Row, Func<Row, Row>)> runs = [..
            from seed in Enumerable.Range(0, seeds)
            from instance in instances
            from contender in contenders
            where contender.Accepts(instance)
            let plan = new Row(contender.Name, instance.Name, seed, limit) { Version = contender.Version }
            select (plan, new Func<Row, Row>(row => contender.Run(instance, row)))];
        if (runs.Count == 0) throw new ExampleException("no chosen contender takes these models");
        List<Row> rows = given.Complete("models.tsv", runs);

        List<string> faults = Audit.Faults([.. rows, .. instances.SelectMany(Reference)]);
        rows.AddRange([.. rows.Where(row => row.Contender == "cp-sat").Select(row =>
            row with { Contender = "cp-sat, solving only", Seconds = row.SolverSeconds ?? row.Seconds })]);
        File.WriteAllText(given.OutPath("cactus.svg"), CactusPlot.Of(rows));
        File.WriteAllText(given.OutPath("each-model.md"), Tables.ByModel(rows));
        given.Publish("models.md", $"Total seconds, mean of {seeds} seeds; an open run counts as {limit} s.\n\n"
            + Tables.ByFamily(rows) + Tables.Ratios(rows) + SameFormulas(rows) + Audit.Summary(faults));
        return faults.Count == 0 ? 0 : 1;
    }

    private static List<Contender> ChosenContenders(ParseResult given)
    {
        var bee = new BeeBuild(given.GetRequiredValue(Shared.Bee));
        Contender[] known =
        [
            new BeeContender("bee", bee),
            new BeeContender("no-simplify", bee.With("--no-simplify")),
            new BeeContender("engine-sat", bee.With("--engine", "sat")),
            new BeeContender("threads-2", bee.With("--threads", "2")),
            .. Enum.GetNames<Technique>().Skip(1).Select(JsonNamingPolicy.KebabCaseLower.ConvertName)
                .Select(technique => new BeeContender($"without-{technique}", bee.With("--without", technique))),
            new CpSatContender("cp-sat", workers: 1),
            new CpSatContender("cp-sat-8", workers: 8),
            new CadicalOnOurs(bee),
            new CadicalOnOthers(given.GetValue(OtherCnf)),
        ];
        Contender[] Named(string name)
        {
            bool Matches(string own) => name is [.. var prefix, '*'] ? own.StartsWith(prefix, StringComparison.Ordinal) : own == name;
            if (Array.FindAll(known, each => Matches(each.Name)) is [_, ..] found) return found;
            throw new ExampleException($"'{name}' is none of {string.Join(", ", known.Select(each => each.Name))}");
        }
        var extras = given.Extras(known.Select(each => each.Name)).Select(extra => new BeeContender(extra.Name, bee.Varied(extra.Words)));

        return [.. given.GetRequiredValue(Contenders).Split(',', StringSplitOptions.RemoveEmptyEntries).SelectMany(Named)
            .Concat(extras).DistinctBy(contender => contender.Name)];
    }

    /// <summary>The model's row in a table of its folder or the one above. An answer is sat, unsat or the optimum.</summary>
    private static IEnumerable<Row> Reference(Instance instance) =>
        from folder in new[] { instance.File + "/..", instance.File + "/../.." }.Select(Path.GetFullPath)
        from table in new[] { $"{folder}/reference.tsv", $"{folder}/expected.tsv" }
        where File.Exists(table) && Tables.HasColumn(table, "answer")
        from cell in Tables.Read(table)
        where Path.GetFullPath(cell("model"), folder) == instance.File
        let row = new Row("the reference", instance.Name, 0, 0) { Maximizes = instance.Model.Objectives is [{ Maximize: true }] }
        select cell("answer") switch
        {
            "sat" => row with { Answer = Answer.Sat },
            "unsat" => row with { Answer = Answer.Unsat },
            var optimum => row with { Answer = Answer.Optimal, Objective = long.Parse(optimum) },
        };

    private static string SameFormulas(List<Row> rows)
    {
        HashSet<string> both = [.. rows.Where(row => row.Contender == "cadical-other").Select(row => row.Model)];
        return both.Count == 0 ? "" : "CaDiCaL alone, on the models that both compilers wrote:\n\n"
            + Tables.ByFamily(rows.FindAll(row => row.Contender is "cadical-ours" or "cadical-other" && both.Contains(row.Model)));
    }
}
