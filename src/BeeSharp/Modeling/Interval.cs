using System.Numerics;

namespace BeeSharp.Modeling;

/// <summary>An interval of integers whose ends may be infinite. Every operation holds all results, and may hold more.</summary>
internal readonly record struct Interval
{
    /// <summary>An end this far out is no end at all. Nearer ones are exact, also past the supported range.</summary>
    public static readonly BigInteger Infinity = BigInteger.One << 256;

    private static readonly BigInteger MinusInfinity = -Infinity, Farthest = Infinity - 1, MinusFarthest = -Farthest;

    public Interval(BigInteger min, BigInteger max) =>
        (Min, Max) = (BigInteger.Clamp(min, MinusInfinity, Farthest), BigInteger.Clamp(max, MinusFarthest, Infinity));

    public static Interval Everything { get; } = new(MinusInfinity, Infinity);

    public static Interval Empty { get; } = new(1, 0);

    public BigInteger Min { get; }

    public BigInteger Max { get; }

    public bool HasMin => Min != MinusInfinity;

    public bool HasMax => Max != Infinity;

    public bool IsEmpty => Min > Max;

    public bool IsInRange => Min >= -Domain.Limit && Min <= Domain.Limit && Max >= -Domain.Limit && Max <= Domain.Limit;

    public bool HasEndPastRange => !new Interval(HasMin ? Min : 0, HasMax ? Max : 0).IsInRange;

    public BigInteger Magnitude => BigInteger.Max(-Min, Max);

    public BigInteger NearestToZero => BigInteger.Clamp(0, Min, Max);

    public static Interval Exactly(BigInteger value) => new(value, value);

    public static Interval AtLeast(BigInteger min) => new(min, Infinity);

    public static Interval AtMost(BigInteger max) => new(MinusInfinity, max);

    public static Interval Hull(IEnumerable<long> values) => values.Any() ? new(values.Min(), values.Max()) : Empty;

    public static Interval Within(BigInteger magnitude) => new(-magnitude, magnitude);

    public static Interval operator *(Interval a, Interval b)
    {
        // A multiple of infinity is clamped back to it, and zero times it is zero, as it should be.
        BigInteger p = a.Min * b.Min, q = a.Min * b.Max, r = a.Max * b.Min, s = a.Max * b.Max;
        return new(BigInteger.Min(BigInteger.Min(p, q), BigInteger.Min(r, s)), BigInteger.Max(BigInteger.Max(p, q), BigInteger.Max(r, s)));
    }

    public Interval Times(long factor) => factor switch
    {
        1 => this,
        < 0 => new(Max * factor, Min * factor),
        _ => new(Min * factor, Max * factor),
    };

    /// <summary>The values whose multiple by <paramref name="factor"/>, which is not 0, lies in this interval.</summary>
    public Interval DividedBy(BigInteger factor) => factor.Sign < 0
        ? new Interval(-Max, -Min).DividedBy(-factor)
        : new(HasMin ? -Floor(-Min, factor) : Min, HasMax ? Floor(Max, factor) : Max);

    public bool Contains(BigInteger value) => Min <= value && value <= Max;

    public Interval Intersect(Interval other) => new(BigInteger.Max(Min, other.Min), BigInteger.Min(Max, other.Max));

    public Interval Union(Interval other) =>
        IsEmpty ? other : other.IsEmpty ? this : new(BigInteger.Min(Min, other.Min), BigInteger.Max(Max, other.Max));

    private static BigInteger Floor(BigInteger value, BigInteger divisor) => (value.Sign < 0 ? value - divisor + 1 : value) / divisor;
}
