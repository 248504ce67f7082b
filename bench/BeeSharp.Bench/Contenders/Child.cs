using System.ComponentModel;
using System.Diagnostics;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>A program that has run, timed from its start to its exit, and to each line that it printed.</summary>
internal sealed record Child(int ExitCode, List<(double Seconds, string Text)> Lines, string Error, double Seconds, bool WasKilled)
{
    private const int KilledStatus = 128 + 9;

    public string Output => string.Concat(Lines.Select(line => line.Text + "\n"));

    /// <summary>The peak of resident memory, if it was measured.</summary>
    public int? Megabytes { get; private init; }

    public string Complaint => $"exit {ExitCode}: {Error.Trim()}";

    public static Child Run(double killAfter, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        var clock = Stopwatch.StartNew();
        using Process process = Start(start);
        var output = Task.Factory.StartNew(() => Stamp(process.StandardOutput, clock), TaskCreationOptions.LongRunning);
        Task<string> error = process.StandardError.ReadToEndAsync();
        bool killed = !process.WaitForExit(TimeSpan.FromSeconds(killAfter));
        if (killed) process.Kill(entireProcessTree: true);
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        return new(process.ExitCode, output.Result, error.Result, seconds, killed);
    }

    /// <summary>Runs under GNU time. The kill comes from below it, so that a program that overruns has its memory measured too.</summary>
    public static Child Measure(double killAfter, params string[] command)
    {
        Child child = Run(killAfter + 60,
            ["time", "--quiet", "--format", "\n%M", "timeout", "--foreground", "--signal", "KILL", $"{killAfter}", .. command]);
        string error = child.Error.TrimEnd();
        int lastLine = error.LastIndexOf('\n') + 1;
        return !long.TryParse(error.AsSpan(lastLine), out long kilobytes) ? child : child with
        {
            Error = error[..lastLine],
            Megabytes = (int)(kilobytes / 1024),
            WasKilled = child.ExitCode == KilledStatus && child.Seconds >= killAfter,
        };
    }

    /// <summary>Runs a step that is not itself on trial, and must succeed.</summary>
    public static Child Require(params string[] command) =>
        Run(600, command) is var child && child.ExitCode == 0 ? child
            : throw new ExampleException($"{command[0]} failed with {child.Complaint}");

    private static List<(double, string)> Stamp(StreamReader output, Stopwatch clock)
    {
        List<(double, string)> lines = [];
        while (output.ReadLine() is { } line) lines.Add((clock.Elapsed.TotalSeconds, line));
        return lines;
    }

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
