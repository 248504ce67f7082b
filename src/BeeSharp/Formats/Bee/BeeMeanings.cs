using BeeSharp.Kinds;
using static BeeSharp.Constraints;

namespace BeeSharp.Formats.Bee;

/// <summary>The parts of <see cref="BeeLanguage"/> that are too long for a row.</summary>
internal static class BeeMeanings
{
    public static BoolExpr Neighbours(BoolExpr[] items, Func<BoolExpr, BoolExpr, BoolExpr> holds) => All(items.Zip(items.Skip(1), holds));

    /// <summary>The condition, and the value within the bounds where its domain does not see to that.</summary>
    public static BoolExpr Within(IntExpr value, long min, long max, BoolExpr condition) =>
        min <= value.Bounds.Min && value.Bounds.Max <= max ? condition : value.In(Domain.Range(min, max)) & condition;

    public static BoolExpr AreOrderBits(IntExpr value, BoolExpr[] bits, long min) =>
        Within(value, min, min + bits.Length, All(bits.Select((bit, k) => bit == (value >= min + k + 1))));

    public static BoolExpr AreDirectBits(IntExpr value, BoolExpr[] bits, long min) =>
        Within(value, min, min + bits.Length - 1, All(bits.Select((bit, k) => bit == (value == min + k))));

    public static BoolExpr IsRow(IntExpr index, BoolExpr[][] rows, BoolExpr[] items)
    {
        int width = rows.Append(items).Max(row => row.Length);
        if ((long)width * rows.Length > BeeTerms.MaxInStatement)
            throw new LimitException($"once padded, the rows have more than the limit of {BeeTerms.MaxInStatement} items");

        static BoolExpr At(BoolExpr[] row, int k) => k < row.Length ? row[k] : false;
        BoolExpr Matches(int k) => At(items, k) == Element(rows.Select(row => At(row, k)), index);
        return Within(index, 0, rows.Length - 1, All(Enumerable.Range(0, width).Select(Matches)));
    }

    /// <summary>The language's own remainder, which is negative when the operands differ in sign.</summary>
    public static IntExpr Modulo(IntExpr dividend, IntExpr divisor)
    {
        IntExpr remainder = dividend % divisor;
        return divisor.Bounds.Min >= 0 ? remainder : divisor.Bounds.Max <= 0 ? -remainder : If(divisor < 0, -remainder, remainder);
    }

    public static IntExpr Product(ReadOnlySpan<IntExpr> factors) => factors switch
    {
        [] => 1,
        [var only] => only,
        _ => Product(factors[..(factors.Length / 2)]) * Product(factors[(factors.Length / 2)..]),
    };

    /// <summary>Items that are not chosen take a spare value that may repeat, which keeps this linear in size.</summary>
    public static BoolExpr ChosenDiffer(IntExpr[] items, BoolExpr[] chosen)
    {
        if (items.Length < 2) return true;
        long min = items.Min(item => item.Bounds.Min);
        IntExpr spare = min > -Domain.Limit ? min - 1 : items.Max(item => item.Bounds.Max) + 1;
        return AllDifferentExcept(items.Zip(chosen, (item, isChosen) => If(isChosen, item, spare)), spare.Value);
    }

    public static BoolExpr DividesInto(IntExpr sum, IntExpr divisor, IntExpr quotient, IntExpr remainder) =>
        sum / divisor == quotient & sum % divisor == remainder;

    public static IntExpr Divisor(BeeArguments a) => a.Constant(1) > 0 ? a.Constant(1) : throw a.Mistake(1, "the divisor must be positive");

    public static IntExpr NonNegativeSum(BeeArguments a) => Array.Find(a.Ints(0), item => item.Bounds.Min < 0) is { } negative
        ? throw a.Mistake(0, $"no summand may be negative, but '{negative}' can be; use int_array_plus with int_div or int_mod")
        : Sum(a.Ints(0));

    /// <summary>One of the first two arguments, made as long as the other.</summary>
    public static IEnumerable<BoolExpr> PaddedBools(BeeArguments a, int side) =>
        Padded(a.Bools(side), a.Bools(1 - side).Length, BoolExpr.False);

    /// <inheritdoc cref="PaddedBools"/>
    public static IEnumerable<IntExpr> PaddedInts(BeeArguments a, int side) => Padded(a.Ints(side), a.Ints(1 - side).Length, (IntExpr)0);

    private static IEnumerable<T> Padded<T>(T[] items, int length, T filler) =>
        items.Length >= length ? items : items.Concat(Enumerable.Repeat(filler, length - items.Length));
}
