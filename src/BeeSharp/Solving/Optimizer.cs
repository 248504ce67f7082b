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

        for (double conflicts = FirstTurn; !IsSettled && !session.Cancellation.IsCancellationRequested; conflicts *= 1.5)
        {
            cores?.Raise((long)conflicts);
            Improve(session.IsFullyIncremental ? (long)conflicts : -1);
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
            SatStatus status = Ask(target, ceiling, conflicts);
            if (status == SatStatus.Satisfiable) search.Record();
            if (status == SatStatus.Unsatisfiable) incumbent.Prove(index, target + 1);
            if (status == SatStatus.Unknown && target == ceiling) return;
            step = status == SatStatus.Satisfiable ? Math.Min(2 * step, Domain.Limit) : Math.Max(1, step / 4);
        }
    }

    private SatStatus Ask(long target, long ceiling, long conflicts)
    {
        Literal reaches = Literal.False;
        session.Compilation.Attempt(() =>
        {
            session.Store.Post(Conjunction.Clause(!improves, cost.AtMost(ceiling, improves, ceiling)));
            reaches = target == ceiling ? Literal.True : cost.AtMost(target, improves, ceiling);
        });
        if (session.Flush([.. assumptions, reaches])) search.StartFromBest();
        return session.Search([.. assumptions, reaches], conflicts);
    }
}
