using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class SortedRowTests
{
    // Half of the models have a flaw that tells the rows apart, or an order that no sorting would give.
    [Fact]
    public void Conditions_behind_an_order_on_rows_leave_a_solution_whenever_there_is_one()
    {
        int pruned = 0;
        foreach (int seed in Enumeration.Seeds(2500))
        {
            Model model = Matrix(new(seed));
            Enumeration.Explained(model, $"seed {seed}", () =>
            {
                var options = new CompileOptions { Simplify = seed % 7 > 0 };
                if (SymmetryConditions.BehindSortedRows(model, model.Constraints, [], options, default) is not { } breaker) return;
                Func<long[], bool> isLeft = Enumeration.Meets(breaker.Conditions().OfType<BoolExpr>());
                List<long[]> solutions = Enumeration.ByBruteForce(model);
                int left = solutions.Count(isLeft);
                Assert.Equal(solutions.Count > 0, left > 0);
                pruned += left < solutions.Count ? 1 : 0;
            });
        }
        Assert.InRange(pruned, 200, int.MaxValue);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(1, false)]
    public void A_row_is_not_interchangeable_with_its_mirror_image(int ones, bool hasConditions)
    {
        var model = new Model();
        BoolVar[] lower = model.NewBools("lower", 3), upper = model.NewBools("upper", 3);
        model.Add(Count(lower) == 2 & Count(upper) == ones);
        model.Add(LexLessOrEqual(lower, upper));
        var breaker = SymmetryConditions.BehindSortedRows(model, model.Constraints, [], new(), default);
        Assert.Equal(hasConditions, breaker!.Conditions().Any(condition => condition is not null));
    }

    [Theory]
    [InlineData(8, true)]
    [InlineData(9, false)]
    public void A_sorted_code_is_found_or_refuted_with_its_columns_sorted_too(int words, bool exists)
    {
        var model = new Model();
        BoolVar[][] rows = [.. Enumerable.Range(0, words).Select(row => model.NewBools($"word{row}", 6))];
        for (int b = 1; b < words; b++)
        {
            model.Add(LexLess(rows[b - 1], rows[b]));
            for (int a = 0; a < b; a++) model.Add(Count(rows[a].Zip(rows[b], (x, y) => x ^ y)) >= 3);
        }
        List<BoolExpr> conditions = SymmetryConditions.Of(model, new(), default);
        Assert.NotEmpty(conditions);
        SolveStatus expected = exists ? SolveStatus.Satisfiable : SolveStatus.Unsatisfiable;
        Assert.Equal(expected, model.Solve(new() { Engine = SolveEngine.Sat, Given = conditions }).Status);
        Assert.All(Enumeration.Seeds(8), seed => Assert.Equal(expected, model.Solve(new() { ShufflesTurns = true, Seed = seed }).Status));
    }

    private static Model Matrix(Random random)
    {
        var model = new Model();
        var (height, width, top) = random.Next(3) switch { 0 => (3, 3, 1), 1 => (3, 2, 2), _ => (2, 3, 2) };
        int odd = random.Next(2) == 0 ? random.Next(height) : -1, flaw = random.Next(4);
        IntExpr Cell(int row) => top == 1 && flaw > 0 ? model.NewBool("b").ToInt()
            : row == odd && flaw == 0 ? model.NewInt("x", -1, top - 1) : model.NewInt("x", 0, top);
        IntExpr[][] rows = [.. Enumerable.Range(0, height).Select(row => Enumerable.Range(0, width).Select(_ => Cell(row)).ToArray())];

        // The flawed row is a shift or a mirror image of the others, has its columns in another order, or has a rule of its own.
        IntExpr[][] seen = [.. rows.Select((cells, row) => row != odd ? cells : flaw switch
        {
            0 => [.. cells.Select(cell => cell + 1)],
            1 => [.. cells.Select(cell => top - cell)],
            2 => [.. cells[1..], cells[0]],
            _ => cells,
        })];
        for (int rules = random.Next(1, 4); rules > 0; rules--) model.Add(Rule(random, seen, top));
        if (odd >= 0 && flaw == 3) model.Add(Sum(rows[odd]) == random.Next(width * top));

        random.Shuffle(rows);
        bool isStrict = random.Next(2) == 0;
        for (int row = 1; row < height; row++)
        {
            var (lower, upper) = random.Next(8) == 0 ? (rows[row], rows[row - 1]) : (rows[row - 1], rows[row]);
            if (random.Next(10) > 0) model.Add(isStrict ^ random.Next(8) == 0 ? LexLess(lower, upper) : LexLessOrEqual(lower, upper));
        }
        return model;
    }

    /// <summary>Holds whatever the order of the rows and columns. Most are tight, so that few kinds of solution are left.</summary>
    private static BoolExpr Rule(Random random, IntExpr[][] rows, int top)
    {
        IntExpr[][] columns = [.. rows[0].Select((_, column) => rows.Select(row => row[column]).ToArray())];
        IntExpr[][] lines = random.Next(2) == 0 ? rows : columns;
        int count = random.Next(lines[0].Length + 1), value = random.Next(top + 1);
        var pairs = lines.SelectMany((line, i) => lines[..i], (a, b) => a.Zip(b));
        return random.Next(7) switch
        {
            0 => All(lines.Select(line => Sum(line) == count)),
            1 => All(lines.Select(line => Count(line, value) == count)),
            2 => All(pairs.Select(pair => Count(pair.Select(cells => cells.First == cells.Second)) == count)),
            3 => All(pairs.Select(pair => Any(pair.Select(cells => cells.First != cells.Second)))),
            4 => Any(lines.Select(line => Count(line, value) == count)),
            5 => All(lines.Select(line => AllDifferent(line))),
            _ => Sum(rows.SelectMany(row => row)) == count + value,
        };
    }
}
