using System.Numerics;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>What each constraint tells about the bounds of its arguments. One that is not here tells nothing, which is sound.</summary>
internal static class BoundsRules
{
    public static void Apply(FlatCall c, BoundsInference bounds)
    {
        Interval Hull(IEnumerable<FlatValue> items) => items.Aggregate(Interval.Empty, (hull, item) => hull.Union(bounds[item]));
        Interval Indices(long first, int array) => new(first, (BigInteger)first + c.Length(array) - 1);
        void NarrowEach(int array, Interval range) => Array.ForEach(c.Items(array), item => bounds.Narrow(item, range));

        switch (c.Predicate.Name)
        {
            case "int_eq" or "bool2int":
                Linear(bounds, [1, -1], [c[0], c[1]], Interval.Exactly(0));
                break;
            case "int_le" or "int_lt":
                Linear(bounds, [1, -1], [c[0], c[1]], Interval.AtMost(c.Predicate.Name == "int_le" ? 0 : -1));
                break;
            case "int_plus":
                Linear(bounds, [1, 1, -1], [c[0], c[1], c[2]], Interval.Exactly(0));
                break;
            case "int_lin_eq" or "bool_lin_eq":
                Linear(bounds, [.. c.Numbers(0), -1], [.. c.Items(1), c[2]], Interval.Exactly(0));
                break;
            case "int_lin_le" or "bool_lin_le":
                Linear(bounds, [.. c.Numbers(0), -1], [.. c.Items(1), c[2]], Interval.AtMost(0));
                break;
            case "set_in":
                bounds.Narrow(c[0], c[1].Set.Hull);
                break;
            case "int_abs":
                bounds.Narrow(c[1], new(0, bounds[c[0]].Magnitude));
                bounds.Narrow(c[0], Interval.Within(bounds[c[1]].Max));
                break;
            case "int_times":
                Product(bounds, c[0], c[1], c[2]);
                break;
            case "int_div":
                Quotient(bounds, c[0], c[1], c[2]);
                break;
            case "int_mod":
                bounds.Narrow(c[2], Interval.Within(bounds[c[1]].Magnitude).Intersect(bounds[c[0]].Union(Interval.Exactly(0))));
                break;
            case "int_pow" or "int_pow_fixed":
                Power(bounds, c[0], c[1], c[2]);
                break;
            case "int_min" or "int_max":
                Extreme(bounds, c[2], [c[0], c[1]], isMax: c.Predicate.Name == "int_max");
                break;
            case "array_int_minimum" or "array_int_maximum":
                Extreme(bounds, c[0], c.Items(1), isMax: c.Predicate.Name == "array_int_maximum");
                break;
            case "array_int_element" or "array_var_int_element" or "array_var_int_element_nonshifted"
                or "array_bool_element" or "array_var_bool_element" or "array_var_bool_element_nonshifted":
                bounds.Narrow(c[0], Indices(1, 1));
                bounds.Narrow(c[2], Hull(c.Items(1)));
                break;
            case "bee_int_element2d" or "bee_bool_element2d":
                bounds.Narrow(c[0], c[1].Set.Hull);
                bounds.Narrow(c[2], c[3].Set.Hull);
                bounds.Narrow(c[5], Hull(c.Items(4)));
                break;
            case "fzn_if_then_else_int" or "fzn_if_then_else_var_int" when c.Items(0) is [.., { Number: 1 }]:
                bounds.Narrow(c[2], Hull(c.Items(1)));
                break;
            case "fzn_member_int":
                bounds.Narrow(c[1], Hull(c.Items(0)));
                break;
            case "fzn_increasing_int":
                for (int i = 1; i < c.Length(0); i++) Linear(bounds, [1, -1], c.Items(0)[(i - 1)..(i + 1)], Interval.AtMost(0));
                break;
            case "fzn_count_eq":
                bounds.Narrow(c[2], new(0, c.Length(0)));
                break;
            case "fzn_among" or "fzn_nvalue":
                bounds.Narrow(c[0], new(0, c.Length(1)));
                break;
            case "fzn_global_cardinality" or "fzn_global_cardinality_closed" or "fzn_global_cardinality_low_up_closed":
                NarrowEach(2, new(0, c.Length(0)));
                if (c.Predicate.Name != "fzn_global_cardinality") NarrowEach(0, Hull(c.Items(1)));
                break;
            case "bee_circuit" or "bee_subcircuit":
                NarrowEach(0, Indices(c.Number(1), 0));
                break;
            case "bee_inverse":
                NarrowEach(0, Indices(c.Number(1), 2));
                NarrowEach(2, Indices(c.Number(3), 0));
                break;
            case "bee_bin_packing_load" or "bee_bin_packing_capa":
                NarrowEach(0, Indices(c.Number(1), 3));
                NarrowEach(3, Loads(c.Numbers(2)));
                break;
            case "bee_arg_max" or "bee_arg_min":
                bounds.Narrow(c[0], Indices(c.Number(1), 2));
                break;
            case "bee_table":
                foreach (var (column, item) in c.Items(0).Index())
                    bounds.Narrow(item, Hull(Enumerable.Range(0, (int)c.Number(1)).Select(row => c.Items(2)[row * c.Length(0) + column])));
                break;
            case "bee_regular":
                NarrowEach(0, c[2].Set.Hull);
                break;
        }
    }

    /// <summary>The weighted sum lies in <paramref name="total"/>. A term is bounded on one side if all others are on the other.</summary>
    private static void Linear(BoundsInference bounds, long[] weights, FlatValue[] values, Interval total)
    {
        Interval[] terms = [.. values.Select((value, i) => bounds[value] * Interval.Exactly(weights[i]))];
        int withoutMin = terms.Count(term => !term.HasMin), withoutMax = terms.Count(term => !term.HasMax);
        BigInteger least = 0, most = 0;
        foreach (Interval term in terms) (least, most) = (least + (term.HasMin ? term.Min : 0), most + (term.HasMax ? term.Max : 0));

        for (int i = 0; i < terms.Length; i++)
        {
            Interval term = terms[i];
            if (weights[i] == 0) continue;
            if (withoutMin == (term.HasMin ? 0 : 1))
                bounds.Narrow(values[i], Interval.AtMost(total.Max - least + (term.HasMin ? term.Min : 0)).DividedBy(weights[i]));
            if (withoutMax == (term.HasMax ? 0 : 1) && total.HasMin)
                bounds.Narrow(values[i], Interval.AtLeast(total.Min - most + (term.HasMax ? term.Max : 0)).DividedBy(weights[i]));
        }
    }

    private static void Product(BoundsInference bounds, FlatValue x, FlatValue y, FlatValue product)
    {
        bounds.Narrow(product, bounds[x] * bounds[y]);
        if (x == y) bounds.Narrow(product, Interval.AtLeast(0));
        foreach (var (factor, other) in new[] { (x, y), (y, x) })
        {
            if (other is { Variable: null, Number: not 0 }) bounds.Narrow(factor, bounds[product].DividedBy(other.Number));
            else if (x == y) bounds.Narrow(factor, Interval.Within(RootBound(bounds[product].Magnitude, 2)));
            else if (!bounds[other].Contains(0) || !bounds[product].Contains(0))
                bounds.Narrow(factor, Interval.Within(bounds[product].Magnitude));
        }
    }

    private static void Quotient(BoundsInference bounds, FlatValue dividend, FlatValue divisor, FlatValue quotient)
    {
        Interval magnitudes = Interval.Within(bounds[dividend].Magnitude);
        bounds.Narrow(quotient, bounds[divisor].Min >= 0 ? bounds[dividend].Union(Interval.Exactly(0)) : magnitudes);
        if (divisor is { Variable: null, Number: not 0 } && magnitudes.HasMax)
            bounds.Narrow(quotient, magnitudes.DividedBy(divisor.Number));
        bounds.Narrow(dividend, Interval.Within((bounds[quotient].Magnitude + 1) * bounds[divisor].Magnitude));
        if (!bounds[quotient].Contains(0)) bounds.Narrow(divisor, magnitudes);
    }

    private static void Power(BoundsInference bounds, FlatValue value, FlatValue exponent, FlatValue power)
    {
        BigInteger most = BigInteger.Pow(BigInteger.Max(bounds[value].Magnitude, 1), (int)BigInteger.Clamp(bounds[exponent].Max, 0, 256));
        bool isNatural = bounds[value].Min >= 0 || (exponent.Variable is null && exponent.Number % 2 == 0);
        bounds.Narrow(power, new(isNatural ? 0 : -most, most));
        BigInteger magnitude = bounds[power].Magnitude;
        if (bounds[exponent].Min >= 1)
            bounds.Narrow(value, Interval.Within(RootBound(magnitude, (int)BigInteger.Min(bounds[exponent].Min, 256))));
        if (bounds[value].Min >= 2 && magnitude < Interval.Infinity)
            bounds.Narrow(exponent, new(bounds[power].Min >= 1 ? 0 : -Interval.Infinity, magnitude.GetBitLength()));
    }

    private static void Extreme(BoundsInference bounds, FlatValue result, FlatValue[] items, bool isMax)
    {
        if (items.Length == 0) return;
        Func<BigInteger, BigInteger, BigInteger> pick = isMax ? BigInteger.Max : BigInteger.Min;
        bounds.Narrow(result, items.Select(item => bounds[item]).Aggregate((a, b) => new(pick(a.Min, b.Min), pick(a.Max, b.Max))));
        Interval limit = isMax ? Interval.AtMost(bounds[result].Max) : Interval.AtLeast(bounds[result].Min);
        foreach (FlatValue item in items) bounds.Narrow(item, limit);
    }

    private static Interval Loads(long[] sizes) =>
        sizes.Aggregate(Interval.Exactly(0), (load, size) => new(load.Min + Math.Min(size, 0), load.Max + Math.Max(size, 0)));

    /// <summary>A power of two that is at least the root.</summary>
    private static BigInteger RootBound(BigInteger magnitude, int degree) =>
        magnitude >= Interval.Infinity ? magnitude : BigInteger.One << (int)((magnitude.GetBitLength() + degree - 1) / degree);
}
