using BeeSharp.Core;

namespace BeeSharp;

/// <summary>
/// Minimises one cost on one incremental solver, from a first solution. It takes turns between asking for a better solution,
/// with a step that doubles while it succeeds, and raising the lower bound from cores. Turns are measured in conflicts, so runs repeat.
/// </summary>
internal sealed class Optimizer(Search search, int index, CostFunction cost, bool mayCommit)
{
    private const long FirstTurn = 1000;

    private readonly Session session = search.Session;
    private readonly Incumbent incumbent = search.Incumbent;

    // Implies that the cost beats the best solution. Without it, the session could not look for other solutions later.
    private Literal improves = Literal.True;
    private List<Literal> assumptions = [];
    private long step = 1;

    private long Best => incumbent.Cost(index);

    private long Bound => incumbent.Bound(index);

    private bool IsSettled => Bound >= Best;

    /// <summary>Returns whether the best solution is proved optimal.</summary>
    public bool Run()
    {
        if (!mayCommit) improves = session.Store.NewLiteral();
        assumptions = [.. search.Assumptions, improves];
        incumbent.Prove(index, cost.Min);
        CoreBound? cores = session.IsFullyIncremental && cost.Sum.Terms.Length > 1 ? new(search, index, cost, assumptions) : null;

        Neighbourhoods? near = null;
        for (double conflicts = FirstTurn; !IsSettled && !session.Cancellation.IsCancellationRequested; conflicts *= 1.5)
        {
            if (Tune.Cores > 0) cores?.Raise((long)(conflicts * Tune.Cores));
            Log("cores");
            Improve(session.IsFullyIncremental ? (long)conflicts : -1);
            Log("improve");
            if (session.IsFullyIncremental && !IsSettled) Explore(near ??= new(session, search.Seed), (long)(conflicts * Tune.Near));
            Log("near");
        }
        if (!mayCommit && session.Flush(improves)) session.AddClause([!improves]);
        return IsSettled;
    }

    // Goes on until a step of one runs out of conflicts.
    private void Improve(long conflicts)
    {
        while (!IsSettled && !session.Cancellation.IsCancellationRequested)
        {
            long ceiling = Best - 1, target = Math.Max(ceiling - (step - 1), ceiling - (ceiling - Bound) / 2);
            SatStatus status = session.Search([.. assumptions, Prepare(target, ceiling)], conflicts);
            if (status == SatStatus.Satisfiable) search.Record();
            if (status == SatStatus.Unsatisfiable) incumbent.Prove(index, target + 1);
            if (status == SatStatus.Unknown && target == ceiling) return;
            step = status == SatStatus.Satisfiable ? Math.Min(2 * step, Domain.Limit) : Math.Max(1, step / 4);
        }
    }

    private readonly System.Diagnostics.Stopwatch watch = System.Diagnostics.Stopwatch.StartNew();
    private void Log(string what) { if (Tune.Log > 0) Console.Error.WriteLine($"{watch.Elapsed.TotalSeconds:0.00} {what} {Bound}..{Best} clauses {session.Compilation.Statistics.Clauses}"); }

    // Goes on while it finds better solutions, and for so many conflicts after the last.
    private void Explore(Neighbourhoods near, long conflicts)
    {
        bool isPrepared = false;
        for (long left = conflicts; left > 0 && !IsSettled && !session.Cancellation.IsCancellationRequested;)
        {
            if (!isPrepared) Prepare(Best - 1, Best - 1);
            var (found, spent) = near.Try(incumbent.Best!, assumptions);
            if (found) search.Record();
            (left, isPrepared) = (found ? conflicts : left - spent, !found);
        }
    }

    /// <summary>Has the solver exclude all costs above the ceiling, and returns the literal that asks for the target.</summary>
    private Literal Prepare(long target, long ceiling)
    {
        Literal reaches = Literal.False;
        session.Compilation.Attempt(() =>
        {
            session.Store.Post(Conjunction.Clause(!improves, cost.AtMost(ceiling, improves, ceiling)));
            reaches = target == ceiling ? Literal.True : cost.AtMost(target, improves, ceiling);
        });
        if (session.Flush([.. assumptions, reaches])) search.StartFromBest();
        return reaches;
    }
}
