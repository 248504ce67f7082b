namespace BeeSharp.Examples;

/// <summary>A simple undirected graph. Its elements are numbered with the vertices first, then the edges.</summary>
internal sealed record Graph(string[] Vertices, (int From, int To)[] Edges)
{
    public int Elements => Vertices.Length + Edges.Length;

    /// <summary>The complete graph, with its edges in the order 1-2, 1-3, ..., 2-3, ...</summary>
    public static Graph Complete(int n) => new(
        [.. Enumerable.Range(1, n).Select(vertex => $"{vertex}")],
        [.. from a in Enumerable.Range(0, n) from b in Enumerable.Range(0, n) where a < b select (a, b)]);

    /// <summary>Reads an edge list: two names on a line are an edge, and one name is a vertex.</summary>
    public static Graph Read(string file)
    {
        var vertices = new OrderedDictionary<string, int>();
        var edges = new OrderedDictionary<(int, int), int>();
        foreach (Word[] line in Word.ReadLines(file))
        {
            if (line.Length > 2) throw line[2].Error("expected the end of the line: an edge is two names");
            foreach (Word name in line) vertices.TryAdd(name.Text, vertices.Count);
            if (line.Length == 1) continue;

            int a = vertices[line[0].Text], b = vertices[line[1].Text];
            var edge = (Math.Min(a, b), Math.Max(a, b));
            if (a == b) throw line[1].Error($"an edge joins '{line[1].Text}' to itself");
            if (!edges.TryAdd(edge, line[0].Line)) throw line[0].Error($"this edge is already on line {edges[edge]}");
        }
        return new([.. vertices.Keys], [.. edges.Keys]);
    }

    /// <summary>The elements that add up to a vertex's weight: itself and its edges.</summary>
    public IEnumerable<int> Star(int vertex) => Enumerable.Range(0, Edges.Length)
        .Where(edge => Edges[edge].From == vertex || Edges[edge].To == vertex).Select(edge => Vertices.Length + edge).Prepend(vertex);
}
