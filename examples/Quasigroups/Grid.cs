using System.Globalization;

namespace BeeSharp.Examples;

/// <summary>A square of the numbers 1..Order, row by row, with 0 for a hole.</summary>
internal sealed record Grid(int Order, long[] Cells)
{
    /// <summary>The side of a Sudoku's box.</summary>
    public int Box => (int)Math.Sqrt(Order);

    /// <summary>Reads a row a line, or the whole grid on one line. A line without blanks has a cell for each character.</summary>
    public static Grid Read(string file)
    {
        List<Word[]> rows = [.. Word.ReadLines(file).Select(line => line is [var only] ? only.Characters() : line)];
        if (rows is [var all] && double.IsInteger(Math.Sqrt(all.Length))) rows = [.. all.Chunk((int)Math.Sqrt(all.Length))];

        int order = rows.Count;
        if (rows.Find(row => row.Length != order) is { } uneven)
            throw uneven[0].Error($"this row has {uneven.Length} cells, but the grid has {order} rows");
        return new(order, [.. rows.SelectMany(row => row).Select(cell =>
            cell.Text is "." or "_" ? 0
            : int.TryParse(cell.Text, NumberStyles.None, null, out int value) && value <= order ? value
            : throw cell.Error($"expected a number from 1 to {order}, or '.' for a hole, but found '{cell.Text}'"))]);
    }

    public override string ToString() => string.Join(Environment.NewLine, Cells.Chunk(Order).Select(row =>
        string.Join(' ', row.Select(cell => (cell == 0 ? "." : $"{cell}").PadLeft($"{Order}".Length)))));
}
