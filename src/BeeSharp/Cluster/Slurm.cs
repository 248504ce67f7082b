using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using BeeSharp.Formats;

namespace BeeSharp.Cluster;

/// <summary>Runs the shards of a job as a Slurm job array. Paths and options travel as arguments, never as text for a shell.</summary>
internal static partial class Slurm
{
    private const int UsualMostTasks = 1000;

    private static ReadOnlySpan<byte> Script => """
        #!/bin/sh
        # One task of the job array that 'bee submit' starts. Arguments: the number of shards, then the worker's command.
        shards=$1
        shift
        exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"

        """u8;

    /// <summary>The highest index that the cluster allows in an array.</summary>
    public static int MostTasks()
    {
        string configuration;
        try
        {
            configuration = Run("scontrol", ["show", "config"]);
        }
        catch (BeeException)
        {
            return UsualMostTasks;
        }
        int Limit(Regex setting, int otherwise) =>
            int.TryParse(setting.Match(configuration).Groups[1].Value, CultureInfo.InvariantCulture, out int value) ? value : otherwise;
        return Math.Max(Math.Min(Limit(ArraySize(), UsualMostTasks + 1) - 1, Limit(ArrayTasks(), int.MaxValue)), 1);
    }

    /// <summary>Whether sbatch would take the option for its own --array, which it also knows by a prefix.</summary>
    public static bool IsArrayOption(string option) =>
        option.StartsWith("-a", StringComparison.Ordinal) || option.Split('=')[0] is "--ar" or "--arr" or "--arra" or "--array";

    /// <summary>Returns what sbatch prints. The user's options come after ours, and so override them.</summary>
    public static string Submit(Job job, int shards, long? mostAtOnce, IEnumerable<string> worker, IEnumerable<string> sbatchOptions)
    {
        string folder = Path.GetFullPath(job.Folder), script = Path.Combine(folder, "slurm.sh"), logs = Path.Combine(folder, "logs");
        Directory.CreateDirectory(logs);
        OutputFile.WriteWhole(script, stream => stream.Write(Script));

        // Slurm expands % in this name, unless the name has a backslash; then all tasks share one log.
        string log = logs.Contains('\\') ? logs.Replace("\\", "\\\\") + "/all.log" : logs.Replace("%", "%%") + "/%A_%a.log";
        string array = $"--array=1-{shards}" + (mostAtOnce < shards ? $"%{mostAtOnce}" : "");
        string[] ours = ["--job-name=bee", array, $"--output={log}", "--open-mode=append"];
        return Run("sbatch", [.. ours, .. sbatchOptions, script, $"{shards}", .. worker]);
    }

    /// <summary>
    /// Cancels the tasks of this process's array that have not started. Those that run see the answer and stop by themselves.
    /// </summary>
    public static void CancelWaitingShards()
    {
        if (Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { Length: > 0 } array) Run("scancel", ["--state=PENDING", array]);
    }

    private static string Run(string program, IEnumerable<string> arguments)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new BeeException($"{program} failed with exit code {process.ExitCode}");
        }
        catch (Win32Exception error)
        {
            throw new BeeException($"cannot run {program}; is Slurm installed on this machine?", error);
        }
    }

    [GeneratedRegex(@"(?m)^MaxArraySize\s*=\s*([0-9]+)")]
    private static partial Regex ArraySize();

    [GeneratedRegex("max_array_tasks=([0-9]+)")]
    private static partial Regex ArrayTasks();
}
