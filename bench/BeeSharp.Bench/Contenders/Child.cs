using System.ComponentModel;
using System.Diagnostics;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>A program that has run, timed from its start to its exit.</summary>
internal sealed record Child(int ExitCode, string Output, string Error, double Seconds, bool WasKilled)
{
    public string Complaint => $"exit {ExitCode}: {Error.Trim()}";

    public static Child Run(double killAfter, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        var clock = Stopwatch.StartNew();
        using Process process = Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        bool killed = !process.WaitForExit(TimeSpan.FromSeconds(killAfter));
        if (killed) process.Kill(entireProcessTree: true);
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        return new(process.ExitCode, output.Result, error.Result, seconds, killed);
    }

    /// <summary>Runs a step that is not itself on trial, and must succeed.</summary>
    public static Child Require(params string[] command) =>
        Run(600, command) is var child && child.ExitCode == 0 ? child
            : throw new ExampleException($"{command[0]} failed with {child.Complaint}");

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            throw new ExampleException($"cannot run {start.FileName}: {new Win32Exception(problem.NativeErrorCode).Message}");
        }
    }
}
