using System.Runtime.InteropServices;

namespace BeeSharp.Problems;

/// <summary>
/// A graph's nodes in a row of cells, refined until the nodes of a cell have alike edges into every cell. A cell is named by the
/// position where it starts. No step looks at a node's number, so symmetric choices give the same cells and the same trace.
/// </summary>
internal sealed class Partition
{
    private readonly ColouredGraph graph;
    private readonly int[] nodes, positions, cellOf, ends;
    private readonly Stack<int> splits = [];
    private readonly Queue<int> splitters = [];
    private readonly bool[] isSplitter;

    // For the splitter at hand: a hash of each node's edges into it, and how many nodes of each cell have any.
    private readonly ulong[] weights, keys;
    private readonly int[] touchedIn;
    private readonly List<int> touchedNodes = [], touchedCells = [];

    public Partition(ColouredGraph graph)
    {
        int count = graph.NodeCount;
        (this.graph, nodes) = (graph, [.. Enumerable.Range(0, count)]);
        (positions, cellOf, ends) = (new int[count], new int[count], new int[count]);
        (isSplitter, weights, keys, touchedIn) = (new bool[count], new ulong[count], new ulong[count], new int[count]);
        Array.Sort(graph.Colours.ToArray(), nodes);
        for (int position = 0, cell = 0; position < count; position++)
        {
            Charge(10);
            if (graph.Colours[nodes[position]] != graph.Colours[nodes[cell]]) cell = position;
            (positions[nodes[position]], cellOf[nodes[position]], ends[cell]) = (position, cell, position + 1);
            Enqueue(cell);
        }
        Refine();
    }

    public ReadOnlySpan<int> Nodes => nodes;

    /// <summary>A state to <see cref="Undo"/> to.</summary>
    public int Splits => splits.Count;

    public int CellOf(int node) => cellOf[node];

    /// <summary>Empty if no cell starts there.</summary>
    public ReadOnlySpan<int> Cell(int start) => cellOf[nodes[start]] == start ? nodes.AsSpan(start..ends[start]) : [];

    /// <summary>Gives a node that shares its cell one of its own, refines, and returns a hash of what happened.</summary>
    public ulong Isolate(int node)
    {
        int cell = cellOf[node], last = ends[cell] - 1;
        MoveTo(node, last);
        Split(cell, last);
        Enqueue(last);
        return Refine();
    }

    public void Undo(int kept)
    {
        while (splits.Count > kept)
        {
            int cell = splits.Pop(), before = cellOf[nodes[cell - 1]];
            foreach (int node in Cell(cell)) cellOf[node] = before;
            Charge(ends[cell] - cell);
            ends[before] = ends[cell];
        }
    }

    // Odd, so that no edge goes unnoticed alone.
    private static ulong Scrambled(ulong value) => unchecked((value ^ value >> 29) * 0x9E3779B97F4A7C15 + 0x632BE59BD9B4E019) | 1;

    private void Charge(long nodesAndEdges) => graph.Budget.Charge(2 * nodesAndEdges);

    private ulong Refine()
    {
        ulong trace = 0;
        while (splitters.TryDequeue(out int splitter))
        {
            isSplitter[splitter] = false;
            Weigh(splitter);
            touchedCells.Sort();
            foreach (int cell in touchedCells) trace = Scrambled(unchecked(trace + (ulong)cell)) ^ SplitByWeight(cell);
            foreach (int node in touchedNodes) weights[node] = 0;
            touchedNodes.Clear();
            touchedCells.Clear();
        }
        return trace;
    }

    // The nodes that the splitter touches gather at the ends of their cells.
    private void Weigh(int splitter)
    {
        foreach (int source in Cell(splitter))
        {
            Span<long> edges = graph.EdgesOf(source);
            foreach (long edge in edges)
            {
                int node = ColouredGraph.TargetOf(edge), cell = cellOf[node];
                if (ends[cell] == cell + 1) continue;
                if (weights[node] == 0) touchedNodes.Add(node);

                // Summands below 2^32 can never add up to 0 again.
                weights[node] += Scrambled(Scrambled((ulong)ColouredGraph.ColourOf(edge))) >> 32 | 1;
            }
            Charge(2 + edges.Length);
        }
        foreach (int node in CollectionsMarshal.AsSpan(touchedNodes))
        {
            Charge(6);
            int cell = cellOf[node];
            if (touchedIn[cell]++ == 0) touchedCells.Add(cell);
            MoveTo(node, ends[cell] - touchedIn[cell]);
        }
    }

    private ulong SplitByWeight(int cell)
    {
        int end = ends[cell], first = end - touchedIn[cell];
        touchedIn[cell] = 0;
        for (int position = first; position < end; position++) keys[position] = weights[nodes[position]];
        if (keys.AsSpan(first..end).ContainsAnyExcept(keys[first])) keys.AsSpan(first..end).Sort(nodes.AsSpan(first..end));

        ulong trace = 0;
        for (int position = end - 1; position >= first; position--)
        {
            positions[nodes[position]] = position;
            if (position == cell || (position > first && keys[position - 1] == keys[position])) continue;
            Split(cell, position);
            trace = Scrambled(trace ^ keys[position] ^ (ulong)position << 40);
        }
        EnqueueParts(cell, end);
        return trace;
    }

    // Hopcroft's saving: if the whole cell has been a splitter, its largest part tells nothing that the others do not.
    private void EnqueueParts(int first, int end)
    {
        int spared = first;
        for (int cell = first; cell < end && !isSplitter[first]; cell = ends[cell])
            if (ends[cell] - cell > ends[spared] - spared) spared = cell;
        for (int cell = first; cell < end; cell = ends[cell])
            if (cell != spared) Enqueue(cell);
    }

    private void Split(int cell, int position)
    {
        (ends[position], ends[cell]) = (ends[cell], position);
        foreach (int node in nodes.AsSpan(position..ends[position])) cellOf[node] = position;
        splits.Push(position);
    }

    private void MoveTo(int node, int position)
    {
        int displaced = nodes[position];
        (nodes[positions[node]], positions[displaced]) = (displaced, positions[node]);
        (nodes[position], positions[node]) = (node, position);
    }

    private void Enqueue(int cell)
    {
        if (!isSplitter[cell]) splitters.Enqueue(cell);
        isSplitter[cell] = true;
    }
}
