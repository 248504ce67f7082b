namespace BeeSharp.Problems;

/// <summary>
/// A whole problem read as a grid: rows of cells with rules along them, and sums down the columns. The rows are tied by nothing else, so
/// each can be planned alone once the columns have prices.
/// </summary>
internal sealed record Roster(RosterRow[] Rows, CostTable[] Columns);

/// <param name="Cells">In the order of the diagram's layers.</param>
/// <param name="Diagram">The rules that span few cells.</param>
/// <param name="Totals">The sums that span many, such as the hours of a month.</param>
internal sealed record RosterRow(RosterCell[] Cells, RowDiagram Diagram, CostTable[] Totals);

/// <summary>Variables that are set together, such as a person's shifts on one day, with each way to set them.</summary>
internal sealed record RosterCell(int[] Variables, CellOption[] Options);

/// <param name="Values">Those of the cell's variables.</param>
/// <param name="Cost">Their part of the cost.</param>
internal sealed record CellOption(long[] Values, long Cost)
{
    /// <summary>What it adds to columns, in their steps.</summary>
    public (int Sum, int Steps)[] InColumns { get; set; } = [];

    /// <summary>What it adds to the totals of its row.</summary>
    public (int Sum, int Steps)[] InTotals { get; set; } = [];
}
