using System.Runtime.ExceptionServices;

namespace BeeSharp.Search;

/// <summary>
/// Deals out turns to the strategies, on one thread or many, in the order that the <see cref="Shares"/> say.
/// All is counted in work and not in time, so a run on one thread repeats.
/// </summary>
/// <param name="search">What they work on.</param>
/// <param name="portfolio">Who takes part; by default, the <see cref="Portfolio"/>.</param>
internal sealed class Scheduler(Exchange search, IEnumerable<Strategy>? portfolio = null)
{
    private readonly object gate = new();
    private readonly Random? shuffler = search.Options.ShufflesTurns ? new(search.Options.Seed) : null;
    private Shares shares = new([], search.Options.Policy);
    private ExceptionDispatchInfo? error;
    private long deadline;
    private bool wasCutOff, isStranded;

    /// <summary>The work of all turns so far.</summary>
    public long Work { get; private set; }

    private bool ShouldStop => error is not null || search.IsOver || Work >= deadline;

    /// <summary>Goes on until the search is settled or stopped, no strategy could settle it, or about so much more work is done.</summary>
    public void Run(long work = long.MaxValue)
    {
        deadline = long.CreateSaturating((Int128)Work + work);
        if (shares.Accounts.Count == 0 && !search.IsSettled) Guarded(null, Open);
        int more = ShouldStop ? 0 : search.Options.Workers - 1;
        Thread[] others = [.. Enumerable.Range(0, more).Select(_ => new Thread(TakeTurns) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        TakeTurns();
        foreach (Thread thread in others) thread.Join();

        error?.Throw();
        if (wasCutOff) search.Workshop.DiscardAll();
        if (!isStranded || search.IsSettled) return;
        if (shares.Accounts.Select(account => account.Strategy.Place.Failure).OfType<LimitException>().FirstOrDefault() is { } failure)
            throw failure;
    }

    private void Open()
    {
        _ = search.Estimate;
        shares = new(portfolio ?? Portfolio.For(search), search.Options.Policy);
        search.Incumbent.Report(search.HasSolution ? SolvePhase.Optimizing : SolvePhase.Searching);
    }

    private void TakeTurns()
    {
        while (Choose() is var (account, length))
        {
            Turn turn = default;
            Guarded(account.Strategy.Place, () => turn = account.Strategy.TakeTurn(length));
            Settle(account, turn with { Work = Math.Max(turn.Work, 1) });
        }
        if (search.Options.Workers > 1) search.Stop();
    }

    private void Guarded(Place? place, Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException) when (search.Cancellation.IsCancellationRequested)
        {
            wasCutOff = true;
        }
        catch (LimitException limit) when (place is not null)
        {
            // What is too large for one engine may suit another.
            place.Failure = limit;
        }
        catch (Exception problem)
        {
            lock (gate) error ??= ExceptionDispatchInfo.Capture(problem);
        }
    }

    /// <summary>Waits for a strategy whose place is free; null if the search is over.</summary>
    private (Account Account, long Length)? Choose()
    {
        lock (gate)
        {
            for (; !ShouldStop; Monitor.Wait(gate))
            {
                List<Account> ready = shares.Ready();
                isStranded = !ready.Exists(account => account.Strategy.IsComplete)
                    && !shares.Accounts.Any(account => account.Strategy.Place.IsBusy);
                if (isStranded) break;
                if (ready.Count == 0) continue;

                Account next = shuffler is null ? shares.Next(ready) : ready[shuffler.Next(ready.Count)];
                next.Strategy.Place.IsBusy = true;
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
            worker.Strategy.Place.IsBusy = false;
            Work += turn.Work;
            Monitor.PulseAll(gate);
        }
    }
}
