using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>What a stretch of searching has come to.</summary>
/// <param name="Best">The best assignment that it found, if any.</param>
/// <param name="Bound">No solution within the ceiling costs less.</param>
/// <param name="IsExhausted">Whether nothing within the ceiling is left, besides that assignment.</param>
internal readonly record struct OptimizerResult(long[]? Best, long Bound, bool IsExhausted);

/// <summary>Asks an engine for better and better solutions, with a step that doubles while they come easily.</summary>
/// <param name="problem">What to solve.</param>
/// <param name="loader">Has it loaded.</param>
/// <param name="cost">The engine's view of its cost, if it has one.</param>
internal sealed class Optimizer(Problem problem, Loader loader, Affine cost)
{
    private const long LeastProbe = 500;

    private readonly LcgEngine engine = loader.Engine;
    private readonly CostSum? sum = problem.Cost;
    private long step = 1, margin, probe = LeastProbe, committed = long.MaxValue;

    // What the engine was last told to aim at.
    private object? aim;

    public Problem Problem => problem;

    public LcgEngine Engine => engine;

    public Loader Loader => loader;

    public Affine Cost => cost;

    /// <summary>No solution within the last ceiling costs less, whatever is assumed.</summary>
    public long RootBound => sum is null ? long.MinValue : cost.At(engine.Trail.RootLower(cost.Side));

    /// <summary>If it is exhausted: the positions of assumptions that suffice for that; null if it cannot tell.</summary>
    public List<int>? Blamed { get; private set; }

    /// <summary>What must hold in this optimizer only.</summary>
    public Atom[] Assumptions { get; init; } = [];

    /// <summary>Whether the engine will never again be asked for a solution above the ceiling.</summary>
    public bool MayCommit { get; init; } = true;

    /// <summary>Loads the whole problem into a new engine.</summary>
    public static Optimizer Over(Problem problem, LcgEngine engine, long maxPairs = OrderLoader.DefaultPairs)
    {
        var loader = new Loader(engine) { Orders = { MaxPairs = maxPairs } };
        foreach (Domain domain in problem.Domains) loader.Declare(domain);
        if (problem.Known is { } known) loader.Audit(known.Facts);
        loader.Load(problem.Statements);
        return new(problem, loader, problem.Cost is { } sum ? loader.AddCost(sum) : default);
    }

    public IBranchingRule? AnnotationOrder(int seed) => problem.Plan.Length == 0 ? null
        : new AnnotationOrder(engine, loader.Equalities, [.. problem.Plan.Select(step => step.Over<Affine>(loader.Of))], seed);

    public IBranchingRule MostActiveOfPlan() =>
        new MostActiveFirst(engine, [.. problem.Plan.SelectMany(step => step.Items, (_, item) => loader.Of(item).Variable).Distinct()]);

    public IBranchingRule? EarliestFirst() =>
        new EarliestFirst(loader, problem.Structure.Resources) is { IsEmpty: false } rule ? rule : null;

    public IBranchingRule? CheapestFirst() =>
        sum is { Terms.Length: > 1 } ? new CheapestFirst(engine.Trail, loader.Of(sum.Terms).Terms) : null;

    /// <summary>Has the search start from an assignment of all the problem's variables.</summary>
    public void AimAt(long[] assignment) => AimAt(assignment, assignment.Index());

    /// <summary>Has the search start from some values, unless it was given those of this source last time.</summary>
    public void AimAt(object source, IEnumerable<(int Variable, long Value)> values)
    {
        if (aim != source) loader.Aim(values);
        aim = source;
    }

    public void AimAtHints()
    {
        engine.Brancher.MeetsAllTargets = problem.Hints.Length > 0;
        if (problem.Hints.Length > 0) AimAt(problem.Hints, problem.Hints);
    }

    /// <summary>Looks for solutions that cost at most the ceiling. Without a ceiling it returns the first at once.</summary>
    public OptimizerResult Run(long? ceiling, long work)
    {
        long until = engine.Work + work, bound = long.MinValue;
        engine.Brancher.MeetsAllTargets = false;
        if (sum is null || ceiling is not { } most)
        {
            AimAtHints();
            SatStatus first = engine.Solve(Assumptions, work);
            if (Assumptions.Length > 0) Blamed = engine.Core;
            return new(first == SatStatus.Satisfiable ? Accept() : null, RootBound, first == SatStatus.Unsatisfiable);
        }

        long[]? best = null;
        while (engine.Work <= until && !engine.Budget.IsCancelled)
        {
            bound = Math.Max(bound, RootBound);
            if (most < bound) return new(best, bound, IsExhausted: true);
            long target = most - Math.Min(step - 1, (most - bound) / 2), before = engine.Work;
            long allowed = target < most ? Math.Min(probe, until - before) : until - before;
            SatStatus status = engine.Solve(Asking(target, most), allowed);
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
        return new(best, Math.Max(bound, RootBound), IsExhausted: most < bound);
    }

    /// <summary>
    /// Works from below: looks for a solution that costs little more than the bound, with a margin that doubles while it is soon refuted.
    /// So tight a ceiling propagates much, and a solution under it is nearly the best.
    /// </summary>
    public OptimizerResult RunFromBelow(long bound, long ceiling, long work)
    {
        for (long until = engine.Work + work; engine.Work <= until && !engine.Budget.IsCancelled;)
        {
            bound = Math.Max(bound, RootBound);
            if (ceiling < bound) break;
            long target = bound + Math.Min(margin, (ceiling - bound) / 2), before = engine.Work;
            SatStatus status = engine.Solve(Asking(target, ceiling), until - before);
            if (status == SatStatus.Satisfiable) return new(Accept(), bound, IsExhausted: false);
            margin = status == SatStatus.Unknown ? (target - bound) / 2 : Math.Min(2 * (target - bound) + 1, Domain.Limit);
            if (status == SatStatus.Unsatisfiable) bound = target + 1;
        }
        return new(null, bound, IsExhausted: ceiling < bound);
    }

    /// <summary>Raises the bound by bisection, as far as very short searches refute.</summary>
    public OptimizerResult Bisect(long bound, long ceiling)
    {
        bound = Math.Max(bound, RootBound);
        for (long open = ceiling; bound <= open && !engine.Budget.IsCancelled;)
        {
            long target = bound + (open - bound) / 2;
            SatStatus status = engine.Solve(Asking(target, ceiling), LeastProbe);
            if (status == SatStatus.Satisfiable) return new(Accept(), bound, IsExhausted: false);
            if (status == SatStatus.Unsatisfiable) bound = target + 1;
            else open = target - 1;
        }
        return new(null, bound, IsExhausted: ceiling < bound);
    }

    /// <summary>Excludes all that costs more, for good, if it may.</summary>
    public void Commit(long ceiling)
    {
        if (!MayCommit || ceiling >= committed) return;

        // A known solution above the ceiling is rightly lost from here on.
        if (!(problem.Known?.Cost <= ceiling)) engine.Observer = null;
        engine.AddClause(cost.AtMost(ceiling));
        committed = ceiling;
    }

    private Atom[] Asking(long target, long ceiling)
    {
        Commit(ceiling);
        return MayCommit && target == ceiling ? Assumptions : [.. Assumptions, cost.AtMost(target)];
    }

    private long[] Accept()
    {
        engine.Brancher.AimAtTrail();
        engine.Brancher.MeetsAllTargets = false;
        long[] assignment = loader.ReadSolution()[..problem.Domains.Length];
        aim = assignment;
        return assignment;
    }
}
