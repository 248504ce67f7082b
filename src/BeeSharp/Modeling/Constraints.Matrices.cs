using System.Numerics;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp;

public static partial class Constraints
{
    /// <summary>The cell in a row and a column, counted from 0; it has no value if either is out of range.</summary>
    public static IntExpr Element(IntExpr[,] matrix, IntExpr row, IntExpr column) =>
        Cell(matrix.Cells(), matrix.GetLength(0), matrix.GetLength(1), row, column);

    /// <summary>The cell in a row and a column, counted from 0; false if either is out of range.</summary>
    public static BoolExpr Element(BoolExpr[,] matrix, IntExpr row, IntExpr column) =>
        Element(matrix.Rows().Select(cells => Element(cells, column)), row);

    /// <inheritdoc cref="Element(IntExpr[,], IntExpr, IntExpr)"/>
    public static IntExpr Element<T>(T[,] matrix, IntExpr row, IntExpr column) where T : IBinaryInteger<T> =>
        Cell(Constants(matrix.Cast<T>()), matrix.GetLength(0), matrix.GetLength(1), row, column);

    /// <inheritdoc cref="Element(IntExpr[,], IntExpr, IntExpr)"/>
    /// <exception cref="ArgumentException">The rows differ in length.</exception>
    public static IntExpr Element<T>(T[][] matrix, IntExpr row, IntExpr column) where T : IBinaryInteger<T>
    {
        IntExpr[] cells = Constants(matrix.SelectMany(line => line));
        foreach (T[] line in matrix) RequireSameLength(matrix[0].Length, line.Length);
        return Cell(cells, matrix.Length, matrix.Length == 0 ? 0 : matrix[0].Length, row, column);
    }

    private static IntExpr Cell(IntExpr[] cells, int height, int width, IntExpr row, IntExpr column)
    {
        ArgumentNullException.ThrowIfNull(row);
        ArgumentNullException.ThrowIfNull(column);
        IntExpr InRow(int i) => Element(cells[(i * width)..((i + 1) * width)], column);
        if (row.Op == Op.Constant && row.Value >= 0 && row.Value < height) return InRow((int)row.Value);

        // The compiler knows a constant matrix by an index of two terms. A column out of range must not wrap into another row.
        static bool IsWithin(IntExpr index, int count) => index.Bounds.Min >= 0 && index.Bounds.Max < count;
        static IntExpr Clamped(IntExpr index, int count) => IsWithin(index, count) ? index : Min(Max(index, 0), Math.Max(count - 1, 0));
        IntExpr cell = Array.TrueForAll(cells, each => each.Op == Op.Constant)
            ? Element(cells, width * Clamped(row, height) + Clamped(column, width))
            : Element(Enumerable.Range(0, height).Select(InRow), row);
        if (IsWithin(row, height) && IsWithin(column, width)) return cell;
        return If(row.In(Domain.Range(0, height - 1)) & column.In(Domain.Range(0, width - 1)), cell, Element(Array.Empty<IntExpr>(), 0));
    }
}
