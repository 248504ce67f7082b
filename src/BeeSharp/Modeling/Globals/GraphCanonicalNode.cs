using System.Numerics;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>No relabelling of the vertices makes a symmetric matrix smaller, read row by row.</summary>
/// <param name="Cells">The upper triangle with the diagonal, row by row.</param>
/// <param name="Order">The number of vertices.</param>
internal sealed record GraphCanonicalNode(IntExpr[] Cells, int Order) : GlobalNode
{
    private enum Search { NothingSmaller, Automorphism, Smaller }

    public override double ExpansionSize => Enumerable.Range(1, Order).Aggregate((double)Cells.Length, (product, k) => product * k);

    /// <summary>Where the cell of two vertices is.</summary>
    public static int IndexOf(int i, int j, int order) => i > j ? IndexOf(j, i, order) : i * order - i * (i + 1) / 2 + j;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new GraphCanonicalNode(map(Cells), Order);

    public override bool Holds(Valuation values)
    {
        BigInteger[] cells = values[Cells], sorted = [.. cells.Distinct().Order()];
        int[] ranks = Array.ConvertAll(cells, cell => Array.BinarySearch(sorted, cell));
        return Relabel(0, [.. Enumerable.Range(0, Order).Select(vertex => (0L, vertex))], isIdentity: true) != Search.Smaller;

        // The rows before this one are as in the matrix. They have put the other vertices in order, up to those with equal keys.
        Search Relabel(int row, (long Key, int Vertex)[] rest, bool isIdentity)
        {
            if (rest.Length == 0) return Search.Automorphism;
            for (int first = 0; first < rest.Length && rest[first].Key == rest[0].Key; first++)
            {
                int vertex = rest[first].Vertex;
                (long Key, int Vertex)[] next = [.. rest[..first], .. rest[(first + 1)..]];
                for (int i = 0; i < next.Length; i++) next[i].Key = next[i].Key * sorted.Length + Cell(vertex, next[i].Vertex);
                Array.Sort(next);
                values.Step(next.Length);

                int order = Cell(vertex, vertex) - Cell(row, row);
                for (int i = 0; i < next.Length && order == 0; i++) order = Cell(vertex, next[i].Vertex) - Cell(row, row + 1 + i);
                if (order < 0) return Search.Smaller;
                if (order > 0) continue;

                // Past an automorphism, a branch would only repeat what the identity's has shown.
                Search below = Relabel(row + 1, Renumbered(next), isIdentity && vertex == row);
                if (below == Search.Smaller || (below == Search.Automorphism && !isIdentity)) return below;
            }
            return Search.NothingSmaller;
        }

        int Cell(int i, int j) => ranks[IndexOf(i, j, Order)];
    }

    protected override BoolExpr Expand()
    {
        IEnumerable<int> vertices = Enumerable.Range(0, Order);
        IEnumerable<int[]> permutations = [[]];
        foreach (int _ in vertices) permutations = permutations.SelectMany(vertices.Except, int[] (start, next) => [.. start, next]);
        return All(permutations.Select(p =>
            LexLessOrEqual(Cells, vertices.SelectMany(vertices.Skip, (i, j) => Cells[IndexOf(p[i], p[j], Order)]))));
    }

    private static (long Key, int Vertex)[] Renumbered((long Key, int Vertex)[] sorted)
    {
        for (long i = 0, number = -1, last = -1; i < sorted.Length; i++)
        {
            if (sorted[i].Key != last) number++;
            (last, sorted[i].Key) = (sorted[i].Key, number);
        }
        return sorted;
    }
}
