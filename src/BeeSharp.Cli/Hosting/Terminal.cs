using System.Diagnostics;
using System.Text;

namespace BeeSharp.Cli;

/// <summary>
/// The standard streams, the clock and the interrupt of one run. Text is written in whole pieces, by one thread at a time.
/// </summary>
internal sealed class Terminal(Func<Stream> openInput, Stream output, Stream error)
{
    private const string EraseLine = "\r\e[K";

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private bool showsProgress, isClosed;

    /// <summary>Cancelled when a signal asks the program to stop.</summary>
    public CancellationToken Interrupt { get; init; }

    /// <summary>The number of columns if a person is watching standard error, else 0.</summary>
    public Func<int> Width { get; init; } = () => 0;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>Standard output, for what is too large to be one piece.</summary>
    public Stream Output => output;

    public static Terminal OfProcess(CancellationToken interrupt) =>
        new(() => Standard(0, Console.OpenStandardInput), Standard(1, Console.OpenStandardOutput), Standard(2, Console.OpenStandardError))
        {
            Interrupt = interrupt,
            Width = ConsoleWidth,
        };

    public Stream OpenInput() => openInput();

    /// <summary>Writes to standard output at once. The text brings its own line ends.</summary>
    public void Print(string text)
    {
        lock (gate)
        {
            if (isClosed) return;
            WriteError("");
            output.Write(Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>Writes a line to standard error.</summary>
    public void Note(string line) => WriteError(line + "\n");

    /// <summary>Shows a line on standard error that the next output replaces.</summary>
    public void ShowProgress(string line)
    {
        int width = Width() - 1;
        lock (gate)
        {
            WriteError(line.Length > width ? line[..Math.Max(width, 0)] : line);
            showsProgress = true;
        }
    }

    /// <summary>
    /// Lets the piece that is being written finish, and drops all later ones: an abandoned worker may still produce some.
    /// </summary>
    public void Close()
    {
        lock (gate)
        {
            WriteError("");
            isClosed = true;
        }
    }

    private static Stream Standard(int descriptor, Func<Stream> openConsole) =>
        OperatingSystem.IsWindows() ? openConsole() : new DescriptorStream(descriptor);

    private static int ConsoleWidth() =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? 0
        : int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) && columns > 0 ? columns
        : 80;

    private void WriteError(string text)
    {
        lock (gate)
        {
            if (showsProgress) (text, showsProgress) = (EraseLine + text, false);
            if (isClosed || text.Length == 0) return;
            try
            {
                error.Write(Encoding.UTF8.GetBytes(text));
            }
            catch (IOException)
            {
                // There is nowhere left to complain, and the answer can still go to standard output.
            }
        }
    }
}
