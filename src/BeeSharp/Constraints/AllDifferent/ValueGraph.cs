using BeeSharp.Compiler;

namespace BeeSharp.Kinds;

/// <summary>Which items can take which values, in both directions. Items and values are known by their positions.</summary>
internal sealed class ValueGraph
{
    private readonly int[] options, optionStarts, takers, takerStarts;

    public ValueGraph(List<IntView> items)
    {
        optionStarts = new int[items.Count + 1];
        for (int i = 0; i < items.Count; i++) optionStarts[i + 1] = optionStarts[i] + (int)items[i].Size;
        var edges = new long[optionStarts[^1]];
        for (int i = 0; i < items.Count; i++) items[i].CopyTo(edges.AsSpan(optionStarts[i]));
        (Values, options) = Rank(edges);

        takerStarts = new int[Values.Length + 1];
        foreach (int value in options) takerStarts[value + 1]++;
        for (int v = 0; v < Values.Length; v++) takerStarts[v + 1] += takerStarts[v];
        takers = new int[edges.Length];
        int[] next = [.. takerStarts];
        for (int i = 0; i < items.Count; i++)
            foreach (int value in Options(i)) takers[next[value]++] = i;
    }

    /// <summary>Every value of any item, in rising order.</summary>
    public long[] Values { get; }

    public int ItemCount => optionStarts.Length - 1;

    public ReadOnlySpan<int> Options(int item) => options.AsSpan(optionStarts[item]..optionStarts[item + 1]);

    public ReadOnlySpan<int> Takers(int value) => takers.AsSpan(takerStarts[value]..takerStarts[value + 1]);

    // Values mostly lie close together, and are then ticked off and not sorted.
    private static long[] Distinct(long[] values)
    {
        long min = values.Length == 0 ? 0 : values.Min(), max = values.Length == 0 ? 0 : values.Max();
        if ((Int128)max - min > 4L * values.Length) return [.. values.Distinct().Order()];
        var occurs = new bool[max - min + 1];
        foreach (long value in values) occurs[value - min] = true;
        var distinct = new long[occurs.Count(true)];
        for (int offset = 0, count = 0; offset < occurs.Length; offset++)
            if (occurs[offset]) distinct[count++] = min + offset;
        return distinct;
    }

    private static (long[] Distinct, int[] Ranks) Rank(long[] values)
    {
        long[] distinct = Distinct(values);
        var ranks = new int[values.Length];
        for (int i = 0, rank = 0; i < values.Length; i++)
            ranks[i] = rank = rank + 1 < distinct.Length && distinct[rank + 1] == values[i] ? rank + 1 : distinct.BinarySearch(values[i]);
        return (distinct, ranks);
    }
}
