using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BeeSharp.Cli;

/// <summary>Turns the signals that ask a program to stop into a cancellation.</summary>
internal sealed class Signals : IDisposable
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>One request often arrives twice, sent to the process and to its group. A later repeat means "end now".</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource source = new();
    private readonly List<PosixSignalRegistration> registrations = [];
    private long firstArrival;

    public Signals()
    {
        foreach (PosixSignal signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
            registrations.Add(PosixSignalRegistration.Create(signal, Receive));

        // With this ignored, a write past the limit on file sizes fails like one to a full disk.
        if (!OperatingSystem.IsWindows()) registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
    }

    public CancellationToken Token => source.Token;

    // The source stays undisposed, as a handler may still be running.
    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void Receive(PosixSignalContext context)
    {
        long first = Interlocked.CompareExchange(ref firstArrival, Stopwatch.GetTimestamp(), 0);
        context.Cancel = first == 0 || Stopwatch.GetElapsedTime(first) < Echo;
        source.Cancel();
    }
}
