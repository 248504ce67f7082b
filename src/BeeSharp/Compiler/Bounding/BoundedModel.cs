using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>
/// A model with open domains cannot be compiled, so the compiler gets a box: the same model with bounds, worked out from exactly the
/// constraints that it is to compile. Solutions are checked against <see cref="Model.Written"/>, and where a bound had to be invented,
/// an exhausted search proves something only if the box is shown to hold what was sought.
/// </summary>
internal static class BoundedModel
{
    /// <summary>The box for the whole model; the model itself if it has no open variable.</summary>
    public static Model Around(Model written, CancellationToken cancellation, long reach = Invention.UsualReach)
    {
        if (written.OpenVariables.Count == 0) return written;
        var finder = new BoundsFinder(written, written.Constraints, written.Objectives, cancellation);
        return Build(written, written.Constraints, written.Objectives, finder, reach);
    }

    /// <summary>The box for these constraints alone, without objectives.</summary>
    public static Model Around(Model written, IReadOnlyList<Constraint> constraints, long reach, CancellationToken cancellation) =>
        Build(written, constraints, [], new(written, constraints, [], cancellation), reach);

    /// <summary>Whether every solution of the written model has one within the bounds that prints the same.</summary>
    public static bool HoldsAll(Model box, IReadOnlyList<InventedBound> bounds, CancellationToken cancellation) =>
        bounds.Count == 0 || Confines(FinderFor(box, cancellation), box, bounds);

    /// <summary>Whether the bounds hold a solution if there is any; and if one beats <paramref name="best"/>, the best of all.</summary>
    public static bool HoldsOne(Model box, IReadOnlyList<InventedBound> bounds, Solution? best, CancellationToken cancellation)
    {
        if (bounds.Count == 0) return true;
        BoundsFinder finder = FinderFor(box, cancellation);
        finder.SeekOne(best);
        return Confines(finder, box, bounds);
    }

    // It retraces the steps that led to the box, so that the solution which it vouches for is not one that a guard has left out.
    private static BoundsFinder FinderFor(Model box, CancellationToken cancellation) => new(box.Written,
        box.Constraints.Select(constraint => constraint.Written), box.Objectives.Count > 0 ? box.Written.Objectives : [], cancellation);

    private static bool Confines(BoundsFinder finder, Model box, IEnumerable<InventedBound> bounds) =>
        finder.Store.IsRefuted || bounds.All(bound =>
        {
            Interval range = finder.Store.TermOf((Expr)box.Written.AllVariables[bound.Variable]).Range;
            return bound.Min <= range.Min && range.Max <= bound.Max;
        });

    private static Model Build(Model written, IReadOnlyList<Constraint> constraints, IReadOnlyList<Objective> objectives,
        BoundsFinder finder, long reach)
    {
        List<InventedBound> invented = Invention.Run(finder, reach);
        var copies = new BoundedCopies();
        foreach (IntervalTerm term in finder.Open) copies.Bound((IntVar)term.Expr, finder.Store.IsRefuted ? Interval.Empty : term.Range);

        var box = new Model(written, written.AllVariables.Select(copies.OfVariable), constraints.Select(copies.Of), invented);
        foreach (Objective objective in objectives) box.Optimize(objective with { Value = copies.Of(objective.Value) });
        foreach (var (variable, value) in written.Hints)
        {
            if (copies.OfVariable(variable) is BoolVar flag) box.Hint(flag, value == 1);
            else if (copies.OfVariable(variable) is IntVar number && number.Domain.Contains(value)) box.Hint(number, value);
        }
        box.SearchPlan.AddRange(written.SearchPlan.Select(step => step with { Items = Array.ConvertAll(step.Items, copies.OfVariable) }));
        return box;
    }
}
