using System.Numerics;

namespace BeeSharp.Modeling;

/// <summary>
/// An interval that holds every value of an expression, or <see cref="Unbounded"/> if some may be past the supported range.
/// </summary>
internal readonly record struct Bounds(long Min, long Max)
{
    public static Bounds Unbounded => new(-long.MaxValue, long.MaxValue);

    public bool IsInRange => this != Unbounded;

    public long Magnitude => Math.Max(-Min, Max);

    public bool Contains(long value) => Min <= value && value <= Max;

    public static Bounds Of(IntExpr expr)
    {
        if (expr.Op == Op.FromBool) return new(0, 1);
        if (expr.Data is LegsFrom legs) return legs.BoundsTo((expr.Int(0) as IntVar)?.Domain);
        foreach (Expr operand in expr.Operands)
            if (operand is IntExpr { Bounds.IsInRange: false }) return Unbounded;

        return expr.Op switch
        {
            Op.Sum => OfSum(expr),
            Op.If or Op.Element => Hull(expr, 1, Math.Min, Math.Max),
            Op.Min => Hull(expr, 0, Math.Min, Math.Min),
            Op.Max => Hull(expr, 0, Math.Max, Math.Max),
            Op.Abs => OfAbs(expr.Int(0).Bounds),
            Op.Times => OfProduct(expr.Int(0).Bounds, expr.Int(1).Bounds),
            Op.Divide => OfQuotient(expr.Int(0).Bounds, expr.Int(1).Bounds),
            Op.Remainder => OfRemainder(expr.Int(0).Bounds, expr.Int(1).Bounds),
            Op.Power => OfPower(expr.Int(0).Bounds, expr.Int(1).Bounds),
            _ => throw new ArgumentException($"{expr.Op} is no integer operation.", nameof(expr)),
        };
    }

    public static Bounds OfProduct(Bounds a, Bounds b)
    {
        Int128 p = Math.BigMul(a.Min, b.Min), q = Math.BigMul(a.Min, b.Max), r = Math.BigMul(a.Max, b.Min), s = Math.BigMul(a.Max, b.Max);
        return Narrow(Int128.Min(Int128.Min(p, q), Int128.Min(r, s)), Int128.Max(Int128.Max(p, q), Int128.Max(r, s)));
    }

    public static Bounds OfQuotient(Bounds a, Bounds b)
    {
        if (b.Contains(0)) return a.Min >= 0 && b.Min >= 0 ? new(0, a.Max) : new(-a.Magnitude, a.Magnitude);
        long p = a.Min / b.Min, q = a.Min / b.Max, r = a.Max / b.Min, s = a.Max / b.Max;
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }

    public static Bounds OfRemainder(Bounds a, Bounds b)
    {
        long most = Math.Max(b.Magnitude - 1, 0);
        return new(Math.Clamp(a.Min, -most, 0), Math.Clamp(a.Max, 0, most));
    }

    private static Bounds OfAbs(Bounds a) => new(Math.Max(0, Math.Max(a.Min, -a.Max)), a.Magnitude);

    private static Bounds OfPower(Bounds a, Bounds exponent)
    {
        BigInteger most = BigInteger.Pow(Math.Max(a.Magnitude, 1), (int)Math.Clamp(exponent.Max, 0, 63));
        return most > Domain.Limit ? Unbounded : new(a.Min < 0 ? -(long)most : 0, (long)most);
    }

    private static Bounds OfSum(IntExpr sum)
    {
        long[] numbers = sum.Numbers;
        Int128 min = numbers[^1], max = min;
        for (int i = 0; i < sum.Operands.Length; i++)
        {
            Bounds term = OfProduct(sum.Int(i).Bounds, new(numbers[i], numbers[i]));
            if (!term.IsInRange) return Unbounded;
            min += term.Min;
            max += term.Max;
        }
        return Narrow(min, max);
    }

    private static Bounds Hull(IntExpr expr, int first, Func<long, long, long> lower, Func<long, long, long> upper)
    {
        Bounds hull = first < expr.Operands.Length ? expr.Int(first).Bounds : default;
        for (int i = first + 1; i < expr.Operands.Length; i++)
            hull = new(lower(hull.Min, expr.Int(i).Bounds.Min), upper(hull.Max, expr.Int(i).Bounds.Max));
        return hull;
    }

    private static Bounds Narrow(Int128 min, Int128 max) =>
        min < -Domain.Limit || max > Domain.Limit ? Unbounded : new((long)min, (long)max);
}
