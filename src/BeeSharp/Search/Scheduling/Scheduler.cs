using System.Runtime.ExceptionServices;

namespace BeeSharp.Search;

/// <summary>
/// Deals out turns to the strategies, on one thread or many, in the order that the <see cref="Shares"/> say.
/// All is counted in work and not in time, so a run on one thread repeats.
/// </summary>
/// <param name="exchange">What they work on.</param>
/// <param name="pool">Their engines.</param>
/// <param name="portfolio">Who takes part; by default, the <see cref="Portfolio"/>.</param>
internal sealed class Scheduler(Exchange exchange, SessionPool pool, IEnumerable<Strategy>? portfolio = null)
{
    private readonly object gate = new();
    private readonly Random? shuffler = pool.Options.ShufflesTurns ? new(pool.Options.Seed) : null;
    private Shares shares = new([], pool.Options.Policy);
    private ExceptionDispatchInfo? error;
    private long deadline;
    private bool wasCutOff, isStranded;

    /// <summary>The work of all turns so far.</summary>
    public long Work { get; private set; }

    private bool ShouldStop => error is not null || exchange.IsOver || Work >= deadline;

    /// <summary>Goes on until the search is settled or stopped, no strategy could settle it, or about so much more work is done.</summary>
    public void Run(long work = long.MaxValue)
    {
        deadline = long.CreateSaturating((Int128)Work + work);
        if (shares.Accounts.Count == 0 && !exchange.IsSettled) Guarded(null, Open);
        int more = ShouldStop ? 0 : pool.Options.Workers - 1;
        Thread[] others = [.. Enumerable.Range(0, more).Select(_ => new Thread(TakeTurns) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        TakeTurns();
        foreach (Thread thread in others) thread.Join();

        error?.Throw();
        if (wasCutOff) pool.DiscardAll();
        if (!isStranded || exchange.IsSettled) return;
        if (shares.Accounts.Select(account => account.Strategy.Slot.Failure).OfType<LimitException>().FirstOrDefault() is { } failure)
            throw failure;
    }

    private void Open()
    {
        shares = new(portfolio ?? Portfolio.For(exchange, pool), pool.Options.Policy);
        exchange.ReportStart();
    }

    private void TakeTurns()
    {
        while (Choose() is var (account, length))
        {
            Turn turn = default;
            Guarded(account.Strategy.Slot, () => turn = account.Strategy.TakeTurn(length));
            if (account.Strategy.LastTurn is { } figures) pool.Log.Add(figures);
            Settle(account, turn with { Work = Math.Max(turn.Work, 1) });
        }
        if (pool.Options.Workers > 1) exchange.Stop();
    }

    private void Guarded(EngineSlot? slot, Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException) when (exchange.Cancellation.IsCancellationRequested)
        {
            wasCutOff = true;
        }
        catch (LimitException limit) when (slot is not null)
        {
            // What is too large for one engine may suit another.
            slot.Failure = limit;
        }
        catch (Exception problem)
        {
            lock (gate) error ??= ExceptionDispatchInfo.Capture(problem);
        }
    }

    /// <summary>Waits for a strategy whose engine is free; null if the search is over.</summary>
    private (Account Account, long Length)? Choose()
    {
        lock (gate)
        {
            for (; !ShouldStop; Monitor.Wait(gate))
            {
                List<Account> ready = shares.Ready();
                isStranded = !ready.Exists(account => account.Strategy.IsComplete)
                    && !shares.Accounts.Any(account => account.Strategy.Slot.IsBusy);
                if (isStranded) break;
                if (ready.Count == 0) continue;

                Account next = shuffler is null ? shares.Next(ready) : ready[shuffler.Next(ready.Count)];
                next.Strategy.Slot.IsBusy = true;
                return (next, Math.Min(shuffler?.NextInt64(1, 20 + Work / 20) ?? next.Strategy.LengthOfTurn, deadline - Work));
            }
            Monitor.PulseAll(gate);
            return null;
        }
    }

    private void Settle(Account worker, Turn turn)
    {
        lock (gate)
        {
            shares.Settle(worker, turn);
            worker.Strategy.Slot.IsBusy = false;
            Work += turn.Work;
            Monitor.PulseAll(gate);
        }
    }
}
