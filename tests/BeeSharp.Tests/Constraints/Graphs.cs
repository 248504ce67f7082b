namespace BeeSharp.Tests;

/// <summary>What the constraints on graphs mean, by trying every permutation.</summary>
internal static class Graphs
{
    public static IComparer<long[][]> RowByRow { get; } =
        Comparer<long[][]>.Create((a, b) => a.SelectMany(row => row).ToArray().SequenceCompareTo([.. b.SelectMany(row => row)]));

    public static long[][] OfTriangle(long[] cells, int order)
    {
        long[][] matrix = [.. Enumerable.Range(0, order).Select(_ => new long[order])];
        for (int i = 0, next = 0; i < order; i++)
            for (int j = i; j < order; j++) matrix[i][j] = matrix[j][i] = cells[next++];
        return matrix;
    }

    public static IEnumerable<long[][]> Relabellings(long[][] matrix)
    {
        IEnumerable<int[]> permutations = [[]];
        foreach (long[] _ in matrix)
            permutations = permutations.SelectMany(Enumerable.Range(0, matrix.Length).Except, int[] (start, next) => [.. start, next]);
        return permutations.Select(p => Array.ConvertAll(p, i => Array.ConvertAll(p, j => matrix[i][j])));
    }

    public static bool IsCanonical(long[][] matrix) =>
        IsSymmetric(matrix) && Relabellings(matrix).All(other => RowByRow.Compare(matrix, other) <= 0);

    public static bool IsLex(long[][] matrix)
    {
        long[] Row(int i, int j) => [.. matrix[i].Where((_, k) => k != i && k != j)];
        return IsSymmetric(matrix)
            && Enumerable.Range(0, matrix.Length).All(j => Enumerable.Range(0, j).All(i => Row(i, j).SequenceCompareTo(Row(j, i)) <= 0));
    }

    private static bool IsSymmetric(long[][] matrix) => matrix.Index().All(row => row.Item.SequenceEqual(matrix.Select(r => r[row.Index])));
}
