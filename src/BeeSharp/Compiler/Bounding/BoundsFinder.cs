using System.Numerics;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>
/// Finds bounds for a model's open variables from some of its constraints, in three ways of rising cost: by propagation, by cases, and by
/// guards. The first two lose no solution. Guards lose only such as agree with another on the kept variables, and are no better than it.
/// </summary>
internal sealed class BoundsFinder
{
    private const int LeastWork = 200_000, WorkPerTerm = 10;

    // Short probes go first. They take the same work in a model of any size, and each bound that they find pays for many more.
    private const int ShortProbe = 60, LongProbe = 20_000, WorkPerBound = 2000;

    private readonly Vicinity? vicinity;
    private readonly IReadOnlyList<Objective> objectives;
    private readonly Dictionary<(IntervalTerm, bool), Dictionary<IntervalTerm, Interval>?> probes = [];
    private long workLimit;

    public BoundsFinder(Model model, IEnumerable<Constraint> constraints, IReadOnlyList<Objective> objectives,
        CancellationToken cancellation)
    {
        BoolExpr[] conditions = [.. constraints.Select(constraint => constraint.Condition)];
        this.objectives = objectives;

        // Most open variables are sums or products of bounded ones, and the rest of the model need not be looked at.
        Store = new(isShallow: true, cancellation);
        Open = [.. model.OpenVariables.Select(Store.TermOf)];
        Require(conditions.Where(condition => condition.IsOpen));
        if (!Unbounded.Any()) return;

        vicinity = new(model, conditions, Unbounded.Select(term => (IVariable)term.Expr), cancellation);
        Store = new(isShallow: false, cancellation);
        foreach (IntervalTerm known in Open) Store.Narrow(Store.TermOf(known.Expr), known.Range);
        Open = [.. model.OpenVariables.Select(Store.TermOf)];
        foreach (Objective objective in objectives) Store.TermOf(objective.Value);
        Require(vicinity.Conditions);
        Confine(isKept: variable => !variable.Declaration.IsHidden);
    }

    public IntervalStore Store { get; }

    /// <summary>Follows <see cref="Model.OpenVariables"/>.</summary>
    public IntervalTerm[] Open { get; }

    public IEnumerable<IntervalTerm> Unbounded => Store.IsRefuted ? [] : Open.Where(variable => !variable.Range.IsInRange);

    private bool IsSpent => Store.IsRefuted || Store.Work > workLimit;

    /// <summary>From here on it only matters whether some solution exists, or beats <paramref name="best"/>.</summary>
    public void SeekOne(Solution? best)
    {
        if (best is not null && objectives is [var first, ..])
        {
            // A later objective may break a tie.
            BigInteger value = best[first.Value], step = objectives.Count == 1 ? 1 : 0;
            IntervalTerm term = Store.TermOf(first.Value);
            Store.RequireValue(term);
            Store.Narrow(term, first.Maximize ? Interval.AtLeast(value + step) : Interval.AtMost(value - step));
            Store.Propagate();
        }
        Confine(isKept: _ => false);
    }

    private void Require(IEnumerable<BoolExpr> required)
    {
        foreach (BoolExpr condition in required) Store.Decide(Store.TermOf(condition), true);
        Store.Propagate();
    }

    private void Confine(Func<IVariable, bool> isKept)
    {
        if (vicinity is null || !Unbounded.Any()) return;
        var influence = new Influence(Store, vicinity.Conditions, objectives, variable => isKept(variable) || !vicinity.HasAllOf(variable));
        Confine(influence, ShortProbe);
        Confine(influence, LongProbe);
        Store.Effort = int.MaxValue;
    }

    // Each round runs in the reverse order of the one before, so a chain takes two rounds and not one for each link.
    private void Confine(Influence influence, int effort)
    {
        Store.Effort = effort;
        workLimit = Store.Work + LeastWork + (long)WorkPerTerm * Store.Terms.Count;
        bool isReversed = false;
        for (int before = int.MaxValue; !IsSpent && Unbounded.Any() && Open.Sum(OpenEnds) < before; isReversed = !isReversed)
        {
            before = Open.Sum(OpenEnds);
            probes.Clear();
            foreach (IntervalTerm variable in Unbounded.Where(influence.IsFree)) BoundByGuards(variable, influence);
            Store.CatchUp();
            BoundByCases(isReversed ? Surroundings().Reverse() : Surroundings());
            Store.CatchUp();
        }
    }

    private void Bound(IntervalTerm variable, Interval range)
    {
        int before = OpenEnds(variable);
        Store.Narrow(variable, range);
        workLimit += WorkPerBound * (before - OpenEnds(variable));
    }

    private static int OpenEnds(IntervalTerm variable) => (variable.Range.HasMin ? 0 : 1) + (variable.Range.HasMax ? 0 : 1);

    /// <summary>
    /// A guard is a condition that is only ever wanted true (or false), and that bounds the variable if it is. Suppose that the variable
    /// reaches the constraints only through guards. Outside all their bounds every guard fails, so a value inside can do no harm.
    /// </summary>
    private void BoundByGuards(IntervalTerm variable, Influence influence)
    {
        if (((IntVar)variable.Expr).Domain.Ranges.Length != 1) return;
        Interval wanted = Interval.Empty;
        HashSet<IntervalTerm> seen = [variable];
        for (Queue<IntervalTerm> reached = new(seen); reached.TryDequeue(out IntervalTerm? term); workLimit--)
        {
            Influence.Harm harm = influence.HarmOf(term);
            if (harm == Influence.Harm.None) continue;
            if (IsSpent) return;
            bool mayGuard = term.Expr is BoolExpr && harm != Influence.Harm.Both;
            Interval range = mayGuard ? RangeIf(variable, term, harm == Influence.Harm.Falling) : Interval.Everything;
            if (range.IsInRange) wanted = wanted.Union(range);
            else if (influence.IsWatched(term)) return;
            else foreach (IntervalTerm follower in influence.FollowersOf(term).Where(seen.Add)) reached.Enqueue(follower);
        }
        Bound(variable, wanted.IsEmpty ? Interval.Exactly(variable.Range.NearestToZero) : wanted);
        Store.Propagate();
    }

    /// <summary>What each operand of a true disjunction implies, or both values of a Boolean, holds anyway.</summary>
    private void BoundByCases(IEnumerable<IntervalTerm> terms)
    {
        foreach (IntervalTerm term in terms)
        {
            if (IsSpent) return;
            if (term is { Op: Op.Or, IsTrue: true } && !Array.Exists(term.Operands, operand => operand.IsTrue))
                Unite(term.Operands.Select(operand => (operand, true)));
            else if (term is { Expr: BoolVar, IsFixed: false })
                Unite([(term, true), (term, false)]);
        }
    }

    private void Unite(IEnumerable<(IntervalTerm Condition, bool Truth)> cases)
    {
        Dictionary<IntervalTerm, Interval>? common = null;
        foreach (var (condition, truth) in cases)
        {
            if (Store.Probe(condition, truth) is not { } narrowed) continue;
            common = (common ?? narrowed).Where(pair => narrowed.ContainsKey(pair.Key))
                .ToDictionary(pair => pair.Key, pair => pair.Value.Union(narrowed[pair.Key]));
            if (common.Count == 0) return;
        }
        if (common is null) Store.Narrow(Open[0], Interval.Empty);
        foreach (var (variable, range) in common ?? []) Bound(variable, range);
        Store.Propagate();
    }

    /// <summary>The terms that are linked to an unbounded variable, the nearest first.</summary>
    private IEnumerable<IntervalTerm> Surroundings()
    {
        HashSet<IntervalTerm> seen = [.. Unbounded];
        for (Queue<IntervalTerm> reached = new(Unbounded); reached.TryDequeue(out IntervalTerm? term); workLimit--)
        {
            yield return term;
            foreach (IntervalTerm next in term.Users.Concat(term.Operands).Where(seen.Add)) reached.Enqueue(next);
        }
    }

    // What an earlier probe has found still holds, as ranges only shrink.
    private Interval RangeIf(IntervalTerm variable, IntervalTerm condition, bool truth)
    {
        if (!probes.ContainsKey((condition, truth))) probes[(condition, truth)] = Store.Probe(condition, truth);
        if (probes[(condition, truth)] is not { } narrowed) return Interval.Empty;
        Interval range = narrowed.GetValueOrDefault(variable, variable.Range).Intersect(variable.Range);
        return range.IsEmpty ? Interval.Empty : range;
    }
}
