using System.Numerics;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>
/// Cuts off the variables that are still unbounded: first those that nothing defines, and from these follow the bounds of most others.
/// </summary>
internal static class Invention
{
    /// <summary>How far from zero a variable may go, unless the constraints hold larger numbers.</summary>
    public const long UsualReach = int.MaxValue;

    public static List<InventedBound> Run(BoundsFinder finder, long leastReach)
    {
        List<InventedBound> invented = [];
        IntervalTerm[] unbounded = [.. finder.Unbounded];
        if (unbounded is []) return invented;

        BigInteger reach = BigInteger.Max(leastReach, 2 * LargestNumber(finder.Store));
        var weights = new Dictionary<IntervalTerm, BigInteger>();
        foreach (IntervalTerm sum in finder.Store.Terms.Where(term => term.Op == Op.Sum && term.Expr.IsOpen))
        {
            BigInteger weight = sum.Expr.Numbers.SkipLast(1).Aggregate(BigInteger.Zero, (total, factor) => total + Math.Abs(factor));
            foreach (IntervalTerm operand in sum.Operands) weights[operand] = BigInteger.Max(weights.GetValueOrDefault(operand), weight);
        }

        foreach (IntervalTerm variable in unbounded.Where(variable => !IsDefined(variable))) Cut(variable, reach);
        finder.Store.Propagate();
        foreach (IntervalTerm variable in unbounded) Cut(variable, Domain.Limit);
        finder.Store.Propagate();
        return invented;

        // The width counts from zero, or from the known end if that is farther out.
        void Cut(IntervalTerm variable, BigInteger width)
        {
            width = BigInteger.Min(width, Room(weights.GetValueOrDefault(variable)));
            BigInteger middle = BigInteger.Clamp(variable.Range.NearestToZero, -Domain.Limit, Domain.Limit);
            Interval cut = new Interval(middle - width, middle + width).Intersect(Interval.Within(Domain.Limit));
            Interval range = variable.Range.Intersect(cut);
            if (finder.Store.IsRefuted || range == variable.Range) return;
            invented.Add(new(((IVariable)variable.Expr).Declaration.Index, (long)cut.Min, (long)cut.Max));
            if (range.IsEmpty) finder.Store.Narrow(variable, range);
            else finder.Store.Set(variable, range);
        }
    }

    /// <summary>The magnitude up to which a sum of this total weight stays in range.</summary>
    public static BigInteger Room(BigInteger weight) => Domain.Limit / (2 * BigInteger.Max(weight, 2));

    private static bool IsDefined(IntervalTerm variable) => variable.Users.Exists(user =>
        user is { Op: Op.Equal, IsTrue: true } && user.Operands[0] == variable && user.Operands[1].Op != Op.Variable);

    private static BigInteger LargestNumber(IntervalStore store)
    {
        BigInteger largest = 0;
        foreach (IntervalTerm term in store.Terms.Where(term => term.Expr.IsOpen))
        {
            foreach (long number in (term.Expr.Data as GlobalNode)?.Numbers ?? term.Expr.Numbers)
                largest = BigInteger.Max(largest, Math.Abs(number));
            foreach (IntervalTerm operand in term.Operands.Where(operand => operand.Range.IsInRange))
                largest = BigInteger.Max(largest, operand.Range.Magnitude);
        }
        return largest;
    }
}
