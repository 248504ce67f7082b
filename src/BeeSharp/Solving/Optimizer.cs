using BeeSharp.Core;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving;

/// <summary>
/// Minimises one cost on one incremental solver, from a first solution. Three tactics take turns: raising the lower bound from cores,
/// asking for a better solution with a step that doubles while it succeeds, and searching near the best solution.
/// Turns grow, a tactic that gains nothing gets a shorter one, and all is measured in conflicts so that runs repeat.
/// </summary>
internal sealed class Optimizer(Search search, int index, CostFunction cost, bool mayCommit)
{
    private const double FirstTurn = 1500, Growth = 1.3, LeastShare = 1.0 / 8, MostShare = 2, FastClosing = 0.9;

    private readonly Session session = search.Session;
    private readonly Incumbent incumbent = search.Incumbent;

    // Implies that the cost beats the best solution. Without it, the session could not look for other solutions later.
    private Literal improves = Literal.True;
    private List<Literal> assumptions = [];
    private long step = 1;
    private bool hasGivenUp, staysNearBest = true;

    private long Best => incumbent.Cost(index);

    private long Bound => incumbent.Bound(index);

    private bool IsSettled => Bound >= Best;

    private bool ShouldStop => IsSettled || hasGivenUp || session.Cancellation.IsCancellationRequested;

    /// <summary>Returns whether the best solution is proved optimal; false also if the search would rather go on in another way.</summary>
    public bool Run()
    {
        if (!mayCommit) session.Flush(improves = session.Store.NewLiteral());
        assumptions = [.. search.Assumptions, improves];
        incumbent.Prove(index, cost.Min);

        CompileOptions options = session.Store.Options;
        bool usesCores = session.IsFullyIncremental && cost.Sum.Terms.Length > 1 && options.Allows(Technique.Cores);
        CoreBound? cores = usesCores ? new(search, index, cost, assumptions) : null;
        Neighbourhoods? near = session.IsFullyIncremental && options.Allows(Technique.Neighbourhoods) ? new(session, search.Seed) : null;
        double coreShare = 1, nearShare = 1;
        for (double turn = FirstTurn; !ShouldStop && !search.ShouldLeave(cost); turn *= Growth)
        {
            // While cores close the gap fast, the objective's adders are not worth building.
            for (double gap = double.MaxValue; cores is not null && !ShouldStop && (double)Best - Bound < FastClosing * gap;)
            {
                gap = (double)Best - Bound;
                TakeTurn(cores.Raise, turn, ref coreShare);
            }

            long before = Best;
            Improve(session.Effort + (long)turn);

            // The next solution may be nothing like the best one, and a proof gains nothing from its phases.
            staysNearBest = Best < before || !staysNearBest;
            if (near is { HasChoice: true }) TakeTurn(until => Explore(near, until), turn, ref nearShare);
        }
        if (session.Compilation.Numbering.Of(improves) != 0) session.AddClause([!improves]);
        return IsSettled;
    }

    private void TakeTurn(Action<long> tactic, double turn, ref double share)
    {
        if (ShouldStop) return;
        var (best, bound) = (Best, Bound);
        tactic(session.Effort + (long)(turn * share));
        bool gained = Best < best || Bound - bound > (best - bound) / 50;
        share = Math.Clamp(gained ? 2 * share : share / 2, LeastShare, MostShare);
    }

    // A long step gets only part of the turn, so that one bad guess does not waste it.
    private void Improve(long until)
    {
        while (!ShouldStop && session.Effort < until)
        {
            long ceiling = Best - 1, target = Math.Max(ceiling - (step - 1), ceiling - (ceiling - Bound) / 2);
            long conflicts = !session.IsFullyIncremental ? -1 : Math.Max((until - session.Effort) / (target == ceiling ? 1 : 4), 200);
            SatStatus status = session.Search([.. assumptions, Prepare(target, ceiling, staysNearBest)], conflicts);
            hasGivenUp = status == SatStatus.Unknown && conflicts < 0;
            if (status == SatStatus.Satisfiable) search.Record();
            if (status == SatStatus.Unsatisfiable) incumbent.Prove(index, target + 1);
            step = status == SatStatus.Satisfiable ? Math.Min(2 * step, Domain.Limit) : Math.Max(1, Math.Min(step, ceiling - target + 1) / 4);
        }
    }

    private void Explore(Neighbourhoods near, long until)
    {
        for (long prepared = long.MaxValue; !ShouldStop && session.Effort < until;)
        {
            if (prepared != Best) Prepare((prepared = Best) - 1, prepared - 1, fromBest: true);
            if (session.Compilation.IsRefuted) return;
            if (near.Try(incumbent.Best!, assumptions)) search.Record();
        }
    }

    /// <summary>Has the solver exclude all costs above the ceiling, and returns the literal that asks for the target.</summary>
    private Literal Prepare(long target, long ceiling, bool fromBest)
    {
        Literal reaches = Literal.False;
        session.Compilation.Attempt(() =>
        {
            session.Store.Post(Conjunction.Clause(!improves, cost.AtMost(ceiling, improves, ceiling)));
            reaches = target == ceiling ? Literal.True : cost.AtMost(target, improves, ceiling);
        });
        if (session.Flush([.. assumptions, reaches]) && fromBest) search.StartFromBest();
        else session.Prefer(Array.Empty<Literal>());
        return reaches;
    }
}
