using System.ComponentModel;
using System.Diagnostics;

namespace BeeSharp.Engines.Sat;

/// <summary>
/// A program that cannot outlive this process. On Unix a watchdog waits on a pipe from us, which the system closes however
/// we end, and then kills the program's process group. The group also keeps the terminal's Ctrl-C from reaching the program.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    // A fixed text that is sent the program's process id. Should we die between starting the program and
    // sending that, it finds the program by the mark, $1, in its environment.
    private const string WatchdogScript = """
        read -r ids || ids=$(sleep 0.1; grep -lzx "BEESHARP_RUN=$1" /proc/[0-9]*/environ 2>/dev/null | cut -d / -f 3)
        read -r _
        for id in $ids; do kill -s KILL -- "-$id" || kill -s KILL -- "$id" "-$id"; done
        """;

    private const int LongestComplaint = 300;

    private static readonly string? NewSession = OperatingSystem.IsWindows() ? null : Locate("setsid");

    private readonly Process process;
    private readonly Process? watchdog;
    private readonly Thread errorReader;
    private volatile string complaint = "";
    private int isKilled;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public ChildProcess(string program, IEnumerable<string> arguments)
    {
        string mark = Guid.NewGuid().ToString("N");
        watchdog = OperatingSystem.IsWindows() ? null : Start(["/bin/sh", "-c", WatchdogScript, "watchdog", mark]);
        try
        {
            process = Start([program, .. arguments], mark);
        }
        catch
        {
            watchdog?.StandardInput.Close();
            watchdog?.Dispose();
            throw;
        }
        watchdog?.StandardInput.WriteLine(process.Id);
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        process.StandardInput.Close();

        // What the program leaves running would hold its output open.
        process.Exited += OnExit;
        process.EnableRaisingEvents = true;
        errorReader = new(ReadErrors) { IsBackground = true };
        errorReader.Start();
    }

    public StreamReader Output => process.StandardOutput;

    /// <summary>The last line that the program wrote to standard error.</summary>
    public string Complaint => complaint;

    /// <summary>The full path of an executable that is given by path or found on the PATH, or null.</summary>
    public static string? Locate(string program)
    {
        string[] folders = Path.GetFileName(program) != program
            ? [""]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string[] names = OperatingSystem.IsWindows() ? [program, program + ".exe"] : [program];
        string? found = folders.SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(IsExecutable);
        return found is null ? null : Path.GetFullPath(found);
    }

    /// <summary>The exit code; 128 + n for death by signal n.</summary>
    public int WaitForExit()
    {
        process.WaitForExit();
        Kill();
        errorReader.Join(TimeSpan.FromSeconds(1));
        return process.ExitCode;
    }

    /// <summary>Ends the program and all that it started. Safe on any thread.</summary>
    public void Kill()
    {
        if (Interlocked.Exchange(ref isKilled, 1) != 0) return;
        if (NewSession is null) process.Kill(entireProcessTree: true);
        watchdog?.StandardInput.Close();
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        Kill();
        watchdog?.WaitForExit();
        process.Kill();
        WaitForExit();
        foreach (Process? finished in (Process?[])[process, watchdog])
        {
            finished?.StandardOutput.Dispose();
            finished?.StandardError.Dispose();
            finished?.Dispose();
        }
    }

    private static bool IsExecutable(string file)
    {
        const UnixFileMode ByAnyone = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return File.Exists(file) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(file) & ByAnyone) != 0);
    }

    private static Process Start(string[] command, string? mark = null)
    {
        ProcessStartInfo start = NewSession is null ? new(command[0], command[1..]) : new(NewSession, command);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["BEESHARP_RUN"] = mark;
        return Process.Start(start)!;
    }

    private void OnExit(object? sender, EventArgs arguments) => Kill();

    private void ReadErrors()
    {
        StreamReader errors = process.StandardError;
        char[] line = new char[LongestComplaint];
        try
        {
            for (int length = 0, letter = 0; letter != -1;)
            {
                letter = errors.Read();
                if (letter is -1 or '\n')
                {
                    if (line.AsSpan(0, length).Trim() is { IsEmpty: false } said) complaint = said.ToString();
                    length = 0;
                }
                else if (length < line.Length) line[length++] = char.IsControl((char)letter) ? ' ' : (char)letter;
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // A process that left the group kept the pipe open past our end of it.
        }
    }
}
