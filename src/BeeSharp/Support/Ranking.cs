namespace BeeSharp.Support;

/// <summary>Positions in rising order of keys that change little from one call to the next.</summary>
internal sealed class Ranking(int count)
{
    private readonly int[] order = [.. Enumerable.Range(0, count)];
    private readonly long[] sorted = new long[count];

    public int[] By(long[] keys)
    {
        int shiftsLeft = 8 * count + 32;
        for (int i = 0; i < count; i++) sorted[i] = keys[order[i]];
        for (int i = 1; i < count && shiftsLeft > 0; i++)
        {
            var (key, item, at) = (sorted[i], order[i], i);
            for (; at > 0 && sorted[at - 1] > key; at--) (sorted[at], order[at]) = (sorted[at - 1], order[at - 1]);
            (sorted[at], order[at]) = (key, item);
            shiftsLeft -= i - at;
        }
        if (shiftsLeft <= 0) Array.Sort(sorted, order);
        return order;
    }
}
