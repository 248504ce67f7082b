namespace BeeSharp;

/// <summary>The rows and columns of a two-dimensional array of variables or expressions.</summary>
public static class Grids
{
    /// <summary>One row, counted from 0.</summary>
    public static T[] Row<T>(this T[,] grid, int row) where T : Expr
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Along(grid, 0).Count());
        return [.. Along(grid, 1).Select(column => grid[row, column])];
    }

    /// <summary>One column, counted from 0.</summary>
    public static T[] Column<T>(this T[,] grid, int column) where T : Expr
    {
        ArgumentOutOfRangeException.ThrowIfNegative(column);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, Along(grid, 1).Count());
        return [.. Along(grid, 0).Select(row => grid[row, column])];
    }

    /// <summary>Each row in turn.</summary>
    public static T[][] Rows<T>(this T[,] grid) where T : Expr => [.. Along(grid, 0).Select(grid.Row)];

    /// <summary>Each column in turn.</summary>
    public static T[][] Columns<T>(this T[,] grid) where T : Expr => [.. Along(grid, 1).Select(grid.Column)];

    /// <summary>All cells, row by row.</summary>
    public static T[] Cells<T>(this T[,] grid) where T : Expr => [.. grid.Cast<T>()];

    internal static T[,] Of<T>(int rows, int columns, Func<int, int, T> cell)
    {
        var grid = new T[rows, columns];
        for (int row = 0; row < rows; row++)
            for (int column = 0; column < columns; column++) grid[row, column] = cell(row, column);
        return grid;
    }

    private static IEnumerable<int> Along(Array grid, int dimension) =>
        Enumerable.Range(0, (grid ?? throw new ArgumentNullException(nameof(grid))).GetLength(dimension));
}
