using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>That these compile is half of the test: an overload can make a call ambiguous, or capture it.</summary>
public class SpellingTests
{
    private static readonly int[] Ints = [2, 3];
    private static readonly long[] Longs = [2, 3];

    private readonly Model model = new();
    private readonly IntVar x, y;
    private readonly BoolVar yes, no;
    private readonly IntVar[] xy;
    private readonly Solution solution;

    public SpellingTests()
    {
        (x, y, yes, no) = (model.NewInt(1, 1), model.NewInt(Domain.Of(3)), model.NewBool(), model.NewBool());
        model.Add(yes & !no);
        (xy, solution) = ([x, y], model.Solve().Solution);
    }

    [Fact]
    public void Released_spellings_mean_what_they_did()
    {
        Assert.Equal([0, 0, 4, 4, 4, 3, 5, 2], solution[[Sum(), Sum([]), Sum(x, y), Sum(xy), Sum([x, 3]), Sum(1, 2), 5 * x, x * 2]]);
        Assert.Equal([11, 11, 11, 2], solution[[WeightedSum([2, 3], xy), WeightedSum(Ints, xy), WeightedSum(Longs, xy), Count(yes, true)]]);
        Assert.Equal([3, 3, 3, 3], solution[[Element([2, 3], x), Element(Ints, x), Element(Longs, x), Element(xy, 1)]]);
        Assert.Equal(["{}", "{}", "{2..3}", "{2..3}", "{2..3}"],
            new[] { Domain.Of(), Domain.Of([]), Domain.Of(2, 3), Domain.Of([2, 3]), Domain.Of(Longs) }.Select(domain => $"{domain}"));
        BoolExpr[] holding =
        [
            Disjunctive([], []), Disjunctive(xy, [2, 3]), !Disjunctive(xy, [y, 1]), Disjunctive([x, y], xy), Disjunctive([1, 3], [2, 2]),
            Cumulative([], [], [], 0), Cumulative(xy, [2, 3], [1, 1], 1), Cumulative(xy, xy, [1, x], x), NoOverlap(xy, xy, [1, 1], [1, 1]),
            Disjunctive(starts: xy, durations: xy), x.In(Domain.Range(0, 1)), x.In(domain: x.Domain),
        ];
        Assert.DoesNotContain(false, solution[holding]);

        // These belong to LINQ.
        Assert.Equal((5, 5L, 4L, 2), (Ints.Sum(), Longs.Sum(), xy.Sum(each => solution[each]), xy.Sum(_ => 1)));
    }

    [Fact]
    public void Numbers_flags_and_lists_need_no_conversion()
    {
        BoolVar[] flags = [yes, no, yes];
        Assert.Equal([5, 0, 3, 2, 1], solution[[5 * yes, no * 5L, y * yes, Sum(flags), Sum(yes, no)]]);
        Assert.Equal([4, 2, 8, 1], solution[[xy.Sum(), flags.Sum(), xy.Select(each => 2 * each).Sum(), xy.Select(each => each > 1).Sum()]]);
        BoolExpr[] holding =
        [
            Disjunctive(xy, Ints), Disjunctive(xy, Longs), !Disjunctive(xy, Ints.Select(each => each + 1)),
            Cumulative(xy, Longs, Longs, 3), Cumulative(xy, Ints, Longs, y), !Cumulative(xy, Ints, xy, 2), Cumulative(xy, xy, Ints, 3),
            Cumulative(xy, Ints, [1, 1], 1), Cumulative(xy, [2, 2], Longs, 3),
            x.In(1, 2, 3), !x.In(2), !x.In(), y.In(Ints), y.In(Longs), y.In([3, 4]), y.In(Domain.Of(Ints)),
        ];
        Assert.DoesNotContain(false, solution[holding]);
    }

    [Fact]
    public void Grids_have_rows_columns_and_cells()
    {
        IntVar[,] grid = model.NewIntGrid("g", rows: 2, columns: 3, min: 1, max: 6);
        foreach (var (position, cell) in grid.Cells().Index()) model.Add(cell == position + 1);
        Solution filled = model.Solve(null, Flat.Cancellation).Solution;
        Assert.Equal(new long[,] { { 1, 2, 3 }, { 4, 5, 6 } }, filled[grid]);
        Assert.Equal([4, 5, 6, 3, 6], filled[[.. grid.Row(1), .. grid.Column(2)]]);
        Assert.Equal([6, 15, 5, 7, 9], filled[grid.Rows().Concat(grid.Columns()).Select(line => line.Sum())]);

        int[][] jagged = [[1, 2], [3, 4]];
        long[,] square = { { 1, 2 }, { 3, 4 } };
        Assert.Equal([6, 3, 2], filled[[Element(grid, x, y - 1), Element(jagged, x, 0), Element(square, 0, x)]]);
        Assert.Equal(("g[1,2]", "_0"), (grid[1, 2].Name, x.Name));
        Assert.Throws<ArgumentOutOfRangeException>(() => grid.Row(2));
        Assert.Throws<ArgumentException>(() => Element<int>([[1, 2], [3]], x, x));
    }
}
