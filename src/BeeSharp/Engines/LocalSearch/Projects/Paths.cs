using System.Runtime.CompilerServices;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>The longest paths into each operation of a <see cref="DisjunctiveGraph"/>, in one direction of time.</summary>
internal sealed class Paths
{
    private readonly Arc[] arcs;
    private readonly int[] placeOfLink;

    public Paths(Project project, bool isForward)
    {
        int count = project.Tasks.Length;
        (Nodes, arcs, placeOfLink) = (new Node[count + 1], new Arc[project.Links.Length], new int[project.Links.Length]);
        foreach (Link link in project.Links) Nodes[isForward ? link.Later : link.Earlier].EndArc++;
        for (int node = 0, total = 0; node < count; node++)
            (Nodes[node].FirstArc, Nodes[node].EndArc, total) = (total, total, total + Nodes[node].EndArc);
        for (int i = 0; i < arcs.Length; i++)
        {
            var (from, to) = isForward ? (project.Links[i].Earlier, project.Links[i].Later)
                : (project.Links[i].Later, project.Links[i].Earlier);
            arcs[placeOfLink[i] = Nodes[to].EndArc++] = new(from, i, 0);
        }
        Nodes[count].Reach = Project.Never;
    }

    /// <summary>One for each operation, and a last one that no path reaches.</summary>
    public Node[] Nodes { get; }

    /// <summary>Without a branch, which would be as good as random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b) => unchecked(a - ((a - b) & ((a - b) >> 63)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> ArcsInto(int operation) =>
        arcs.AsSpan(Nodes[operation].FirstArc, unchecked(Nodes[operation].EndArc - Nodes[operation].FirstArc));

    public void SetGap(int link, long gap) => arcs[placeOfLink[link]].Gap = gap;

    /// <summary>Returns its reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Update(int operation)
    {
        unchecked
        {
            Node[] nodes = Nodes;
            ref Node node = ref nodes[operation];
            long ready = node.Release;
            for (int i = node.FirstArc; i < node.EndArc; i++) ready = Max(ready, nodes[arcs[i].From].Reach + arcs[i].Gap);
            node.Ready = ready;
            return node.Reach = Max(ready, nodes[node.Neighbour].Reach) + node.Length;
        }
    }

    public record struct Arc(int From, int Link, long Gap);

    public struct Node
    {
        /// <summary>The longest path through it, to its far end.</summary>
        public long Reach;

        /// <summary>The longest path to it that does not come from its machine, and the part of that which comes from no link.</summary>
        public long Ready, Release;

        public long Length;

        /// <summary>The operation from which its machine comes.</summary>
        public int Neighbour;

        public int FirstArc, EndArc;

        public readonly long Distance => unchecked(Reach - Length);
    }
}
