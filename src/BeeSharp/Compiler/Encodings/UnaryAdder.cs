namespace BeeSharp.Compiler;

/// <summary>
/// a + b with a clause for each pair of values, as in Bailleux and Boufkhad's totalizer. The sum may be clamped at either end.
/// </summary>
/// <remarks>Direction.Negative makes the sum at least a + b, and Direction.Positive at most.</remarks>
internal static class UnaryAdder
{
    /// <summary>The values of a + b, clamped to floor..ceiling. All values are multiples of the step.</summary>
    public static long[] Sums(OrderInt a, OrderInt b, long floor, long ceiling, long step)
    {
        long min = Math.Clamp(a.Min + b.Min, floor, ceiling), max = Math.Clamp(a.Max + b.Max, floor, ceiling);
        long steps = (max - min) / step + 1;
        bool HasHoles(OrderInt x) => (x.Max - x.Min) / step + 1 != x.Size;

        // With very many pairs, listing a few values that cannot occur is cheaper than finding out which.
        double pairs = (double)a.Size * b.Size;
        if ((!HasHoles(a) && !HasHoles(b)) || pairs > 1000.0 * steps)
        {
            var all = new long[steps];
            for (int i = 0; i < all.Length; i++) all[i] = min + i * step;
            return all;
        }

        var sums = new HashSet<long>();
        foreach (long x in a.Values)
            foreach (long y in b.Values) sums.Add(Math.Clamp(x + y, floor, ceiling));
        long[] sorted = [.. sums];
        Array.Sort(sorted);
        return sorted;
    }

    public static void Encode(ClauseSink cnf, OrderInt a, OrderInt b, OrderInt sum, Direction direction)
    {
        if (direction.Has(Direction.Negative)) EncodeRising(cnf, a, b, sum);
        if (direction.Has(Direction.Positive)) EncodeRising(cnf, a.SubtractedFrom(0), b.SubtractedFrom(0), sum.SubtractedFrom(0));
    }

    // a >= x and b >= y → sum >= x + y.
    private static void EncodeRising(ClauseSink cnf, OrderInt a, OrderInt b, OrderInt sum)
    {
        long[] sums = sum.Values;
        int end = b.Size;
        for (int i = 0; i < a.Size; i++)
        {
            for (int j = 0, k = 0; j < end; j++)
            {
                long total = a.Values[i] + b.Values[j];
                if (k + 1 == sums.Length || sums[k + 1] > total) continue;
                k = sums[k + 1] == total ? k + 1 : sums.BinarySearch(total) is var found && found >= 0 ? found : ~found - 1;
                cnf.Add(!a.Bit(i), !b.Bit(j), sum.Bit(k));

                // Once the top is reached, larger operands have nothing to add.
                if (k + 1 == sums.Length) end = j;
            }
        }
    }
}
