using BeeSharp.Formats;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// A layer of a <see cref="MddStatement"/> in numbered bundles, each with all the edges between two nodes. A bundle needs just one Boolean.
/// </summary>
internal sealed class MddBundles
{
    private readonly MddEdge[] edges;
    private readonly List<int> starts = [];

    public MddBundles(ReadOnlySpan<MddEdge> layer)
    {
        edges = [.. layer];
        for (int i = 0; i < layer.Length; i++)
            if (i == 0 || layer[i].From != layer[i - 1].From || layer[i].To != layer[i - 1].To) starts.Add(i);
        starts.Add(layer.Length);
    }

    public int Count => starts.Count - 1;

    /// <summary>Its edges, by rising value.</summary>
    public ArraySegment<MddEdge> this[int bundle] => new(edges, starts[bundle], starts[bundle + 1] - starts[bundle]);

    public IEnumerable<(long Node, int[] Bundles)> Leaving => By(static edge => edge.From);

    public IEnumerable<(long Node, int[] Bundles)> Entering => By(static edge => edge.To);

    public IEnumerable<(long Value, int[] Bundles)> Spelling => By(static edge => edge.Value);

    private IEnumerable<(long Key, int[] Bundles)> By(Func<MddEdge, long> keyOf)
    {
        var sorted = new (long Key, int Bundle)[edges.Length];
        for (int bundle = 0; bundle < Count; bundle++)
            for (int i = starts[bundle]; i < starts[bundle + 1]; i++) sorted[i] = (keyOf(edges[i]), bundle);
        Array.Sort(sorted);
        List<int> bundles = [];
        for (int i = 0; i < sorted.Length; i++)
        {
            if (i == 0 || sorted[i] != sorted[i - 1]) bundles.Add(sorted[i].Bundle);
            if (i + 1 < sorted.Length && sorted[i + 1].Key == sorted[i].Key) continue;
            yield return (sorted[i].Key, [.. bundles]);
            bundles.Clear();
        }
    }
}
