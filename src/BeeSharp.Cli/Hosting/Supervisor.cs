using System.Runtime.ExceptionServices;

namespace BeeSharp.Cli;

/// <summary>
/// Runs work on a thread of its own, so that a time limit or a signal is obeyed at once whatever the work is doing:
/// waiting for input, compiling, or deep inside a SAT solver.
/// </summary>
internal static class Supervisor
{
    private const int StackSize = 256 << 20;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    /// <summary>How long cancelled work gets to hand in its own result and remove its temporary files.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(50);

    /// <summary>
    /// Returns whether the work ran to its end, and rethrows what it threw. Work that is too slow to stop is left behind.
    /// </summary>
    /// <param name="terminal">Supplies the interrupt and the clock.</param>
    /// <param name="timeLimit">Counted from the start of the program.</param>
    /// <param name="work">Its token is cancelled by the time limit and by the interrupt.</param>
    /// <param name="onTick">Called a few times a second while the work runs.</param>
    public static bool Run(Terminal terminal, TimeSpan? timeLimit, Action<CancellationToken> work, Action? onTick = null)
    {
        // Neither is disposed: a worker that is left behind still uses both.
        var stop = new CancellationTokenSource();
        var wake = new ManualResetEventSlim(false, spinCount: 0);
        ExceptionDispatchInfo? failure = null;
        bool ended = false;

        using CancellationTokenRegistration onInterrupt = terminal.Interrupt.Register(wake.Set);
        new Thread(Work, StackSize) { IsBackground = true, Name = "worker" }.Start();
        while (TimeLeft() is var left && left > TimeSpan.Zero && !wake.Wait(left < Tick ? left : Tick)) onTick?.Invoke();

        onInterrupt.Dispose();
        wake.Reset();
        if (!Volatile.Read(ref ended))
        {
            stop.Cancel();
            if (!wake.Wait(Grace)) return false;
        }
        if (failure?.SourceException is OperationCanceledException && stop.IsCancellationRequested) return false;
        failure?.Throw();
        return true;

        TimeSpan TimeLeft() => timeLimit is { } limit ? limit - terminal.Elapsed : TimeSpan.MaxValue;

        void Work()
        {
            try
            {
                work(stop.Token);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
            Volatile.Write(ref ended, true);
            wake.Set();
        }
    }

    /// <summary>Runs work that has no partial result to offer, and returns its exit code.</summary>
    public static ExitCode RunWhole(Terminal terminal, Func<CancellationToken, ExitCode> work)
    {
        ExitCode code = default;
        return Run(terminal, null, cancellation => code = work(cancellation)) ? code : ExitCode.Interrupted;
    }
}
