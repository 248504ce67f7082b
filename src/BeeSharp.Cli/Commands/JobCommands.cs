using System.CommandLine;
using System.Text.RegularExpressions;
using BeeSharp.Cluster;
using BeeSharp.Formats;
using BeeSharp.Search;

namespace BeeSharp.Cli;

/// <summary>The commands that solve a model case by case, on any number of machines.</summary>
internal static partial class JobCommands
{
    private const int DefaultCases = 100;

    public static Command Split(Terminal terminal)
    {
        var (file, goal, flags) = (Arguments.Model(), new GoalFlags(), new CompileFlags());
        Option<string> output = Arguments.Output("JOB", "The job's folder, which must be new or empty.");
        output.Required = true;
        Option<string> on = Arguments.Text("--on", "x,y", "Make a case for each combination of these variables' values.");
        Option<long?> count = Arguments.Number(
            "--cases", $"Make up to N cases, choosing the variables by look-ahead; {DefaultCases} by default.", 1, Splitter.MostCases);
        Command command = new Command("split", "Cut a model into cases, and write them to a job folder.") { file }
            .With([output, count, on, .. goal.All, .. flags.All]);
        command.Runs(parsed => Supervisor.RunWhole(terminal, cancellation =>
        {
            var (folder, names) = (parsed.GetRequiredValue(output), parsed.GetValue(on));
            if (names is not null && parsed.GetValue(count) is not null) throw new UsageException("give either --cases or --on");
            if (folder is "" or "-") throw new UsageException("-o needs the name of a folder");
            Job.RequireVacant(folder);
            var (model, source) = Files.ReadWithSource(terminal, parsed.GetRequiredValue(file), cancellation);
            long? limit = model.Model.Objectives.Count > 0 ? 1 : goal.Read(parsed) ?? model.SolutionLimit;

            var splitter = new Splitter(model.Model, flags.Read(parsed), cancellation);
            List<Case> cases = Errors.Locating(model, () => names is null
                ? splitter.Into((int)(parsed.GetValue(count) ?? DefaultCases))
                : splitter.On([.. CommaOutsideBrackets().Split(names).Select(name => PositionOf(name.Trim(), model.Model)).Distinct()]));
            source = source with { Invented = model.Model.Invented };
            Job.Create(folder, source, limit == SearchRequest.All ? null : limit, cases, cancellation);
            terminal.Print(cases.Count switch
            {
                0 => "0 cases: simplification refutes them all\n",
                1 => "1 case\n",
                _ => $"{cases.Count} cases\n",
            });
            return ExitCode.Success;
        }));
        return command;
    }

    public static Command Work(Terminal terminal)
    {
        var (folder, flags) = (Folder(), new SolveFlags());
        Option<Shard?> shard =
            Arguments.Value("--shard", "I/N", "Take every Nth case, starting with case I.", "I/N with I from 1 to N", ParseShard);
        var cancelsOthers = new Option<bool>(SubmitCommand.CancelFlag) { Hidden = true, Arity = ArgumentArity.Zero };
        Command command =
            new Command("work", "Solve the cases of a job that have no result yet.") { folder }.With([shard, cancelsOthers, .. flags.All]);
        command.Runs(parsed =>
        {
            SolveOptions options = flags.Read(parsed);
            bool ended = Supervisor.Run(terminal, flags.TimeLimit(parsed), cancellation =>
            {
                var (job, ledger) = Open(terminal, parsed.GetRequiredValue(folder), cancellation);
                TimeSpan start = terminal.Elapsed;
                var worker = new Worker(job, ledger, options) { OnCase = Log };
                if (!Errors.Locating(job.File, () => worker.Run(parsed.GetValue(shard) ?? new(1, 1), cancellation))) return;
                terminal.Note("the job has its answer");
                if (parsed.GetValue(cancelsOthers)) Slurm.CancelWaitingShards();

                void Log(int number, string outcome)
                {
                    terminal.Note($"case {number}: {outcome} ({StatisticsTable.Seconds(terminal.Elapsed - start)})");
                    start = terminal.Elapsed;
                }
            });
            if (!ended) terminal.Note("stopped; run this again to resume");
            return ended || !terminal.Interrupt.IsCancellationRequested ? ExitCode.Success : ExitCode.Interrupted;
        });
        return command;
    }

    public static Command Collect(Terminal terminal)
    {
        var (folder, json) = (Folder(), SolveCommand.JsonFlag());
        var command = new Command("collect", "Print a job's answer so far, as 'bee solve' would.") { folder, json };
        command.Runs(parsed => Supervisor.RunWhole(terminal, cancellation =>
        {
            var (job, ledger) = Open(terminal, parsed.GetRequiredValue(folder), cancellation);
            ISearchReport report = parsed.GetValue(json) ? new JsonReport(terminal) : new TextReport(terminal);
            var outcome = new SearchOutcome { File = job.File };
            JobState state = Collector.Collect(job, ledger, solution =>
            {
                report.Solution(job.File, solution);
                outcome = outcome with { Solutions = outcome.Solutions + 1, Last = solution };
            }, cancellation);
            report.End(outcome with { IsExhausted = state.IsExhausted, Cases = (state.Done, job.Cases.Count) });
            return ExitCode.Success;
        }));
        return command;
    }

    public static Argument<string> Folder() => Arguments.Path("JOB", "A folder from 'bee split'.");

    private static (Job, Ledger) Open(Terminal terminal, string folder, CancellationToken cancellation)
    {
        var job = Job.Open(folder, cancellation);
        return (job, new(job, message => Errors.Warn(terminal, message)));
    }

    private static Shard? ParseShard(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, out int number) && int.TryParse(second, out int count)
        && number >= 1 && number <= count ? new(number, count) : null;

    private static int PositionOf(string name, Model model)
    {
        string[] names = [.. model.Variables.Select(variable => variable.Name)];
        if (Array.LastIndexOf(names, name) is >= 0 and var position) return position;
        throw new UsageException(model.AllVariables.Any(variable => variable.Name == name)
            ? $"'{name}' is hidden; cases that differ only in a hidden variable would repeat solutions"
            : $"the model has no variable '{name}'" + (Spelling.Nearest(name, names) is { } near ? $"; did you mean '{near}'?" : ""));
    }

    [GeneratedRegex(@",(?![^\[]*\])")]
    private static partial Regex CommaOutsideBrackets();
}
