using System.Diagnostics;

namespace BeeSharp.Compiler;

/// <summary>Adds up the time of each phase.</summary>
internal sealed class PhaseClock
{
    // Nothing is removed, so the order is that of adding.
    private readonly Dictionary<string, TimeSpan> totals = [];
    private string? running;
    private long since;

    public IReadOnlyList<(string, TimeSpan)> Phases => [.. totals.Select(phase => (phase.Key, phase.Value))];

    public void Start(string phase)
    {
        Stop();
        (running, since) = (phase, Stopwatch.GetTimestamp());
    }

    public void Stop()
    {
        if (running is not null) totals[running] = totals.GetValueOrDefault(running) + Stopwatch.GetElapsedTime(since);
        running = null;
    }
}
