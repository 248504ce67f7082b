using System.CommandLine;
using BeeSharp.Cluster;

namespace BeeSharp.Cli;

internal static class SubmitCommand
{
    /// <summary>Has the worker that sees the answer cancel the tasks that still wait.</summary>
    public const string CancelFlag = "--cancel-waiting-shards";

    private const int DefaultShards = 100;

    public static Command Create(Terminal terminal)
    {
        var (folder, flags) = (JobCommands.Folder(), new SolveFlags());
        Option<long?> shards = Arguments.Number(
            "--shards", $"The size of the array; {DefaultShards} by default, and at most one for each case or what Slurm allows.", 1);
        Option<long?> atOnce = Arguments.Number("--at-once", "Let at most N shards run at the same time.", 1);
        var rest = new Argument<string[]>("SBATCH-OPTIONS") { Description = "Passed to sbatch. Put -- before them." };
        Command command = new Command("submit", "Run a job as a Slurm job array. Solver options go to each worker.") { folder, rest }
            .With([shards, atOnce, .. flags.All]);
        command.Runs(parsed => Supervisor.RunWhole(terminal, cancellation =>
        {
            var (job, options) = (Job.Open(parsed.GetRequiredValue(folder), cancellation), flags.Read(parsed));
            options.NamedBackend?.Create(new()).Dispose();
            if (job.Cases.Count == 0)
            {
                terminal.Print("The job has no cases to run; 'bee collect' prints its answer.\n");
                return ExitCode.Success;
            }

            int wanted = (int)Math.Min(parsed.GetValue(shards) ?? DefaultShards, job.Cases.Count);
            int size = Math.Min(wanted, Slurm.MostTasks());
            string whole = Path.GetFullPath(job.Folder);
            string[] worker = [.. MiniZincInstaller.ThisProgram(), "work", whole, CancelFlag, .. flags.Words(parsed)];
            string[] own = parsed.GetValue(rest) ?? [];

            // For all cores, the user's own options say how many Slurm is to give.
            string[] cores = options.Threads == SolveOptions.AllCores ? [] : [$"--cpus-per-task={options.Threads}"];
            terminal.Print(Slurm.Submit(job, size, parsed.GetValue(atOnce), worker, [.. cores, .. own]));
            if (size < wanted) terminal.Note($"Slurm allows {size} tasks in an array, so all cases are dealt to {size} shards");
            if (own.Any(Slurm.IsArrayOption))
                Errors.Warn(terminal, $"your --array replaces 1-{size}, and the shards that it leaves out do not run");
            return ExitCode.Success;
        }));
        return command;
    }
}
