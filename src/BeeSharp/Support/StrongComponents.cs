namespace BeeSharp.Support;

/// <summary>Tarjan's strongly connected components, without recursion.</summary>
internal static class StrongComponents
{
    /// <summary>For each node, one node of its component; the same one for all of them.</summary>
    public static int[] Of(int nodeCount, List<(int From, int To)> edges, Budget budget)
    {
        var (starts, targets) = (new int[nodeCount + 1], new int[edges.Count]);
        foreach (var (from, _) in edges)
        {
            budget.Charge(2);
            starts[from + 1]++;
        }
        for (int node = 0; node < nodeCount; node++) starts[node + 1] += starts[node];
        int[] nextEdge = starts[1..];
        foreach (var (from, to) in edges) targets[--nextEdge[from]] = to;

        const int Finished = int.MaxValue;
        var (order, low, component) = (new int[nodeCount], new int[nodeCount], new int[nodeCount]);
        Stack<int> path = [], open = [];
        int visits = 0;
        void Visit(int node)
        {
            budget.Charge(4 + starts[node + 1] - starts[node]);
            order[node] = low[node] = ++visits;
            path.Push(node);
            open.Push(node);
        }

        for (int root = 0; root < nodeCount; root++)
        {
            if (order[root] == 0) Visit(root);
            while (path.TryPeek(out int node))
            {
                while (nextEdge[node] < starts[node + 1] && order[targets[nextEdge[node]]] != 0)
                    low[node] = Math.Min(low[node], low[targets[nextEdge[node]++]]);
                if (nextEdge[node] < starts[node + 1])
                {
                    Visit(targets[nextEdge[node]]);
                    continue;
                }
                path.Pop();
                if (low[node] != order[node]) continue;
                int member;
                do (component[member = open.Pop()], low[member]) = (node, Finished);
                while (member != node);
            }
        }
        return component;
    }
}
