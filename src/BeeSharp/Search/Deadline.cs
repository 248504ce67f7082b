namespace BeeSharp.Search;

/// <summary>
/// A token that is cancelled by the caller or after a time. .NET's own timers need a free pool thread, and solvers that run on the pool
/// leave none. So one thread of ours watches all deadlines, for as long as there are any.
/// </summary>
internal sealed class Deadline(CancellationToken cancellation) : IDisposable
{
    private const int IdleMilliseconds = 1000;

    // When each is due, by Environment.TickCount64. It is also the lock for all.
    private static readonly Dictionary<Deadline, long> Pending = [];
    private static long? nextLook;

    private readonly CancellationTokenSource source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    public CancellationToken Token => source.Token;

    public void Expire() => source.Cancel();

    /// <summary>Replaces any earlier time. Null and <see cref="Timeout.InfiniteTimeSpan"/> set none.</summary>
    public void ExpireAfter(TimeSpan? time)
    {
        if (time == TimeSpan.Zero) Expire();
        if (time is not { Ticks: > 0, TotalMilliseconds: var milliseconds }) return;
        long due = Environment.TickCount64 + (long)Math.Ceiling(milliseconds);
        lock (Pending)
        {
            Pending[this] = due;
            if (nextLook is null) new Thread(Watch) { IsBackground = true, Name = "BeeSharp deadlines" }.UnsafeStart();
            if (due < nextLook) Monitor.Pulse(Pending);
            nextLook = Math.Min(nextLook ?? due, due);
        }
    }

    public void Dispose()
    {
        lock (Pending) Pending.Remove(this);
        source.Dispose();
    }

    // It cancels under the lock, so that no source is disposed meanwhile. The tokens' callbacks are all ours, and brief.
    private static void Watch()
    {
        lock (Pending)
        {
            do
            {
                long now = Environment.TickCount64;
                foreach (Deadline passed in Pending.Where(pair => pair.Value <= now).Select(pair => pair.Key).ToList())
                {
                    Pending.Remove(passed);
                    passed.Expire();
                }
                nextLook = Pending.Values.Append(now + IdleMilliseconds).Min();
                Monitor.Wait(Pending, (int)(nextLook - now));
            }
            while (Pending.Count > 0);
            nextLook = null;
        }
    }
}
