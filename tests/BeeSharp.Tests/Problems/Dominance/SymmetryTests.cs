using BeeSharp.Problems;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class SymmetryTests
{
    private const int MostBits = 12;

    // A twin differs from the original in at most one random choice, so whatever the graph leaves out shows as a false symmetry.
    [Fact]
    public void Twin_constraints_are_swapped_only_if_they_mean_the_same()
    {
        int symmetric = 0;
        foreach (int seed in Enumeration.Seeds(3000))
        {
            var model = new Model();
            IntExpr cost = 0;
            foreach (int slip in (int[])[-1, seed % 4 == 0 ? -1 : new Random(~seed).Next(1, 30)])
            {
                var random = new RandomModel(seed, slip) { Model = model, Room = 12 };
                random.AddInSomeContext(random.AnyConstraint());
                if (seed % 3 == 0) cost += random.Variable();
            }
            if (seed % 3 == 0) model.Minimize(cost);
            Enumeration.Explained(model, $"seed {seed}", () => symmetric += IsSymmetric(model, seed % 5 > 0) ? 1 : 0);
        }
        Assert.InRange(symmetric, 500, int.MaxValue);
    }

    [Fact]
    public void Values_are_permuted_only_where_nothing_tells_them_apart()
    {
        int symmetric = 0;
        foreach (int seed in Enumeration.Seeds(1500))
        {
            var (model, random) = (new Model(), new Random(seed));
            IntVar[] x = [.. Enumerable.Range(0, 4).Select(i => model.NewInt($"x{i}", 0, random.Next(8) == 0 ? 3 : 2))];
            for (int count = random.Next(1, 4); count > 0; count--) model.Add(OnLabels(model, random, x));
            Enumeration.Explained(model, $"seed {seed}", () => symmetric += IsSymmetric(model, seed % 5 > 0) ? 1 : 0);
        }
        Assert.InRange(symmetric, 500, int.MaxValue);
    }

    // The rows of a table are closed under one exchange, of two values or of two items, but for a slip in some.
    [Fact]
    public void Tables_are_symmetric_only_where_their_rows_are()
    {
        int symmetric = 0;
        foreach (int seed in Enumeration.Seeds(600))
        {
            var random = new RandomModel(seed);
            IntVar[] x = random.Model.NewInts("x", 4, 0, random.Next(1, 2));
            long[][] rows = [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Numbers(3, 0, 2))];
            IEnumerable<long[]> Slipped(IEnumerable<long[]> all) => all.Skip(random.Next(0, 3) == 0 ? 1 : 0);
            if (seed % 2 == 0) rows = [.. Slipped(rows.Concat(rows.Select(row => Array.ConvertAll(row, v => v == 2 ? 2 : 1 - v))))];
            random.Model.Add(Table([x[0], x[1], x[2]], rows));
            random.Model.Add(Table(random.Next(0, 2) == 0 ? [x[1], x[0], x[3]] : [x[0], x[1], x[3]], Slipped(rows)));
            Enumeration.Explained(random.Model, $"seed {seed}", () => symmetric += IsSymmetric(random.Model, seed % 5 > 0) ? 1 : 0);
        }
        Assert.InRange(symmetric, 200, int.MaxValue);
    }

    [Fact]
    public void Words_of_one_automaton_are_sorted()
    {
        var model = new Model();
        var noTwoOnes = new Automaton(0, [0, 1], [(0, 0, 0), (0, 1, 1), (1, 0, 0)]);
        for (int word = 0; word < 3; word++) model.Add(Regular(model.NewInts($"word{word}", 3, 0, 1), noTwoOnes));

        // Three of the five words, in any order.
        Assert.Equal(35, Survivors(model).Value.Count);
    }

    [Fact]
    public void A_ring_that_turns_but_does_not_flip_keeps_one_of_each_necklace()
    {
        foreach (int length in (int[])[3, 4, 5, 6])
        {
            var model = new Model();
            IntVar[] x = model.NewInts("x", length, 0, 3);
            for (int i = 0; i < length; i++) model.Add(x[i] + 2 * x[(i + 1) % length] <= 7);
            Assert.True(Survivors(model).Value.HasSymmetry);
        }
    }

    [Fact]
    public void Interchangeable_colours_leave_one_colouring_of_a_triangle()
    {
        var model = new Model();
        model.Add(AllDifferent(model.NewInts("colour", 3, 1, 5)));
        Assert.Equal(1, Survivors(model).Value.Count);
    }

    [Fact]
    public void The_rows_and_columns_of_a_matrix_are_sorted()
    {
        var model = new Model();
        BoolVar[][] rows = [.. Enumerable.Range(0, 3).Select(row => model.NewBools($"row{row}", 4))];
        foreach (BoolVar[] row in rows) model.Add(Count(row) == 2);
        for (int column = 0; column < 4; column++) model.Add(Count(rows.Select(row => row[column])) <= 2);

        // The 114 matrices draw a triangle, a path, or an edge beside a double one. Sorting does not find every likeness.
        Assert.InRange(Survivors(model).Value.Count, 3, 5);
    }

    [Theory]
    [InlineData(SolveEngine.Auto)]
    [InlineData(SolveEngine.Propagation)]
    public void Thirty_pigeons_are_refuted_but_an_enumeration_and_a_solver_lose_nothing(SolveEngine engine)
    {
        var options = new SolveOptions { Engine = engine };
        Assert.Equal(SolveStatus.Unsatisfiable, Pigeons(30, 29, out _).Solve(options).Status);

        options = options with { ShufflesTurns = true };
        Model model = Pigeons(4, 4, out BoolVar[][] sits);
        Assert.Equal(24, model.Solutions(options).Count());
        using var solver = new Solver(model, options);
        Assert.Equal(SolveStatus.Satisfiable, solver.Solve().Status);
        Assert.All(sits.SelectMany(row => row), seat => Assert.Equal(SolveStatus.Satisfiable, solver.Solve([seat]).Status));
    }

    [Fact]
    public void Whenever_the_engines_hear_of_the_symmetries_they_keep_the_optimum()
    {
        int broken = 0;
        foreach (int seed in Enumeration.Seeds(60))
        {
            var (model, random) = (new Model(), new Random(seed));
            IntVar[] bins = model.NewInts("bin", 9, 0, 3), loads = model.NewInts("load", 4, 0, 40);
            BoolVar[] spares = model.NewBools("spare", 3);
            model.Add(BinPacking(bins, bins.Select(_ => 2 * random.Next(2, 6) + 1), loads));
            for (int i = 0; i < 3; i++) model.Add(bins[i] != bins[random.Next(3, 9)] | spares[i] | spares[random.Next(3)]);
            model.Minimize(Max(loads) + Count(spares));
            SolveResult expected = model.Solve(new() { Engine = SolveEngine.Sat });
            SolveResult actual = model.Solve(new()
            {
                Engine = seed % 2 == 0 ? SolveEngine.Auto : SolveEngine.Propagation,
                Threads = seed % 3 == 0 ? 2 : 1,
                ShufflesTurns = true,
                Seed = seed,
                Compile = new() { KnownSolution = expected.Solution },
            });
            Assert.Equal((SolveStatus.Optimal, expected.ObjectiveValues[0]), (actual.Status, actual.ObjectiveValues[0]));
            broken += actual.Statistics.Strategies.Any(strategy => strategy.Name == "symmetry") ? 1 : 0;
        }
        Assert.InRange(broken, 20, int.MaxValue);
    }

    private static bool IsSymmetric(Model model, bool simplifies) => Survivors(model, simplifies) is { HasSymmetry: true };

    private static Model Pigeons(int count, int holes, out BoolVar[][] sits)
    {
        var model = new Model();
        sits = [.. Enumerable.Range(0, count).Select(pigeon => model.NewBools($"pigeon{pigeon}", holes))];
        foreach (var (pigeon, row) in sits.Index())
        {
            model.Add(Any(row));
            foreach (BoolVar[] other in sits[..pigeon]) model.Add(All(row.Zip(other, (a, b) => !a | !b)));
        }
        return model;
    }

    private static BoolExpr OnLabels(Model model, Random random, IntVar[] x)
    {
        IntVar Label() => x[random.Next(x.Length)];
        IntExpr Item() => random.Next(12) switch { 0 => random.Next(3), 1 => Label() + 1, 2 => -Label(), _ => Label() };
        IntExpr[] Items() => [Item(), Item(), Item()];
        IntExpr[] Totals() => [.. Enumerable.Range(0, 3).Select(_ => (IntExpr)model.NewInt("total", 0, random.Next(6) == 0 ? 2 : 1))];
        return random.Next(9) switch
        {
            0 => Item() != Item(),
            1 => Item() == Item() | Item() != Item(),
            2 => AllDifferent(Items()),
            3 => AllDifferentExcept(Items(), random.Next(3)),
            4 => Item() == random.Next(3) | Item() == random.Next(3),
            5 => GlobalCardinality(Items(), [0, 1, random.Next(2, 4)], Totals()),
            6 => BinPacking(Items(), [1, 1, random.Next(2)], Totals()),
            7 => Element(Totals(), Item()) == model.NewInt("chosen", 0, 1),
            _ => Item() <= Item() + 1,
        };
    }

    /// <summary>
    /// Checks that each symmetry maps solutions to solutions of the same cost, and that the conditions leave one of each orbit.
    /// Returns how many they leave in all, or null if the problem is refuted or too large.
    /// </summary>
    private static (int Count, bool HasSymmetry)? Survivors(Model model, bool simplifies = true)
    {
        if (Meanings.Restate(model, new() { Simplify = simplifies }) is not var (problem, builder)) return null;
        if (problem.Domains.Sum(domain => Math.Log2(domain.Count)) > MostBits) return null;
        var terms = new ModelTerms(model, problem);
        var drawing = new ProblemGraph(problem, terms.Has, new(long.MaxValue));
        List<int> nodes = [.. Enumerable.Range(0, drawing.Graph.NodeCount)];
        int[][] symmetries = [.. new Automorphisms(drawing.Graph, nodes).Search().OfType<int[]>()];
        BoolExpr[] conditions = [.. new SymmetryBreaker(problem, terms, new(long.MaxValue)).Conditions().OfType<BoolExpr>()];
        if (symmetries.Length == 0 && conditions.Length == 0) return (0, false);

        int survivors = 0;
        Func<long[], bool> isLeft = Enumeration.Meets(conditions);
        HashSet<string> seen = [];
        bool IsNew(long[] values) => seen.Add(string.Join(' ', values));
        foreach (long[] solution in Meanings.Solutions(problem).Where(IsNew))
        {
            List<long[]> orbit = [solution];
            for (int i = 0; i < orbit.Count; i++)
                orbit.AddRange([.. symmetries.Select(image => Mapped(problem, drawing, image, orbit[i])).Where(IsNew)]);
            Assert.All(orbit, member => Assert.True(Meanings.IsSolution(problem, member)));
            Assert.All(orbit, member => Assert.Equal(problem.Cost?.ValueIn(solution), problem.Cost?.ValueIn(member)));
            int left = orbit.Select(member => builder.Decode(member)).Count(isLeft);
            Assert.NotEqual(0, left);
            survivors += left;
        }
        return (survivors, conditions.Length > 0);
    }

    private static long[] Mapped(Problem problem, ProblemGraph drawing, int[] image, long[] values)
    {
        var mapped = new long[values.Length];
        for (int variable = 1; variable < values.Length; variable++)
        {
            var side = new Side(image[2 * variable]);
            long rise = values[variable] - problem.Domains[variable].Min;
            Domain target = problem.Domains[side.Variable];
            mapped[side.Variable] = !side.IsNegated ? target.Min + rise : target.Max - rise;
            if (!drawing.Labels.IsLabel(variable)) continue;
            int value = image[drawing.ValueNodes[(drawing.Labels.ClassOf(variable), values[variable])]];
            mapped[side.Variable] = drawing.ValueNodes.First(pair => pair.Value == value).Key.Value;
        }
        return mapped;
    }
}
