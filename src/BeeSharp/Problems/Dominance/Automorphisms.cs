namespace BeeSharp.Problems;

/// <summary>
/// Finds symmetries of a graph by isolating nodes and refining (McKay 1981). One path isolates nodes in the given order until all are
/// apart. Then, from its end back, each of its nodes is replaced by another of its cell and the path is followed again. That never
/// backtracks, so it may miss symmetries. It keeps nodes in place where it can, so what it finds mostly swaps two neighbouring rows.
/// </summary>
internal sealed class Automorphisms
{
    private readonly ColouredGraph graph;
    private readonly Partition partition;
    private readonly int[] order, ranks, orbits;
    private readonly int leaderCount;
    private readonly List<Choice> path = [];
    private int[] leaf = [];

    /// <param name="graph">Whose symmetries.</param>
    /// <param name="leaders">The nodes that matter, in order. Symmetries that move none of them are not sought.</param>
    public Automorphisms(ColouredGraph graph, List<int> leaders)
    {
        (this.graph, partition, leaderCount) = (graph, new(graph), leaders.Count);
        (orbits, ranks) = ([.. Enumerable.Range(0, graph.NodeCount)], new int[graph.NodeCount]);
        order = [.. leaders, .. orbits.Except(leaders)];
        for (int rank = 0; rank < order.Length; rank++) ranks[order[rank]] = rank;
    }

    /// <summary>Each symmetry as the image of every node, and between them nulls, at which the caller may pause.</summary>
    public IEnumerable<int[]?> Search()
    {
        if (order.Take(leaderCount).All(IsAlone)) yield break;
        foreach (int node in order.Where(node => !IsAlone(node)))
        {
            path.Add(new(node, partition.CellOf(node), partition.Splits, partition.Isolate(node)));
            yield return null;
        }
        leaf = partition.Nodes.ToArray();

        for (int level = path.FindLastIndex(choice => ranks[choice.Node] < leaderCount); level >= 0; level--)
        {
            partition.Undo(path[level].Splits);
            int[] rivals = [.. partition.Cell(path[level].Cell).ToArray().OrderBy(node => ranks[node])];
            HashSet<int> tried = [];
            graph.Budget.Charge(20L * rivals.Length);
            foreach (int rival in rivals.Where(rival => OrbitOf(rival) != OrbitOf(path[level].Node) && tried.Add(OrbitOf(rival))))
            {
                int[]? image = Follow(level, rival);
                for (int node = 0; node < image?.Length; node++) orbits[OrbitOf(node)] = OrbitOf(image[node]);
                partition.Undo(path[level].Splits);
                yield return image;
            }
        }
    }

    private bool IsAlone(int node) => partition.Cell(partition.CellOf(node)).Length == 1;

    private int[]? Follow(int level, int first)
    {
        if (partition.Isolate(first) != path[level].Trace) return null;
        foreach (Choice choice in path.Skip(level + 1))
        {
            ReadOnlySpan<int> cell = partition.Cell(choice.Cell);
            if (cell.Length < 2) return null;
            if (partition.Isolate(partition.CellOf(choice.Node) == choice.Cell ? choice.Node : First(cell)) != choice.Trace) return null;
        }
        var image = new int[leaf.Length];
        for (int position = 0; position < leaf.Length; position++) image[leaf[position]] = partition.Nodes[position];
        graph.Budget.Charge(6L * leaf.Length);
        return graph.IsKeptBy(image) ? image : null;
    }

    private int First(ReadOnlySpan<int> cell)
    {
        int first = cell[0];
        foreach (int node in cell)
            if (ranks[node] < ranks[first]) first = node;
        graph.Budget.Charge(2L * cell.Length);
        return first;
    }

    private int OrbitOf(int node)
    {
        while (orbits[node] != node) node = orbits[node] = orbits[orbits[node]];
        return node;
    }

    /// <param name="Node">What the first path isolated.</param>
    /// <param name="Cell">Where it was.</param>
    /// <param name="Splits">The partition before.</param>
    /// <param name="Trace">What followed.</param>
    private readonly record struct Choice(int Node, int Cell, int Splits, ulong Trace);
}
