using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>A sum becomes the cheapest thing that says the same: a clause, a difference, or a propagator.</summary>
internal sealed class LinearLoader(LcgEngine engine)
{
    private const int MaxOptionsOfDifference = 8;

    private readonly Trail trail = engine.Trail;

    /// <summary>The variables of conditional differences: times, whose order is for Booleans to decide.</summary>
    public HashSet<int> Ordered { get; } = [];

    /// <summary>Guard → low &lt;= sum &lt;= high. No variable occurs twice.</summary>
    public void Add(Atom guard, Addend[] terms, Int128? low, Int128? high)
    {
        if (high is { } most) AddAtMost(guard, [.. terms], most, leads: true);
        if (low is { } least) AddAtMost(guard, Array.ConvertAll(terms, term => -term), -least, leads: true);
    }

    /// <summary>Guard → low &lt;= the weighted sum &lt;= high, over any views.</summary>
    public void Add(Atom guard, ReadOnlySpan<(long Factor, Affine X)> parts, Int128? low, Int128? high)
    {
        var factors = new Dictionary<int, long>(parts.Length);
        Int128 constant = 0;
        foreach (var (factor, x) in parts)
        {
            bool isFixed = trail.IsFixed(x.Variable);
            constant += Math.BigMul(factor, isFixed ? trail.Min(x) : x.Offset);
            if (!isFixed) factors[x.Variable] = factors.GetValueOrDefault(x.Variable) + new Addend(factor * x.Scale, x.Side).SignedFactor;
        }
        Addend[] terms = [.. factors.Where(pair => pair.Value != 0).Select(pair => Addend.Of(pair.Value, pair.Key))];
        Add(guard, terms, low - constant, high - constant);
    }

    /// <summary>Guard → x + gap &lt;= y.</summary>
    public void AddBefore(Atom guard, Affine x, long gap, Affine y)
    {
        if (y.IsConstant && gap == 0) engine.AddClause(!guard, x.AtMost(y.Offset));
        else if (x.IsConstant && gap == 0) engine.AddClause(!guard, y.AtLeast(x.Offset));
        else if (x.IsConstant || y.IsConstant || x.Variable == y.Variable) Add(guard, [(1, x), (-1, y)], null, -gap);
        else AddAtMost(guard, [new(x.Scale, x.Side), new(y.Scale, -y.Side)], (Int128)y.Offset - x.Offset - gap, leads: true);
    }

    /// <summary>A view that is at least the constant plus the terms, and that the search keeps as low as it can.</summary>
    public Affine AddCost(Addend[] terms, Int128 constant)
    {
        foreach (Addend term in terms) engine.Brancher.KeepLow(term.Side);
        var (min, max) = Range(terms);
        bool isInRange = min + constant >= -Domain.Limit && max + constant <= Domain.Limit;
        if (terms is [var only] && isInRange && Int128.Abs(constant) <= Affine.MaxOffset)
            return new(only.Side, only.Factor, (long)constant);

        static long Clamped(Int128 value) => (long)Int128.Clamp(value, -Domain.Limit, Domain.Limit);
        Affine cost = engine.NewInteger(Clamped(min + constant), Clamped(max + constant));
        if (!cost.IsConstant) AddAtMost(Atom.True, [.. terms, new(1, -cost.Side)], -constant, leads: false);
        return cost;
    }

    private (Int128 Min, Int128 Max) Range(Addend[] terms)
    {
        Int128 min = 0, max = 0;
        foreach (var (factor, side) in terms)
            (min, max) = (min + Math.BigMul(factor, trail.Lower(side)), max + Math.BigMul(factor, trail.Upper(side)));
        return (min, max);
    }

    private bool IsBoolean(Addend term) => trail.Upper(term.Side) - trail.Lower(term.Side) == 1;

    private Atom IsRaised(Addend term) => new(term.Side, trail.Upper(term.Side));

    // It takes over the terms.
    private void AddAtMost(Atom guard, Addend[] terms, Int128 bound, bool leads)
    {
        var (min, max) = Range(terms);
        trail.Charge(30 + 8L * terms.Length);
        if (max <= bound || trail.IsFalse(guard)) return;
        if (min > bound) engine.AddClause(!guard);
        else if (terms is [var only]) engine.AddClause(!guard, !new Atom(only.Side, (long)Arithmetic.Floor(bound, only.Factor) + 1));
        else if (Array.TrueForAll(terms, term => IsBoolean(term) && max - term.Factor <= bound))
            engine.AddClause([!guard, .. terms.Select(term => !IsRaised(term))]);
        else if (terms is not [var a, var b] || !TryAddDifference(guard, a, b, bound)) AddPropagator(guard, terms, bound, leads);
    }

    private bool TryAddDifference(Atom guard, Addend a, Addend b, Int128 bound)
    {
        if (a.Factor != b.Factor || Int128.Abs(bound) / a.Factor >= DifferenceGraph.MaxWeight) return false;
        engine.AddDifference(guard, a.Side, -(long)Arithmetic.Floor(bound, a.Factor), -b.Side);
        if (trail.IsTrue(guard)) return true;
        foreach (int variable in (ReadOnlySpan<int>)[a.Variable, b.Variable])
        {
            Ordered.Add(variable);
            engine.Brancher.Follow(variable);
        }
        return true;
    }

    private void AddPropagator(Atom guard, Addend[] terms, Int128 bound, bool leads)
    {
        Int128 magnitude = Int128.Abs(bound);
        foreach (var (factor, side) in terms)
        {
            magnitude += Math.BigMul(factor, Math.Max(Math.Abs(trail.RootLower(side)), Math.Abs(trail.RootLower(-side))));
            if (leads) engine.Brancher.Lead(side.Variable);
        }
        if (trail.IsTrue(guard) && leads) AddImpliedDifferences(terms, bound);
        bool isNarrow = magnitude <= LinearPropagator.MaxMagnitude;
        engine.Add(isNarrow
            ? new LinearPropagator(trail, guard, terms, (long)bound) : new WideLinearPropagator(guard, terms, bound), terms.Length);
    }

    // A start, a duration that Booleans choose, and an end. As differences they take part in finding cycles.
    private void AddImpliedDifferences(Addend[] terms, Int128 bound)
    {
        if (terms.Length > MaxOptionsOfDifference + 2 || Array.FindAll(terms, term => !IsBoolean(term)) is not [var a, var b]) return;
        Addend[] options = Array.FindAll(terms, IsBoolean);
        bound -= Range(options).Min;
        if (options.Length == 0 || !TryAddDifference(Atom.True, a, b, bound)) return;
        foreach (Addend option in options) TryAddDifference(IsRaised(option), a, b, bound - option.Factor);
    }
}
