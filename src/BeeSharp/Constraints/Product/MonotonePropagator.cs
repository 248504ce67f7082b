using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Arithmetic on operands of known sign, where each bound follows from a bound on each of two other operands.</summary>
internal sealed class MonotonePropagator(Atom[] conditions, MonotonePropagator.BoundStep[] rules) : Propagator
{
    public override bool Lifts => false;

    public override bool HasShortReasons => true;

    /// <summary>Where neither factor is negative, c = a * b.</summary>
    public static MonotonePropagator Product(Affine a, Affine b, Affine c) => new([a.AtLeast(0), b.AtLeast(0)],
    [
        new(c, a, b, static (leastA, leastB) => leastA * leastB),
        new(-c, -a, -b, static (minusA, minusB) => -(minusA * minusB)),
        new(a, c, -b, LeastFactor),
        new(b, c, -a, LeastFactor),
        new(-a, -c, b, MinusGreatestFactor),
        new(-b, -c, a, MinusGreatestFactor),
    ]);

    /// <summary>The quotient of a dividend that is not negative and a positive divisor.</summary>
    public static MonotonePropagator Quotient(Affine dividend, Affine divisor, Affine quotient) =>
        new([dividend.AtLeast(0), divisor.AtLeast(1)],
    [
        new(quotient, dividend, -divisor, static (least, minusDivisor) => least / -minusDivisor),
        new(-quotient, -dividend, divisor, static (minusDividend, least) => minusDividend / least),
        new(dividend, quotient, divisor, static (leastQuotient, leastDivisor) => Int128.Max(leastQuotient, 0) * leastDivisor),
        new(-dividend, -quotient, -divisor, static (minusQuotient, minusDivisor) => (1 - minusQuotient) * minusDivisor + 1),
        new(divisor, dividend, -quotient, static (least, minusQuotient) => minusQuotient > 0 ? 1 : least / (1 - minusQuotient) + 1),
        new(-divisor, -dividend, quotient, static (minusDividend, least) => least > 0 ? minusDividend / least : long.MinValue),
    ]);

    public override void Watch(Watchers watchers)
    {
        foreach (Affine operand in rules.Select(rule => rule.Target)) watchers.OnMin(operand, this);
    }

    public override bool Propagate(Trail trail)
    {
        foreach (Atom condition in conditions)
            if (!trail.IsTrue(condition)) return true;
        trail.Charge(15L * rules.Length);
        for (int i = 0; i < rules.Length; i++)
        {
            BoundStep rule = rules[i];
            Int128 bound = Int128.Min(rule.Bound(trail.Min(rule.First), trail.Min(rule.Second)), trail.Max(rule.Target) + 1);
            if (bound > trail.Min(rule.Target) && !trail.Infer(rule.Target.AtLeast((long)bound), this, i)) return false;
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        foreach (Atom condition in conditions) reason.Add(condition);
        reason.AddMin(rules[data].First);
        reason.AddMin(rules[data].Second);
    }

    private static Int128 LeastFactor(Int128 leastProduct, Int128 minusOther) =>
        leastProduct > 0 && minusOther < 0 ? (leastProduct - 1) / -minusOther + 1 : 0;

    private static Int128 MinusGreatestFactor(Int128 minusProduct, Int128 leastOther) =>
        leastOther > 0 ? minusProduct / leastOther : long.MinValue;

    /// <summary>The target's lower bound, from those of the other two.</summary>
    public sealed record BoundStep(Affine Target, Affine First, Affine Second, Func<Int128, Int128, Int128> Bound);
}
