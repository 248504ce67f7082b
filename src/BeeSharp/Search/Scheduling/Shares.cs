namespace BeeSharp.Search;

/// <summary>
/// Decides whose turn it is. An engine that has fallen behind its guaranteed part of the work goes first. Otherwise all strategies earn
/// credit in proportion to their shares, and the one that will soonest afford its turn goes next; so a formula that is dear to build
/// waits while cheaper strategies work.
/// </summary>
internal sealed class Shares(IEnumerable<Strategy> strategies, Policy policy)
{
    // What each engine is owed of its guaranteed part; negative once it has had more.
    private readonly double[] owed = new double[Enum.GetValues<EngineKind>().Length];
    private double usualRate;
    private long work;

    public IReadOnlyList<Account> Accounts { get; } = [.. strategies.Select(strategy => new Account(strategy, policy))];

    /// <summary>Those that have something to do, and a free engine to do it in.</summary>
    public List<Account> Ready()
    {
        List<Account> free = [.. Accounts.Where(account => !account.Strategy.Slot.IsBusy)];
        foreach (Account account in free) account.Refresh();
        return free.FindAll(account => account.Share > 0);
    }

    /// <summary>Of two that can afford their turns equally soon, the earlier goes first.</summary>
    public Account Next(List<Account> ready)
    {
        Account? overdue = ready.Where(account => owed[(int)account.Engine] > account.Price).MinBy(account => account.Wait);
        Account next = ready.MinBy(account => account.Wait)!;
        if (overdue is null || overdue == next) return next;
        overdue.IsOnGuarantee = true;
        return overdue;
    }

    public void Settle(Account worker, Turn turn)
    {
        Account[] waiting = [.. Accounts.Where(account => account.Share > 0)];
        foreach (EngineKind engine in waiting.Select(account => account.Engine).Distinct()) owed[(int)engine] += PartOf(engine) * turn.Work;
        owed[(int)worker.Engine] -= turn.Work;

        // A guaranteed turn leaves no debt to other engines, which would count against the strategy once it gains.
        Account[] payees = worker.IsOnGuarantee ? Array.FindAll(waiting, account => account.Engine == worker.Engine) : waiting;
        double total = payees.Sum(account => account.Share);
        foreach (Account account in payees) account.Credit += turn.Work * account.Share / total;
        worker.Credit -= turn.Work;
        work += turn.Work;
        worker.IsOnGuarantee = false;
        worker.Record(turn.Work, Reward(turn));
    }

    private double PartOf(EngineKind engine) => engine switch
    {
        EngineKind.Sat => policy.SatPart,
        EngineKind.Propagation => policy.PropagationPart,
        EngineKind.Relaxation => policy.RelaxationPart,
        EngineKind.Lookahead => policy.LookaheadPart,
        EngineKind.Incomplete => 0,
        _ => throw new ArgumentOutOfRangeException(nameof(engine)),
    };

    // From 0 to 1. Gains shrink as a search goes on, so each is judged against the recent ones.
    private double Reward(Turn turn)
    {
        double forProgress = turn.Progress * (policy.Horizon + policy.HorizonGrowth * work) / turn.Work, rate = turn.Gained / turn.Work;
        if (rate == 0) return Math.Min(1, forProgress);
        usualRate = usualRate == 0 ? rate : Math.Sqrt(usualRate * rate);
        return Math.Min(1, Math.Max(forProgress, 2 * policy.UsualReward * rate / (rate + usualRate)));
    }
}
