using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Kinds;

/// <summary>x^exponent = result, where x^-n is 1 / x^n. It is known that x is not 0 where the exponent is negative.</summary>
internal sealed class Power(IntView x, IntView exponent, IntView result) : CoreConstraint
{
    // Past this exponent only -1, 0 and 1 have a power in range.
    private const int Largest = 61;

    public override Stage Stage => Stage.Words;

    /// <summary>The value, or one just outside the supported range, which no integer can take.</summary>
    public static long Saturate(Int128 value) => (long)Int128.Clamp(value, -Domain.Limit - 1, Domain.Limit + 1);

    public override void Watch(Store store)
    {
    }

    public override Outcome Decompose(Store store)
    {
        for (int n = 0; n <= Largest; n++)
            if (exponent.Contains(n)) PostFixed(store, store.Is(exponent, n), n);
        if (exponent.Min >= 0 && exponent.Max <= Largest) return Outcome.Done;

        Literal isUsual = store.Within(exponent, 0, Largest), isSmall = store.Within(x, -1, 1), isMinusOne = store.Is(x, -1);
        Literal isEven = store.Is(Division.Of(store, exponent, 2).Remainder, 0);
        store.Post(Conjunction.Clause(store.AtMost(exponent, Largest), isSmall));
        store.Post(Conjunction.Clause(isUsual, store.Is(x, 1), isMinusOne, store.Is(result, 0)));
        store.Post(Conjunction.Clause(isUsual, !store.Is(x, 1), store.Is(result, 1)));
        store.Post(Conjunction.Clause(isUsual, !isMinusOne, !isEven, store.Is(result, 1)));
        return store.Post(Conjunction.Clause(isUsual, !isMinusOne, isEven, store.Is(result, -1)));
    }

    private static long Raise(long value, int n)
    {
        long power = 1;
        while (n-- > 0) power = Saturate(Math.BigMul(power, value));
        return power;
    }

    // guard → result = x^n. A copy of x that is 0 without the guard keeps every product within the result's bounds.
    private void PostFixed(Store store, Literal guard, int n)
    {
        IntView power = n == 0 ? 1 : x;
        if (n >= 2)
        {
            long most = result.Bounds.Magnitude, root = Math.Min((long)Math.Pow(most, 1.0 / n) + 1, x.Bounds.Magnitude);
            while (Raise(root, n) > most) root--;
            IntView copy = power = store.NewInt(Math.Clamp(x.Min, -root, 0), Math.Clamp(x.Max, 0, root));
            store.Post(new Element(store.IntOf(guard), [0, x], copy));
            if (Lookup.Suits(store, copy))
            {
                store.Post(new Lookup(copy, power = store.NewInt(-most, most), value => Raise(value, n)));
            }
            else
            {
                for (int i = 1; i < n; i++)
                    store.Post(new Product(power, copy, power = store.NewInt(Bounds.OfProduct(power.Bounds, copy.Bounds))));
            }
        }
        store.Post(new Equal(guard, power, result));
    }
}
