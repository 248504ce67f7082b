using System.Runtime.InteropServices;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>An undirected graph whose nodes and edges have colours. Two nodes may share several edges.</summary>
internal sealed class ColouredGraph
{
    private readonly int[] starts;

    // The edges of each node, sorted.
    private readonly long[] edges;

    public ColouredGraph(int[] colours, List<(int From, int To, int Colour)> links, Budget budget)
    {
        Budget = budget;
        (Colours, starts, edges) = (colours, new int[colours.Length + 1], new long[2 * links.Count]);
        foreach (var (from, to, _) in CollectionsMarshal.AsSpan(links))
        {
            budget.Charge(2);
            starts[from + 1]++;
            starts[to + 1]++;
        }
        for (int node = 0; node < colours.Length; node++) starts[node + 1] += starts[node];
        int[] next = [.. starts];
        foreach (var (from, to, colour) in CollectionsMarshal.AsSpan(links))
        {
            budget.Charge(20);
            edges[next[from]++] = Edge(to, colour);
            edges[next[to]++] = Edge(from, colour);
        }
        for (int node = 0; node < colours.Length; node++)
        {
            budget.Charge(20);
            EdgesOf(node).Sort();
        }
    }

    /// <summary>Pays for all work on the graph.</summary>
    public Budget Budget { get; }

    public int[] Colours { get; }

    public int NodeCount => Colours.Length;

    public static int TargetOf(long edge) => (int)(edge >> 32);

    public static int ColourOf(long edge) => (int)(edge & int.MaxValue);

    public Span<long> EdgesOf(int node) => edges.AsSpan(starts[node]..starts[node + 1]);

    /// <summary>Whether a permutation of the nodes keeps all colours and edges. Every symmetry rests on this check alone.</summary>
    public bool IsKeptBy(int[] image)
    {
        List<long> mapped = [];
        for (int node = 0; node < image.Length; node++)
        {
            if (image[node] == node) continue;
            Budget.Charge(6L * EdgesOf(node).Length);
            mapped.Clear();
            foreach (long edge in EdgesOf(node)) mapped.Add(Edge(image[TargetOf(edge)], ColourOf(edge)));
            mapped.Sort();
            if (Colours[node] != Colours[image[node]]) return false;
            if (!EdgesOf(image[node]).SequenceEqual(CollectionsMarshal.AsSpan(mapped))) return false;
        }
        return true;
    }

    private static long Edge(int target, int colour) => (long)target << 32 | (uint)colour;
}
