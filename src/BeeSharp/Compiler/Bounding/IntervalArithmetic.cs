using System.Numerics;
using BeeSharp.Engines.LocalSearch;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>The integer operations on intervals: from the operands to the result, and back.</summary>
internal static class IntervalArithmetic
{
    // A greater exponent takes every base but 0, 1 and -1 to infinity.
    private const int MostExponent = 256;

    private static readonly Interval Zero = Interval.Exactly(0);

    public static Interval ResultOf(IntervalTerm term)
    {
        IntervalTerm[] x = term.Operands;
        return term.Op switch
        {
            Op.FromBool => x[0].Range,
            Op.Sum => new Total(term).Range,
            Op.Times => x[0] == x[1] ? Magnitudes(x[0].Range) * Magnitudes(x[0].Range) : x[0].Range * x[1].Range,
            Op.Divide => Quotient(x[0].Range, x[1].Range),
            Op.Remainder => Interval.Within(x[1].Range.Magnitude).Intersect(x[0].Range.Union(Zero)),
            Op.Power => Power(x[0].Range, x[1].Range),
            Op.Abs => Magnitudes(x[0].Range),
            Op.Min when x is not [] => new(x.Min(item => item.Range.Min), x.Min(item => item.Range.Max)),
            Op.Max when x is not [] => new(x.Max(item => item.Range.Min), x.Max(item => item.Range.Max)),
            Op.Element => x.Skip(1).Where((_, i) => x[0].Range.Contains(i))
                .Aggregate(Interval.Empty, (hull, item) => hull.Union(item.Range)),
            _ => Interval.Everything,
        };
    }

    /// <summary>For a term that has a value.</summary>
    public static void NarrowOperands(IntervalTerm term, IntervalStore store)
    {
        (IntervalTerm[] x, Interval result) = (term.Operands, term.Range);
        switch (term.Op)
        {
            case Op.FromBool:
                store.Narrow(x[0], result);
                break;
            case Op.Sum:
                NarrowSummands(term, store);
                break;
            case Op.Times:
                NarrowFactor(x[0], x[1], result, store);
                NarrowFactor(x[1], x[0], result, store);
                break;
            case Op.Divide:
                store.Narrow(x[0], Interval.Within((result.Magnitude + 1) * x[1].Range.Magnitude));
                if (!result.Contains(0)) store.Narrow(x[1], Interval.Within(x[0].Range.Magnitude));
                break;
            case Op.Power:
                NarrowPower(x[0], x[1], result, store);
                break;
            case Op.Abs:
                store.Narrow(x[0], Interval.Within(result.Max));
                break;
            case Op.Min or Op.Max:
                foreach (IntervalTerm item in x)
                    store.Narrow(item, term.Op == Op.Max ? Interval.AtMost(result.Max) : Interval.AtLeast(result.Min));
                break;
            case Op.Element:
                store.Narrow(x[0], new(0, x.Length - 2));
                if (x[0].IsFixed && !store.IsRefuted) store.Narrow(x[1 + (int)x[0].Range.Min], result);
                break;
        }
    }

    private static Interval Magnitudes(Interval a) => new(BigInteger.Max(0, BigInteger.Max(a.Min, -a.Max)), a.Magnitude);

    private static Interval Quotient(Interval dividend, Interval divisor)
    {
        Interval magnitudes = Interval.Within(dividend.Magnitude).DividedBy(BigInteger.Max(Magnitudes(divisor).Min, 1));
        return divisor.Min >= 0 ? magnitudes.Intersect(dividend.Union(Zero)) : magnitudes;
    }

    private static Interval Power(Interval value, Interval exponent)
    {
        BigInteger most = BigInteger.Pow(BigInteger.Max(value.Magnitude, 1), (int)BigInteger.Clamp(exponent.Max, 0, MostExponent));
        bool isNatural = value.Min >= 0 || (exponent.Min == exponent.Max && exponent.Min.IsEven);
        return new(isNatural ? 0 : -most, most);
    }

    /// <summary>A summand is bounded on one side if the sum is, and all the others are on the other side.</summary>
    private static void NarrowSummands(IntervalTerm sum, IntervalStore store)
    {
        var total = new Total(sum);
        if (total.Range == sum.Range) return;
        for (int i = 0; i < sum.Operands.Length; i++)
        {
            (long weight, Interval others) = (sum.Expr.Numbers[i], total.Without(i));
            if (weight == 0) continue;
            BigInteger least = sum.Range.HasMin && others.HasMax ? sum.Range.Min - others.Max : -Interval.Infinity;
            BigInteger most = sum.Range.HasMax && others.HasMin ? sum.Range.Max - others.Min : Interval.Infinity;
            store.Narrow(sum.Operands[i], new Interval(least, most).DividedBy(weight));
        }
    }

    private static void NarrowFactor(IntervalTerm factor, IntervalTerm other, Interval product, IntervalStore store)
    {
        if (factor == other) store.Narrow(factor, Roots(product, 2));
        else if (other.IsFixed && !other.Range.Contains(0)) store.Narrow(factor, product.DividedBy(other.Range.Min));
        else if (!other.Range.Contains(0) || !product.Contains(0)) store.Narrow(factor, Interval.Within(product.Magnitude));
    }

    private static void NarrowPower(IntervalTerm value, IntervalTerm exponent, Interval power, IntervalStore store)
    {
        if (exponent.Range.Min >= 1) store.Narrow(value, Roots(power, (int)BigInteger.Min(exponent.Range.Min, MostExponent)));
        if (value.Range.Min >= 2 && power.HasMax)
            store.Narrow(exponent, new(power.Min >= 1 ? 0 : -Interval.Infinity, power.Max.GetBitLength()));
    }

    private static Interval Roots(Interval power, int degree)
    {
        if (!power.HasMin || !power.HasMax) return Interval.Everything;
        BigInteger root = 0;
        for (BigInteger bit = BigInteger.One << (int)(power.Magnitude.GetBitLength() / degree); !bit.IsZero; bit >>= 1)
            if (BigInteger.Pow(root + bit, degree) <= power.Magnitude) root += bit;
        return Interval.Within(root);
    }

    /// <summary>A sum of intervals that counts its infinite ends, so that one summand can be taken out again.</summary>
    private readonly struct Total
    {
        private readonly Interval[] summands;
        private readonly BigInteger least, most;
        private readonly int withoutMin, withoutMax;

        public Total(IntervalTerm sum)
        {
            long[] numbers = sum.Expr.Numbers;
            (summands, least, most) = (new Interval[sum.Operands.Length], numbers[^1], numbers[^1]);
            for (int i = 0; i < summands.Length; i++)
            {
                summands[i] = sum.Operands[i].Range.Times(numbers[i]);
                if (summands[i].HasMin) least += summands[i].Min;
                else withoutMin++;
                if (summands[i].HasMax) most += summands[i].Max;
                else withoutMax++;
            }
        }

        public Interval Range => Less(Zero);

        public Interval Without(int summand) => Less(summands[summand]);

        private Interval Less(Interval part) => new(
            withoutMin > (part.HasMin ? 0 : 1) ? -Interval.Infinity : part.HasMin ? least - part.Min : least,
            withoutMax > (part.HasMax ? 0 : 1) ? Interval.Infinity : part.HasMax ? most - part.Max : most);
    }
}
