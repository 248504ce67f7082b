using BeeSharp.Engines.Sat;

namespace BeeSharp.Search;

/// <summary>
/// One enumeration. The portfolio finds the first solutions, and each gets a blocking clause, which suits solutions that are few and hard.
/// Once they come cheaply, a <see cref="Backtracker"/> takes over. Either <see cref="Solutions"/> or <see cref="Count"/> is called, once.
/// </summary>
internal sealed class EnumerationRun : IDisposable
{
    private readonly SolveOptions options;
    private readonly Deadline clock;
    private readonly SessionPool pool;
    private readonly Exchange exchange;
    private readonly Scheduler scheduler;
    private Backtracker? backtracker;
    private Statistics? ofPortfolio;
    private string? solverName;

    public EnumerationRun(Model model, IVariable[] over, SolveOptions options, CancellationToken cancellation)
    {
        (this.options, pool) = (options, new(model, options with { Threads = 1, OnSolution = null }));
        clock = options.StartClock(cancellation);
        var incumbent = new Incumbent([], pool.Options);
        exchange = new(new(model, pool.Options) { Projection = over, IsEnumeration = true }, incumbent, pool.Checker, clock.Token);
        scheduler = new(exchange, pool);
        incumbent.Report(SolvePhase.Compiling);
    }

    public CancellationToken Cancellation => clock.Token;

    public bool IsComplete { get; private set; }

    public string SolverName => solverName ?? pool.SolverName;

    public Statistics Statistics => ofPortfolio is { } sizes
        ? new(sizes.Variables, sizes.Clauses, sizes.Phases, sizes.Rules) { Strategies = pool.Log.Summary() }
        : pool.Statistics;

    // A solver that the user has named does all the solving.
    private bool MayBacktrack => options.UsesClauses && (options.NamedBackend ?? SatBackend.Managed) == SatBackend.Managed
        && pool.Sat[0].Failure is null;

    public IEnumerable<Solution> Solutions()
    {
        foreach (Solution solution in ByBlocking()) yield return solution;
        if (backtracker is null) yield break;
        using IEnumerator<Solution> rest = backtracker.Solutions(Cancellation).GetEnumerator();
        bool hasNext = false;
        while (UnlessStopped(() => hasNext = rest.MoveNext()))
        {
            IsComplete = !hasNext;
            if (IsComplete) break;
            yield return rest.Current;
        }
    }

    public long Count()
    {
        long first = ByBlocking().LongCount();
        if (backtracker is null) return first;
        IsComplete = UnlessStopped(() => backtracker.Count(Cancellation));
        return first + backtracker.Counted;
    }

    public void Dispose()
    {
        exchange.Dispose();
        pool.Dispose();
        clock.Dispose();
    }

    private IEnumerable<Solution> ByBlocking()
    {
        Policy policy = options.Policy;
        var recent = new Queue<long>();
        for (scheduler.Run(); exchange.HasSolution; scheduler.Run())
        {
            yield return exchange.TakeSolution();
            recent.Enqueue(scheduler.Work);
            if (recent.Count <= policy.BlockedSolutions) continue;
            bool areCheap = scheduler.Work - recent.Dequeue() <= policy.CheapSolution * policy.BlockedSolutions;
            if ((areCheap || exchange.Excluded.Count >= policy.MostBlocked) && MayBacktrack && HandOver()) yield break;
        }
        IsComplete = exchange.IsExhausted;
    }

    /// <summary>False if the portfolio is to go on: the formula costs more than all the work so far, or does not fit.</summary>
    private bool HandOver()
    {
        if (pool.Sat[0].SetupFor(exchange.Query) > scheduler.Work + options.Policy.HeadStart) return false;
        try
        {
            var fresh = new Backtracker(pool.Model, options, pool.Log);
            if (!UnlessStopped(() => fresh.Compile(exchange.Query.Projection, exchange.Excluded, Cancellation))) return true;
            (backtracker, ofPortfolio, solverName) = (fresh, pool.Statistics, ManagedSolver.OwnName);
            pool.DiscardAll();
            return true;
        }
        catch (LimitException limit)
        {
            pool.Sat[0].Failure = limit;
            return false;
        }
    }

    private bool UnlessStopped(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
