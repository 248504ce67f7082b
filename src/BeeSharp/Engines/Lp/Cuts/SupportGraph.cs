namespace BeeSharp.Engines.Lp;

/// <summary>An undirected weighted graph whose vertices are merged in search of light cuts.</summary>
internal sealed class SupportGraph(int size)
{
    private readonly Dictionary<int, double>[] edges = [.. Enumerable.Range(0, size).Select(_ => new Dictionary<int, double>())];
    private readonly List<int>[] members = [.. Enumerable.Range(0, size).Select(node => new List<int> { node })];

    public long Work { get; private set; } = 100L * size;

    public void Add(int a, int b, double weight)
    {
        edges[a][b] = edges[a].GetValueOrDefault(b) + weight;
        edges[b][a] = edges[a][b];
        Work += 40;
    }

    /// <summary>
    /// Sets of nodes whose boundary weighs less than the limit: the components if there are several, and otherwise some that include
    /// a lightest. Nodes without edges are ignored.
    /// </summary>
    public List<int[]> LightCuts(double limit)
    {
        List<int[]> cuts = Components();
        if (cuts.Count != 1) return cuts;
        List<int> vertices = [.. cuts[0]];
        cuts.Clear();
        cuts.AddRange(vertices.Where(vertex => Degree(vertex) < limit).Select(vertex => new[] { vertex }));
        Queue<int> pending = new(vertices);
        while (vertices.Count > 2)
        {
            (int kept, int gone) = HeavyEdge(pending) ?? LastTwoByAdjacency(vertices[0]);
            Merge(kept, gone);
            vertices.Remove(gone);
            pending.Enqueue(kept);
            if (Degree(kept) < limit) cuts.Add([.. members[kept]]);
        }
        return cuts;
    }

    private double Degree(int vertex) => edges[vertex].Values.Sum();

    private List<int[]> Components()
    {
        List<int[]> components = [];
        bool[] seen = new bool[size];
        for (int start = 0; start < size; start++)
        {
            if (seen[start] || edges[start].Count == 0) continue;
            List<int> component = [start];
            seen[start] = true;
            for (int k = 0; k < component.Count; k++)
            {
                foreach (int next in edges[component[k]].Keys)
                {
                    if (!seen[next]) component.Add(next);
                    seen[next] = true;
                }
            }
            components.Add([.. component]);
        }
        return components;
    }

    /// <summary>An edge with half of a vertex's weight. A cut across it gets no heavier if that vertex changes sides.</summary>
    private (int, int)? HeavyEdge(Queue<int> pending)
    {
        while (pending.TryDequeue(out int vertex))
        {
            double half = Degree(vertex) / 2 - 1e-9;
            Work += 20L * edges[vertex].Count;
            foreach ((int other, double weight) in edges[vertex])
                if (weight >= half) return (other, vertex);
        }
        return null;
    }

    /// <summary>A phase of Stoer and Wagner's method: no cut between these two is lighter than the last one's own boundary.</summary>
    private (int, int) LastTwoByAdjacency(int start)
    {
        double[] attachment = new double[size];
        bool[] taken = new bool[size];
        PriorityQueue<int, double> queue = new([(start, 0.0)]);
        (int before, int last) = (start, start);
        while (queue.TryDequeue(out int vertex, out _))
        {
            if (taken[vertex]) continue;
            taken[vertex] = true;
            (before, last) = (last, vertex);
            foreach ((int other, double weight) in edges[vertex])
            {
                attachment[other] += weight;
                if (!taken[other]) queue.Enqueue(other, -attachment[other]);
            }
            Work += 30L * edges[vertex].Count;
        }
        return (before, last);
    }

    private void Merge(int kept, int gone)
    {
        foreach ((int other, double weight) in edges[gone])
        {
            edges[other].Remove(gone);
            if (other != kept) Add(kept, other, weight);
        }
        edges[gone].Clear();
        members[kept].AddRange(members[gone]);
    }
}
