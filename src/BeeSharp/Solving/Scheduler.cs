using System.Runtime.ExceptionServices;
using BeeSharp.Solving.Strategies;

namespace BeeSharp.Solving;

/// <summary>
/// Deals out turns to the strategies, on one thread or many. All earn credit in proportion to their shares, and the one that will
/// soonest afford its turn goes next; so a formula that is dear to build waits while cheaper strategies work. A strategy's share grows
/// while it gains faster than the others. All is counted in work and not in time, so a run on one thread repeats.
/// </summary>
internal sealed class Scheduler(Search search)
{
    // Turns grow with the search, so that switching costs little and a long run still adapts.
    private const long ShortestTurn = 4000, LongestTurn = 600_000, TurnsPerDoubling = 24;

    // The most that gaining multiplies a share by, and how much of its merit a strategy keeps from one turn to the next.
    private const double MostBoost = 12, Memory = 0.6;

    // A share is halved once its strategy has gained nothing for this much longer than it took to make its last gain.
    private const double Patience = 10_000, LeastReward = 0.02;

    private readonly object gate = new();
    private readonly Random? shuffler = search.Options.ShufflesTurns ? new(search.Options.Seed) : null;
    private List<Entry> entries = [];
    private ExceptionDispatchInfo? error;
    private long deadline;
    private double usualRate;
    private bool wasCutOff, isStranded;

    /// <summary>The work of all turns so far.</summary>
    public long Work { get; private set; }

    private bool ShouldStop => error is not null || search.IsOver || Work >= deadline;

    /// <summary>Goes on until the search is settled or stopped, no strategy could settle it, or about so much more work is done.</summary>
    public void Run(long work = long.MaxValue)
    {
        deadline = long.CreateSaturating((Int128)Work + work);
        if (entries.Count == 0 && !search.IsSettled) Guarded(null, Open);
        int more = ShouldStop ? 0 : search.Options.Threads - 1;
        Thread[] others = [.. Enumerable.Range(0, more).Select(_ => new Thread(TakeTurns) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        TakeTurns();
        foreach (Thread thread in others) thread.Join();

        error?.Throw();
        if (wasCutOff) search.Workshop.DiscardAll();
        if (isStranded && !search.IsSettled && entries.Find(entry => entry.Strategy.Place.Failure is not null) is { } failed)
            throw failed.Strategy.Place.Failure!;
    }

    private void Open()
    {
        search.Workshop.Survey(search);
        entries = [.. Lineup.For(search).Select(strategy => new Entry(strategy))];
        search.Incumbent.Report(search.HasSolution ? SolvePhase.Optimizing : SolvePhase.Searching);
    }

    private void TakeTurns()
    {
        while (Choose() is var (entry, length))
        {
            Turn turn = default;
            Guarded(entry.Strategy.Place, () => turn = entry.Strategy.TakeTurn(length));
            Settle(entry, turn);
        }
        if (search.Options.Threads > 1) search.Stop();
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
    private (Entry Entry, long Length)? Choose()
    {
        lock (gate)
        {
            for (; !ShouldStop; Monitor.Wait(gate))
            {
                foreach (Entry entry in entries.Where(entry => !entry.Strategy.Place.IsBusy)) entry.Look();
                isStranded = !entries.Exists(entry => entry.Strategy.Place.IsBusy || (entry.Strategy.IsComplete && entry.Share > 0));
                if (isStranded) break;
                List<Entry> ready = entries.FindAll(entry => entry.Share > 0 && !entry.Strategy.Place.IsBusy);
                if (ready.Count == 0) continue;

                Entry next = shuffler is null ? ready.MinBy(entry => entry.Wait)! : ready[shuffler.Next(ready.Count)];
                next.Strategy.Place.IsBusy = true;
                return (next, Math.Min(shuffler?.NextInt64(1, 20 + Work / 20) ?? LengthOfTurn(next), deadline - Work));
            }
            Monitor.PulseAll(gate);
            return null;
        }
    }

    private long LengthOfTurn(Entry next)
    {
        double grown = Math.Clamp(Work / search.Options.Threads / TurnsPerDoubling, ShortestTurn, LongestTurn);
        double usual = grown + search.Outlook.CompileWork / 4;
        double others = entries.Where(entry => entry != next).Sum(entry => entry.Share);
        return (long)(usual * Math.Clamp(3 * next.Share / others, 0.5, 8));
    }

    private void Settle(Entry worker, Turn turn)
    {
        lock (gate)
        {
            long work = Math.Max(turn.Work, 1);
            if (!worker.Strategy.GoesFirst) Pay(worker, work);
            worker.Record(work, Reward(turn, work));
            worker.Strategy.Place.IsBusy = false;
            Work += work;
            Monitor.PulseAll(gate);
        }
    }

    private void Pay(Entry worker, long work)
    {
        double total = entries.Sum(entry => entry.Share);
        foreach (Entry entry in entries) entry.Credit += work * entry.Share / total;
        worker.Credit -= work;
    }

    // From 0 to 1. Gains shrink as a search goes on, so each is judged against the recent ones.
    private double Reward(Turn turn, long work)
    {
        double rate = turn.Gained / work;
        if (rate > 0) usualRate = usualRate == 0 ? rate : Math.Sqrt(usualRate * rate);
        return Math.Max(rate > 0 ? Math.Min(1, 1.5 * rate / (rate + usualRate)) : 0, Math.Min(1, 5 * turn.Closed));
    }

    private sealed class Entry(Strategy strategy)
    {
        private double setup, merit;

        // Its work up to its last gain, and since.
        private long fruitful, fruitless;

        public Strategy Strategy => strategy;

        public double Credit { get; set; }

        public double Share { get; private set; }

        /// <summary>How long until it has earned what its next turn needs.</summary>
        public double Wait => strategy.GoesFirst ? double.NegativeInfinity : (setup - Credit) / Share;

        public void Look()
        {
            double hope = Math.Max(strategy.Persistence, (Patience + fruitful) / (Patience + fruitful + fruitless));
            double before = Share;
            Share = strategy.Place.Failure is null ? strategy.Share * hope * (1 + (MostBoost - 1) * merit) : 0;

            // What it earned while it promised more is not left for it to spend.
            if (Credit > 0 && Share < before) Credit *= Share / before;
            setup = Share > 0 ? strategy.Setup : 0;
        }

        public void Record(long work, double reward)
        {
            merit = Memory * merit + (1 - Memory) * reward;
            (fruitful, fruitless) = reward > LeastReward ? (fruitful + fruitless + work, 0) : (fruitful, fruitless + work);
        }
    }
}
