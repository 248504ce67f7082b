using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Guard → x ≠ y.</summary>
internal sealed record NotEqualStatement(Atom Guard, Affine X, Affine Y) : GuardedStatement(Guard), IPropagated, ILinearized, IMeasured
{
    /// <summary>Past this, an atom for each value costs more than it gives.</summary>
    public const int MaxValues = 128;

    public bool AddsAtoms => true;

    /// <summary>The operands are the engine's.</summary>
    public static void Add(Loader loader, Atom guard, Affine x, Affine y)
    {
        var (engine, trail, bits) = (loader.Engine, loader.Trail, loader.Equalities);
        trail.Charge(4);
        if (trail.IsFalse(guard) || trail.Max(x) < trail.Min(y) || trail.Max(y) < trail.Min(x)) return;
        if (trail.Size(y.Variable) < trail.Size(x.Variable)) (x, y) = (y, x);
        if (trail.Size(x.Variable) <= MaxValues)
        {
            foreach (long value in bits.Values(x).Where(value => bits.Allows(y, value)).ToList())
                engine.AddClause(!guard, !bits.Is(x, value), !bits.Is(y, value));
            return;
        }
        Atom isLess = engine.NewBoolean(), isGreater = trail.IsTrue(guard) ? !isLess : engine.NewBoolean();
        engine.AddClause(!guard, isLess, isGreater);
        loader.Sums.AddBefore(isLess, x, 1, y);
        loader.Sums.AddBefore(isGreater, y, 1, x);
    }

    public override void Visit(Scope scope)
    {
        scope.Add(Guard);
        scope.Add(Role.Choice | Role.Compared, X, Y);
    }

    public override void Draw(ProblemGraph graph) => graph.Comparison(this, Guard);

    public void Load(Loader loader) => Add(loader, loader.Of(Guard), loader.Of(X), loader.Of(Y));

    // Its convex hull is nearly the whole box.
    public void AddRows(Linearization lp) { }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = new NotEqualInvariant(network, this, defines(Guard.Variable));
}
