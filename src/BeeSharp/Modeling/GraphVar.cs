using static BeeSharp.Constraints;

namespace BeeSharp;

/// <summary>An unknown simple graph on the vertices 0 to <see cref="Order"/> - 1, as a Boolean for each pair.</summary>
/// <example>
/// <code>
/// GraphVar graph = model.NewGraph("e", order: 11);
/// model.Add(graph.HasNoClique(3) &amp; graph.Complement().HasNoClique(5));
/// model.Add(GraphCanonical(graph));
/// foreach (Solution solution in model.Solutions()) Console.WriteLine(graph.ToGraph6(solution));
/// </code>
/// </example>
public sealed class GraphVar
{
    private const int MostVertices = 200, MostTerms = 50_000_000;

    private readonly BoolExpr[,] matrix;

    /// <summary>Asks once for each pair, the smaller vertex first.</summary>
    internal GraphVar(int order, Func<int, int, BoolExpr> edge) => matrix = Symmetric(order, edge, BoolExpr.False);

    /// <summary>The number of vertices.</summary>
    public int Order => matrix.GetLength(0);

    /// <summary>The adjacency matrix, whose diagonal is false.</summary>
    public BoolExpr[,] Matrix => (BoolExpr[,])matrix.Clone();

    /// <summary>The number of edges.</summary>
    public IntExpr Size => field ??= Count(PairsOf([.. Enumerable.Range(0, Order)]));

    /// <summary>Whether two vertices are adjacent.</summary>
    public BoolExpr this[int u, int v] => matrix[u, v];

    /// <summary>The number of a vertex's neighbours.</summary>
    public IntExpr Degree(int vertex) => Count(matrix.Row(vertex).Where((_, other) => other != vertex));

    /// <summary>The graph that has just the edges that this one lacks. Its cliques are this one's independent sets.</summary>
    public GraphVar Complement() => new(Order, (u, v) => !matrix[u, v]);

    /// <summary>Every two of these vertices are adjacent.</summary>
    public BoolExpr IsClique(params IEnumerable<int> vertices) => All(PairsOf([.. vertices.Distinct()]));

    /// <summary>No set of so many vertices is a clique. This takes a clause for each set.</summary>
    /// <exception cref="LimitException">Those clauses have more than 50 million literals.</exception>
    public BoolExpr HasNoClique(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        if (size > Order) return true;
        double count = Enumerable.Range(0, size).Aggregate(1.0, (product, k) => product * (Order - k) / (k + 1));
        if (count * size * (size - 1) / 2 > MostTerms)
            throw new LimitException($"the cliques of {size} among {Order} vertices take more than the limit of {MostTerms} literals");

        IEnumerable<int[]> sets = [[]];
        for (int k = 0; k < size; k++) sets = sets.SelectMany(Continuations, int[] (set, next) => [.. set, next]);
        return All(sets.Select(set => !IsClique(set)));

        IEnumerable<int> Continuations(int[] set) => Enumerable.Range(0, Order - size + set.Length + 1).Skip(set.LastOrDefault(-1) + 1);
    }

    /// <summary>The graph that it is in a solution, in the graph6 format of nauty.</summary>
    public string ToGraph6(Solution solution)
    {
        const int Bias = 63;
        IEnumerable<bool> bits = Enumerable.Range(0, Order).SelectMany(v => Enumerable.Range(0, v), (v, u) => solution[matrix[u, v]]);
        int[] header = Order < Bias ? [Order] : [Bias, 0, Order >> 6, Order & Bias];
        IEnumerable<int> body = bits.Chunk(6).Select(six => six.Select((bit, i) => bit ? 32 >> i : 0).Sum());
        return string.Concat(header.Concat(body).Select(digit => (char)(Bias + digit)));
    }

    internal static int CheckedOrder(int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        return order <= MostVertices ? order : throw new LimitException($"the graph has more than the limit of {MostVertices} vertices");
    }

    internal static T[,] Symmetric<T>(int order, Func<int, int, T> cell, T diagonal)
    {
        var matrix = new T[CheckedOrder(order), order];
        for (int u = 0; u < order; u++)
            for (int v = u; v < order; v++) matrix[u, v] = matrix[v, u] = u == v ? diagonal : cell(u, v);
        return matrix;
    }

    private IEnumerable<BoolExpr> PairsOf(int[] vertices) => vertices.SelectMany((u, i) => vertices.Skip(i + 1).Select(v => matrix[u, v]));
}
