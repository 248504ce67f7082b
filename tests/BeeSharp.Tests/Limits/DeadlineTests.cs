using BeeSharp.Search;

namespace BeeSharp.Tests.Limits;

[Trait("SatSolver", "Any")]
public class DeadlineTests
{
    // A guard against a hang, not a measure of speed.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1), Soon = TimeSpan.FromMilliseconds(20), Never = TimeSpan.MaxValue;

    [Fact]
    public void It_needs_no_thread_of_the_pool()
    {
        using var deadline = new Deadline(default);
        using var hasExpired = new ManualResetEventSlim();
        bool? wasOnPool = null;
        deadline.Token.Register(() =>
        {
            wasOnPool = Thread.CurrentThread.IsThreadPoolThread;
            hasExpired.Set();
        });
        deadline.ExpireAfter(Soon);
        Assert.True(hasExpired.Wait(Patience, TestContext.Current.CancellationToken));
        Assert.False(wasOnPool);
    }

    [Fact]
    public void Each_keeps_its_own_latest_time()
    {
        using Deadline far = new(default), near = new(default), postponed = new(default), endless = new(default);
        far.ExpireAfter(Never);
        postponed.ExpireAfter(Patience);
        postponed.ExpireAfter(Never);
        endless.ExpireAfter(Timeout.InfiniteTimeSpan);
        using (var disposed = new Deadline(default)) disposed.ExpireAfter(Soon / 2);
        near.ExpireAfter(Never);
        near.ExpireAfter(Soon);
        Assert.True(near.Token.WaitHandle.WaitOne(Patience));
        Assert.DoesNotContain([far, postponed, endless], deadline => deadline.Token.IsCancellationRequested);
    }
}
