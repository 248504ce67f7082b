using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>
/// Constraints on intervals and grids are built from other expressions, so the checker would repeat a mistake in them.
/// Here they meet plain definitions.
/// </summary>
public class IntervalTests
{
    private sealed record Placed(int Index, long Start, long Duration)
    {
        public long End => Start + Duration;

        public bool RunsAt(long time) => Start <= time && time < End;
    }

    [Fact]
    public void A_machine_needs_its_changeover_between_each_task_and_the_very_next()
    {
        foreach (int seed in Enumeration.Seeds(60))
        {
            var (model, random) = (new Model(), new Random(seed));
            long[] times = [.. Enumerable.Range(0, 9).Select(_ => random.GetItems([0, 0, 1, 4, 9], 1)[0])];
            TaskInterval[] tasks = [.. Enumerable.Range(0, 3).Select(_ => random.Next(4) switch
            {
                0 => new TaskInterval(model.NewInt(0, 5), 1, model.NewBool()),
                1 => new TaskInterval(model.NewInt(0, 5), model.NewInt(0, 1)),
                _ => new TaskInterval(model.NewInt(0, 5), random.Next(1, 3)),
            })];
            AssertMeans(model, Disjunctive(tasks, (i, j) => times[3 * i + j]), solution =>
            {
                Placed[] order = [.. Present(tasks, solution).Where(task => task.Duration > 0).OrderBy(task => task.Start)];
                return order.Zip(order.Skip(1), (one, next) => one.End + times[3 * one.Index + next.Index] <= next.Start).All(fits => fits);
            });
        }
    }

    [Fact]
    public void A_detour_may_take_several_tasks()
    {
        foreach (int seed in Enumeration.Seeds(12))
        {
            var (model, random) = (new Model(), new Random(seed));
            long[] times = random.GetItems([0L, 0, 1, 9], 16);
            BoolExpr[] isPresent = [true, true, true, model.NewBool()];
            TaskInterval[] tasks = [.. isPresent.Select(present => new TaskInterval(model.NewInt(0, 4), 1, present))];
            AssertMeans(model, Disjunctive(tasks, (i, j) => times[4 * i + j]), solution =>
            {
                Placed[] order = [.. Present(tasks, solution).OrderBy(task => task.Start)];
                return order.Zip(order.Skip(1), (one, next) => one.End + times[4 * one.Index + next.Index] <= next.Start).All(fits => fits);
            });
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void What_an_absent_task_lacks_does_not_matter(int kind)
    {
        var model = new Model();
        IntVar machine = model.NewInt("machine", -1, 1);
        IntExpr partial = Element([1, 9], machine);
        TaskInterval sure = new(0, 2), late = new(partial, 2, machine >= 0), early = new(0, 2, machine >= 0);
        BoolExpr constraint = kind switch
        {
            0 => Disjunctive([sure, late], (_, _) => 1),
            1 => Cumulative([sure, late], [1, 1], 1),
            2 => Cumulative([sure, early], [1, 10 - partial], 2),
            _ => Cumulative([sure, early], [1, If(machine == 0, 9, machine)], 2),
        };
        AssertMeans(model, constraint, solution => solution[machine] != 0);
    }

    [Fact]
    public void An_absent_task_takes_no_room()
    {
        foreach (int seed in Enumeration.Seeds(150))
        {
            var random = new RandomModel(seed);
            TaskInterval[] tasks = random.Intervals(3), down = random.Intervals(3);
            long[] demands = seed % 3 == 0 ? [1, 1, 1] : random.Numbers(3, 0, 2);
            long capacity = seed % 3 == 0 ? 1 : random.Next(0, 3);
            bool Fits(Solution solution) => Present(tasks, solution) is var placed && placed.All(task => task.Duration >= 0)
                && placed.All(task => placed.Where(other => other.RunsAt(task.Start)).Sum(other => demands[other.Index]) <= capacity);
            bool AreApart(Solution solution)
            {
                static bool Cross(Placed one, Placed other) => one.End > other.Start && other.End > one.Start;
                var boxes = Present(tasks, solution).Join(Present(down, solution), x => x.Index, y => y.Index, (x, y) => (x, y)).ToList();
                return !boxes.Any(a => boxes.Any(b => a != b && Cross(a.x, b.x) && Cross(a.y, b.y)));
            }

            if (seed % 3 == 2) AssertMeans(random.Model, NoOverlap(tasks, down), AreApart);
            else AssertMeans(random.Model, seed % 3 == 0 ? Disjunctive(tasks) : Cumulative(tasks, demands, capacity), Fits);
        }
    }

    [Fact]
    public void A_grid_has_a_cell_only_within_its_rows_and_columns()
    {
        foreach (int seed in Enumeration.Seeds(120))
        {
            var random = new RandomModel(seed);
            IntExpr row = random.Int(), column = random.Int(), value = random.Int();
            IntExpr[,] grid = random.Grid(() => seed % 3 == 0 ? random.Int() : random.Next(0, 2));
            BoolExpr[,] flags = Grids.Of(grid.GetLength(0), grid.GetLength(1), (i, j) => grid[i, j] <= value);
            AssertMeans(random.Model, seed % 2 == 0 ? Element(grid, row, column) <= value : Element(flags, row, column), solution =>
                (solution[row], solution[column]) is ( >= 0, >= 0) and var (i, j)
                && i < grid.GetLength(0) && j < grid.GetLength(1) && solution[grid][i, j] <= solution[value]);
        }
    }

    [Fact]
    public void A_declared_task_lies_within_its_window_if_it_is_present()
    {
        var model = new Model();
        TaskInterval task = model.NewOptionalInterval("t", earliest: 2, deadline: 5, model.NewInt("d", -1, 4));
        Assert.Equal(
            ["2 0", "2 1", "2 2", "2 3", "3 0", "3 1", "3 2", "4 0", "4 1", "5 0"],
            Flat.Sorted(All(model).Where(each => each[task.IsPresent]).Select(each => each[[task.Start, task.Duration]])));
        Assert.Equal(6, All(model).Where(each => !each[task.IsPresent]).Select(each => each[task.Duration]).Distinct().Count());
    }

    [Fact]
    public void A_task_that_cannot_fit_stays_out_or_is_blamed()
    {
        var model = new Model();
        TaskInterval optional = model.NewOptionalInterval("long", 0, 5, 6);
        Assert.False(Assert.Single(All(model))[optional.IsPresent]);
        model.NewInterval("needed", 0, 5, 6);
        Assert.Equal("needed ends by 5", Assert.Single(model.Explain(null, Flat.Cancellation).Constraints).Label);
    }

    [Fact]
    public void Exactly_one_alternative_is_the_task()
    {
        var model = new Model();
        TaskInterval task = model.NewAlternatives("t", 1, 4, 2, 3, 7, 2);
        IEnumerable<long[]> ways =
            from solution in All(model)
            let chosen = Assert.Single(Present([.. task.Alternatives], solution))
            select new[] { chosen.Index, chosen.Start, chosen.End, solution[task.End] };
        Assert.Equal(["0 1 3 3", "0 2 4 4", "1 1 4 4", "3 1 3 3", "3 2 4 4"], Flat.Sorted(ways));

        model.NewAlternatives("impossible", 0, 9);
        Assert.Empty(All(model));
    }

    [Fact]
    public void Misuse_is_refused()
    {
        var model = new Model();
        TaskInterval[] two = [model.NewInterval("a", 0, 9, 1), model.NewInterval("b", 0, 9, 1)];
        Assert.Throws<ArgumentOutOfRangeException>(() => model.NewInterval("c", 0, 9, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => model.NewAlternatives("c", 0, 9, 1, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Disjunctive(two, (_, _) => -1));
        Assert.Throws<ArgumentException>(() => Cumulative(two, [1], 1));
        Assert.Throws<ArgumentNullException>(() => Disjunctive([two[0], null]));
        Assert.Throws<ArgumentException>(() => NoOverlap(two, two[..1]));
        Assert.Throws<ArgumentException>(() => new Model().NewInterval("foreign", 0, 9, two[0].Start));
    }

    private static SolutionSet All(Model model) => model.Solutions(null, Flat.Cancellation);

    private static Placed[] Present(TaskInterval[] tasks, Solution solution) =>
    [
        .. tasks.Index().Where(each => solution[each.Item.IsPresent])
            .Select(each => new Placed(each.Index, solution[each.Item.Start], solution[each.Item.Duration])),
    ];

    /// <summary>On every assignment, and also once the constraint has been written as .bee text and read again.</summary>
    private static void AssertMeans(Model model, BoolExpr constraint, Func<Solution, bool> definition)
    {
        List<long[]> assignments = Enumeration.ByBruteForce(model);
        string[] expected = Flat.Sorted(assignments.Where(values => definition(new(model, values))));
        model.Add(constraint);
        Enumeration.Explained(model, "", () =>
        {
            Assert.Equal(expected, Flat.Sorted(Enumeration.ByBruteForce(model)));
            Model copy = BeeFormat.Parse(model.ToBee());
            Assert.Equal(expected, Flat.Solutions(copy, copy.Variables));
        });
    }
}
