using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>Fill a grid's holes so that no number repeats in a row, in a column or, for Sudoku, in a box.</summary>
internal sealed class Quasigroup
{
    private readonly Grid puzzle;
    private readonly IntExpr[] cells;
    private readonly List<IEnumerable<int>> units;

    public Quasigroup(Grid puzzle, bool sudoku)
    {
        var (n, box) = (puzzle.Order, puzzle.Box);
        if (sudoku && box * box != n) throw new ExampleException($"the side of a Sudoku is a square such as 4, 9 or 16, not {n}");
        this.puzzle = puzzle;
        cells = [.. puzzle.Cells.Select((clue, i) => clue > 0 ? (IntExpr)clue : Model.NewInt($"cell_{i / n}_{i % n}", 1, n))];

        IEnumerable<int> all = Enumerable.Range(0, n * n);
        units = [.. all.GroupBy(i => i / n), .. all.GroupBy(i => i % n)];
        if (sudoku) units.AddRange(all.GroupBy(i => (i / n / box, i % n / box)));
        foreach (var unit in units) Model.Add(AllDifferent(unit.Select(i => cells[i])));
    }

    public Model Model { get; } = new();

    /// <summary>A completed grid, or null if there is none.</summary>
    public Grid? Solve()
    {
        if (Model.Solve().Solution is not { } solution) return null;
        long[] filled = solution[cells];
        ExampleException.Check(puzzle.Cells.Zip(filled).All(cell => cell.First == 0 || cell.First == cell.Second), "the clues are kept");
        ExampleException.Check(
            units.All(unit => unit.Select(i => filled[i]).Order().SequenceEqual(Enumerable.Sequence(1L, puzzle.Order, 1))),
            "each row, column and box holds every number");
        return puzzle with { Cells = filled };
    }
}
