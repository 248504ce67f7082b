using BeeSharp.Propagation.Loading;
using BeeSharp.Sat;
using BeeSharp.Statements;

namespace BeeSharp.Propagation;

/// <summary>What a stretch of searching has come to.</summary>
/// <param name="Best">The best assignment that it found, if any.</param>
/// <param name="Bound">No solution within the ceiling costs less.</param>
/// <param name="IsExhausted">Whether nothing within the ceiling is left, besides that assignment.</param>
internal readonly record struct Progress(long[]? Best, long Bound, bool IsExhausted);

/// <summary>Asks an engine for better and better solutions, with a step that doubles while they come easily.</summary>
/// <param name="loader">Has the problem loaded.</param>
/// <param name="sum">What to minimise, over the problem's variables; null if any solution will do.</param>
/// <param name="cost">The engine's view of that.</param>
internal sealed class Descent(Loader loader, CostSum? sum, Affine cost)
{
    private const long LeastProbe = 500;

    private readonly Engine engine = loader.Engine;
    private long step = 1, probe = LeastProbe, committed = long.MaxValue;

    /// <summary>What must hold in this descent only.</summary>
    public Atom[] Assumptions { get; init; } = [];

    /// <summary>Whether the engine will never again be asked for a solution above the ceiling.</summary>
    public bool MayCommit { get; init; } = true;

    /// <summary>Looks for solutions that cost at most the ceiling. Without a ceiling it returns the first at once.</summary>
    public Progress Run(long? ceiling, long work, CancellationToken cancellation)
    {
        long until = engine.Work + work, bound = long.MinValue;
        if (sum is null || ceiling is not { } most)
        {
            SatStatus first = engine.Solve(Assumptions, work, cancellation);
            return new(first == SatStatus.Satisfiable ? Accept() : null, RootBound(), first == SatStatus.Unsatisfiable);
        }

        long[]? best = null;
        while (engine.Work <= until && !cancellation.IsCancellationRequested)
        {
            bound = Math.Max(bound, RootBound());
            if (most < bound) return new(best, bound, IsExhausted: true);
            long target = most - Math.Min(step - 1, (most - bound) / 2), before = engine.Work;
            long allowed = target < most ? Math.Min(probe, until - before) : until - before;
            SatStatus status = engine.Solve(Asking(target, most), allowed, cancellation);
            if (status == SatStatus.Satisfiable)
            {
                best = Accept();
                most = sum.ValueIn(best) - 1;
                (step, probe) = (Math.Min(2 * step, Domain.Limit), LeastProbe + 4 * Math.Min(engine.Work - before, probe));
                continue;
            }
            if (status == SatStatus.Unsatisfiable) bound = target + 1;
            if (status == SatStatus.Unknown && target == most) break;
            step = Math.Max(1, (most - target) / 4);
        }
        return new(best, Math.Max(bound, RootBound()), IsExhausted: most < bound);
    }

    private long RootBound() => sum is null ? long.MinValue : cost.At(engine.Trail.RootLower(cost.Side));

    private Atom[] Asking(long target, long ceiling)
    {
        if (MayCommit && ceiling < committed) engine.AddClause(cost.AtMost(committed = ceiling));
        return MayCommit && target == ceiling ? Assumptions : [.. Assumptions, cost.AtMost(target)];
    }

    private long[] Accept()
    {
        engine.Brancher.AimAtTrail();
        return loader.ReadSolution();
    }
}
