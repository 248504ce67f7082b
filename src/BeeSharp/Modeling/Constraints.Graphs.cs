using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp;

public static partial class Constraints
{
    /// <summary>
    /// The matrix is symmetric, and each row comes no later in a dictionary than each later row, leaving out the columns of those two.
    /// </summary>
    /// <remarks>
    /// This is the partial symmetry breaking of Codish, Miller, Prosser and Stuckey. Every graph has a labelling that meets it, and may
    /// have several. The diagonal plays no part.
    /// </remarks>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    /// <exception cref="LimitException">It has more than 200 rows.</exception>
    public static BoolExpr GraphLex(IntExpr[,] matrix)
    {
        List<BoolExpr> parts = SymmetryOf(matrix);
        IEnumerable<int> vertices = Enumerable.Range(0, matrix.GetLength(0));
        IEnumerable<IntExpr> Row(int i, int other) => vertices.Where(k => k != i && k != other).Select(k => matrix[i, k]);
        parts.AddRange(vertices.SelectMany(i => vertices.Skip(i + 1), (i, j) => LexLessOrEqual(Row(i, j), Row(j, i))));
        return All(parts);
    }

    /// <inheritdoc cref="GraphLex(IntExpr[,])"/>
    public static BoolExpr GraphLex(BoolExpr[,] matrix) => GraphLex(AsInts(matrix));

    /// <inheritdoc cref="GraphLex(IntExpr[,])"/>
    public static BoolExpr GraphLex(GraphVar graph) => GraphLex(graph.Matrix);

    /// <inheritdoc cref="GraphLex(IntExpr[,])"/>
    public static BoolExpr GraphLex(ColouredGraphVar graph) => GraphLex(graph.Matrix);

    /// <summary>
    /// The matrix is symmetric, and no relabelling of its vertices makes it come earlier in a dictionary, read row by row.
    /// So each isomorphism class has just one solution.
    /// </summary>
    /// <remarks>
    /// Its clauses are added during the search, so a model with it cannot be compiled to a CNF. Colours keep their names.
    /// The diagonal may hold colours of the vertices.
    /// </remarks>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    /// <exception cref="LimitException">It has more than 200 rows.</exception>
    public static BoolExpr GraphCanonical(IntExpr[,] matrix)
    {
        List<BoolExpr> parts = SymmetryOf(matrix);
        IEnumerable<int> vertices = Enumerable.Range(0, matrix.GetLength(0));
        BoolExpr least = new GraphCanonicalNode([.. vertices.SelectMany(vertices.Skip, (i, j) => matrix[i, j])], matrix.GetLength(0));
        return parts.Count == 0 ? least : All([.. parts, least]);
    }

    /// <inheritdoc cref="GraphCanonical(IntExpr[,])"/>
    public static BoolExpr GraphCanonical(BoolExpr[,] matrix) => GraphCanonical(AsInts(matrix));

    /// <inheritdoc cref="GraphCanonical(IntExpr[,])"/>
    public static BoolExpr GraphCanonical(GraphVar graph) => GraphCanonical(graph.Matrix);

    /// <inheritdoc cref="GraphCanonical(IntExpr[,])"/>
    public static BoolExpr GraphCanonical(ColouredGraphVar graph) => GraphCanonical(graph.Matrix);

    private static IntExpr[,] AsInts(BoolExpr[,] matrix) => Grids.Of(matrix.GetLength(0), matrix.GetLength(1),
        (i, j) => matrix[i, j] is { Op: Op.Constant } constant ? (constant.Value ? 1 : 0) : matrix[i, j].ToInt());

    /// <summary>The equations that make it symmetric, where two cells are not plainly the same.</summary>
    private static List<BoolExpr> SymmetryOf(IntExpr[,] matrix)
    {
        int order = GraphVar.CheckedOrder(matrix.GetLength(0));
        if (matrix.GetLength(1) != order)
            throw new ArgumentException($"The matrix must be square, but has {order} rows of {matrix.GetLength(1)}.", nameof(matrix));
        static bool AreSame(IntExpr a, IntExpr b) => ReferenceEquals(a, b) || (a.Op == b.Op
            && (a.Op == Op.Constant ? a.Value == b.Value : a.Op == Op.FromBool && ReferenceEquals(a.Operands[0], b.Operands[0])));
        return
        [
            .. from i in Enumerable.Range(0, order)
               from j in Enumerable.Range(0, i)
               where !AreSame(matrix[i, j], matrix[j, i])
               select matrix[i, j] == matrix[j, i],
        ];
    }
}
