namespace BeeSharp;

/// <summary>
/// An unknown colouring of the edges of the complete graph on the vertices 0 to <see cref="Order"/> - 1. Colours count from 0.
/// For a graph that may lack edges, let one colour stand for no edge.
/// </summary>
public sealed class ColouredGraphVar
{
    private readonly IntExpr[,] matrix;
    private readonly Dictionary<int, GraphVar> classes = [];

    internal ColouredGraphVar(int order, int colours, Func<int, int, IntExpr> edge)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(colours);
        (matrix, Colours) = (GraphVar.Symmetric(order, edge, diagonal: 0), colours);
    }

    /// <summary>The number of vertices.</summary>
    public int Order => matrix.GetLength(0);

    /// <summary>The number of colours.</summary>
    public int Colours { get; }

    /// <summary>The colour of each edge, with 0 on the diagonal.</summary>
    public IntExpr[,] Matrix => (IntExpr[,])matrix.Clone();

    /// <summary>The colour of the edge between two vertices.</summary>
    public IntExpr this[int u, int v] => matrix[u, v];

    /// <summary>The graph of the edges that have one colour.</summary>
    public GraphVar InColour(int colour)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(colour);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(colour, Colours);
        lock (classes) return classes.GetValueOrDefault(colour) ?? (classes[colour] = new(Order, (u, v) => matrix[u, v] == colour));
    }
}
