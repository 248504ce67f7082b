using System.Diagnostics;
using System.Text;
using BeeSharp.Cli;

namespace BeeSharp.Tests;

/// <summary>What a run of a program left behind.</summary>
public sealed record Ran(int Code, string Output, string Error)
{
    /// <summary>Each solution as its lines joined by blanks, in the order printed.</summary>
    public string[] Solutions => [.. Output.Split("----------\n")[..^1].Select(solution => solution.TrimEnd('\n').Replace('\n', ' '))];

    /// <summary>What follows the last solution.</summary>
    public string Status => Output.Split("----------\n")[^1].TrimEnd('\n');

    public Ran Succeeded()
    {
        Assert.True(Code == 0, $"exit code {Code}: {Error}");
        return this;
    }

    public void Failed(int code, string message)
    {
        Assert.Contains(message, Error);
        Assert.Equal(code, Code);
        Assert.DoesNotContain("internal error", Error);
        Assert.DoesNotContain("   at ", Error);
    }
}

/// <summary>A temporary folder, and ways to run <c>bee</c> on the files in it. The folder's name is awkward on purpose.</summary>
public abstract class Sandbox : IDisposable
{
    protected const string Complete = "==========", Unsatisfiable = "=====UNSATISFIABLE=====", Unknown = "=====UNKNOWN=====";

    /// <summary>Three solutions: (1,4), (2,3) and (3,2).</summary>
    protected const string Sum = "new_int(x,1,3)\nnew_int(y,1,4)\nint_plus(x,y,5)\n";

    protected static readonly string[] SumSolutions = ["x = 1 y = 4", "x = 2 y = 3", "x = 3 y = 2"];

    /// <summary>A guard against a hang, not a measure of speed.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>The program under test: BEE_COMMAND if that is set, else the build beside the tests.</summary>
    protected static string Executable { get; } = Path.GetFullPath(Environment.GetEnvironmentVariable("BEE_COMMAND")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "bee.exe" : "bee"));

    protected string Folder { get; } = Directory.CreateTempSubdirectory("bee 'a' $b ").FullName;

    protected string[] FileNames =>
        [.. Directory.GetFileSystemEntries(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Pigeons in one hole fewer, as clauses: no simplification sees through it, and from 14 pigeons no solver ends soon.
    /// Each shuns a few holes, so that there is no symmetry to break.
    /// </summary>
    protected static string Pigeons(int count, string unless = "false")
    {
        int[] pigeons = [.. Enumerable.Range(0, count)], holes = pigeons[..^1];
        return string.Concat(pigeons.Select(p => $"bool_array_or([{unless},{Seats(p, count)}])\n"))
            + string.Concat(from h in holes from p in pigeons from q in pigeons[..p] select $"bool_array_or([-p{p}h{h},-p{q}h{h}])\n");
    }

    /// <summary>The names of the Booleans that say where one of so many pigeons sits.</summary>
    protected static string Seats(int pigeon, int count) => string.Join(',',
        from hole in Enumerable.Range(0, count - 1)
        where hole != pigeon && hole != pigeon + 1 && hole != pigeon * pigeon % (count - 1)
        select $"p{pigeon}h{hole}");

    /// <summary>Runs the command line in this process, which is much quicker than starting one.</summary>
    protected static Ran Bee(params string[] arguments) => BeeWithInput("", arguments);

    protected static Ran BeeWithInput(string input, params string[] arguments)
    {
        using MemoryStream output = new(), error = new();
        ExitCode code = Program.Run(arguments, new(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error));
        return new((int)code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    protected static Ran Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        Await(process, process.WaitForExitAsync());
        return new(process.ExitCode, output.Result, error.Result);
    }

    protected static string? NextLine(Process process, StreamReader stream)
    {
        Task<string?> line = stream.ReadLineAsync();
        Await(process, line);
        return line.Result;
    }

    protected static void NeedUnix() => Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs Unix.");

    protected static void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20)) Assert.True(clock.Elapsed < Patience, "It never happened.");
    }

    protected string At(string name) => Path.Combine(Folder, name.Replace('/', Path.DirectorySeparatorChar));

    protected string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    protected string WriteScript(string name, string text)
    {
        NeedUnix();
        Write(name, "#!/bin/sh\n" + text + "\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(At(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return At(name);
    }

    protected Process Start(string program, params string[] arguments)
    {
        if (program != Executable) NeedUnix();
        return Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
    }

    protected Ran Run(string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        process.StandardInput.Close();
        return Finish(process);
    }

    /// <summary>Runs a shell script in the folder, where <c>bee</c> is the real program.</summary>
    protected Ran Shell(string script) => Run("bash", "-c", $"bee() {{ \"$0\" \"$@\"; }}; {script}", Executable);

    protected void Signal(Process process, string signal) => Shell($"kill -s {signal} {process.Id}").Succeeded();

    private static void Await(Process process, Task task)
    {
        if (task.Wait(Patience)) return;
        process.Kill(entireProcessTree: true);
        Assert.Fail("The program hangs.");
    }
}
