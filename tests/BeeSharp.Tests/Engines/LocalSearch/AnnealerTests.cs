using BeeSharp.Engines.LocalSearch;
using BeeSharp.Kinds;
using BeeSharp.Modeling;
using BeeSharp.Problems;
using BeeSharp.Tests.Planted;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class AnnealerTests
{
    [Fact]
    public void It_reports_only_solutions_and_finds_the_best_of_nearly_all_tiny_models()
    {
        var (satisfiable, unsolved, missed) = (0, new List<int>(), new List<int>());
        foreach (int seed in Enumeration.Seeds(500))
        {
            Model model = Tiny(seed, out IntExpr objective);
            if (Meanings.Restate(model, new() { Simplify = seed % 3 > 0 }) is not var (problem, builder)) continue;
            long ValueOf(long[] values) => new Solution(model, values)[objective];
            long? optimum = Enumeration.Least(model, objective), best = null;
            Enumeration.Explained(model, $"seed {seed}", () =>
            {
                Annealer annealer = Annealer.For(problem, seed);
                long cost = long.MaxValue;
                for (int turn = 0; turn < (optimum is null ? 2 : 40) && (optimum is null || best != optimum); turn++)
                {
                    if (annealer.Run(work: 500) is not { } found) continue;
                    Assert.True(Meanings.IsSolution(problem, found));
                    Assert.Empty(new ModelChecker(model, null).Broken(builder.Decode(found)));
                    Assert.True(problem.Cost.ValueIn(found) < cost);
                    (cost, best) = (problem.Cost.ValueIn(found), ValueOf(builder.Decode(found)));
                }
            });
            if (optimum is not null) satisfiable++;
            if (best != optimum) (best is null ? unsolved : missed).Add(seed);
        }
        Assert.True(unsolved.Count + missed.Count <= satisfiable / 100,
            $"unsolved: {string.Join(' ', unsolved)}; missed: {string.Join(' ', missed)}");
    }

    [Fact]
    public void It_reports_only_solutions_of_planted_models_and_solves_most()
    {
        var (tried, solved) = (0, 0);
        foreach (int seed in Enumeration.Seeds(60))
        {
            Model model = PlantedModel.Of(seed).Model;
            var (problem, builder) = Meanings.Restate(model).Value;
            if (Annealer.For(problem, seed) is not { } annealer) continue;
            List<long[]> found = Walk(annealer);
            Assert.All(found, values => Assert.True(Meanings.IsSolution(problem, values), $"seed {seed}"));
            Assert.All(found, values => Assert.Empty(new ModelChecker(model, null).Broken(builder.Decode(values))));
            (tried, solved) = (tried + 1, solved + Math.Sign(found.Count));
        }
        Assert.InRange(solved, 9 * tried / 10, tried);
    }

    [Theory]
    [InlineData("windows")]
    [InlineData("windows by element")]
    [InlineData("windows by predecessor")]
    public void A_tour_that_is_written_out_is_moved_as_routes(string kind) =>
        Assert.NotEqual(0, Annealer.For(Meanings.Restate(PlanningModels.Of(kind, seed: 1)).Value.Problem, seed: 1).Arranged);

    public static TheoryData<string> Kinds => [.. PlanningModels.Kinds.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_reaches_the_proven_optimum_of_a_small_planning_problem(string kind)
    {
        foreach (int seed in Enumeration.Seeds(1))
        {
            Model model = PlanningModels.Of(kind, seed);
            var (problem, builder) = Meanings.Restate(model).Value;
            long optimum = model.Solve().Solution[model.Objectives[0].Value], best = long.MaxValue;
            Annealer annealer = Annealer.For(problem, seed);
            while (best > optimum && annealer.Work < 300_000)
            {
                if (annealer.Run(work: 2000) is not { } found) continue;
                Assert.True(Meanings.IsSolution(problem, found));
                best = new Solution(model, builder.Decode(found))[model.Objectives[0].Value];
            }
            Assert.Equal(optimum, best);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_repeats_and_takes_up_hints_and_solutions_from_elsewhere(string kind)
    {
        Problem problem = Meanings.Restate(PlanningModels.Of(kind, seed: 2)).Value.Problem;
        List<long[]> found = Walk(Annealer.For(problem, seed: 1));
        Assert.Equal(found, Walk(Annealer.For(problem, seed: 1)));
        long cost = problem.Cost.ValueIn(found[^1]);

        Annealer hinted = Annealer.For(problem with { Hints = [.. found[^1].Index()] }, seed: 2);
        Assert.InRange(problem.Cost.ValueIn(hinted.Run(work: 0)), long.MinValue, cost);

        Annealer adopting = Annealer.For(problem, seed: 3);
        adopting.Adopt(found[^1]);
        Assert.All(Walk(adopting), better => Assert.True(Meanings.IsSolution(problem, better) && problem.Cost.ValueIn(better) < cost));
    }

    [Fact]
    public void It_solves_a_magic_square_with_little_work()
    {
        Problem problem = Meanings.Restate(Bench.Textbook.MagicSquare(9)).Value.Problem;
        Annealer annealer = Annealer.For(problem, seed: 1);
        Assert.True(Meanings.IsSolution(problem, annealer.Run(work: 100_000)));
        Assert.True(annealer.IsFinished);
    }

    [Fact]
    public void It_schedules_thousands_of_tasks_without_a_move()
    {
        var (model, random) = (new Model(), new Random(1));
        IntVar[] start = model.NewInts("start", 2000, 0, 1_000_000);
        IntExpr[] Amounts() => [.. start.Select(_ => (IntExpr)random.Next(1, 9))];
        model.Add(Constraints.Cumulative(start, Amounts(), Amounts(), 12));
        for (int i = 50; i < start.Length; i++) model.Add(start[i - random.Next(1, 50)] + 9 <= start[i]);
        var (problem, builder) = Meanings.Restate(model).Value;
        Assert.Empty(new ModelChecker(model, null).Broken(builder.Decode(Annealer.For(problem, seed: 1).Run(work: 0))));
    }

    [Fact]
    public void It_shares_stops_among_vans_without_a_move()
    {
        const int Vans = 8, Stops = 24;
        var model = new Model();
        IntVar[] next = model.NewInts("next", Vans + Stops, 0, Vans + Stops - 1);
        IntExpr[] load = [.. Enumerable.Repeat((IntExpr)0, Vans), .. model.NewInts("load", Stops, 0, 40)];
        model.Add(Constraints.Circuit(next));
        for (int from = 0; from < next.Length; from++)
            for (int to = Vans; to < next.Length; to++) model.Add((next[from] == to).Implies(load[to] >= load[from] + 10));
        Problem problem = Meanings.Restate(model).Value.Problem;
        Assert.True(Meanings.IsSolution(problem, Annealer.For(problem, seed: 1).Run(work: 0)));
    }

    [Fact]
    public void An_overload_counts_by_its_size()
    {
        // Six items of size 2 in a bin that holds 7 if it is open, and costs 1.
        Addend[] terms = [Addend.Of(7, 1), .. Enumerable.Range(2, 6).Select(item => Addend.Of(-2, item))];
        Domain[] domains = [Domain.Range(0, 0), .. Enumerable.Repeat(Domain.Range(0, 1), 7)];
        var net = Annealer.For(new(domains, [new LinearStatement(Atom.True, terms, 0, null)]) { Cost = new([Addend.Of(1, 1)], 0) },
            seed: 1).Network;
        List<double> penalties = [];
        foreach (int item in Enumerable.Range(2, 6))
        {
            net.Set(item, 1);
            net.Propagate();
            net.Keep();
            penalties.Add(net.Penalty);
        }
        Assert.Equal(1, net[1]);
        Assert.Equal([0, 0, 0, 0.625, 1.625, 2.625], penalties);
    }

    [Fact]
    public void Statements_about_nothing_hold_or_fail_as_they_should()
    {
        Statement[] statements =
        [
            new Clause([]), new ParityStatement([]), new AtMostOneStatement([], IsExact: true), new AtMostOneStatement([], IsExact: false),
                new LinearStatement(Atom.True, [], 1, null),
            new AllDifferentStatement([], null), new CircuitStatement([], NodesAreOptional: false),
                new CircuitStatement([], NodesAreOptional: true), new NoOverlapStatement([]),
            new CardinalityStatement([], [], [1], [Affine.Constant(0)]), new CumulativeStatement([], Affine.Constant(0)),
                new ConjunctionStatement(Atom.True, [], true, true),
        ];
        foreach (Statement statement in statements)
        {
            var problem = new Problem([Domain.Range(0, 0)], [statement]);
            Assert.Equal(Meanings.IsSolution(problem, [0]), Annealer.For(problem, seed: 1).Run(work: 100) is not null);
        }
        LinearStatement ahead = new(Atom.True, [Addend.Of(1, 1), Addend.Of(-1, 2)], 1, null), behind =
            new(Atom.True, [Addend.Of(1, 2), Addend.Of(-1, 1)], 1, null);
        var cyclic = new Problem([Domain.Range(0, 0), Domain.Range(0, 9), Domain.Range(0, 9)],
            [new CircuitStatement([], false), ahead, behind]);
        Assert.Null(Annealer.For(cyclic, seed: 1).Run(work: 100));
    }

    [Fact]
    public void It_declines_or_solves_but_never_overflows()
    {
        var (declined, solved) = (0, 0);
        foreach (int bits in Enumerable.Range(54, 8))
        {
            Domain wide = Domain.Range(-(1L << bits), 1L << bits);
            var (x, y, z) = (Affine.Of(1), Affine.Of(2), Affine.Of(3));
            Statement[] statements =
            [
                new ProductStatement(z, x, y), new MaximumStatement(z, [x, -y]), new AllDifferentStatement([x, y, z], null),
                    new NoOverlapStatement([new(x, y, z, z), new(y, x, z, z)]),
                new LinearStatement(Atom.True, [Addend.Of(3, 1), Addend.Of(-1, 2)], 1L << bits, null),
                    new CumulativeStatement([new(x, Affine.Constant(1L << bits), Affine.Constant(1))], Affine.Constant(1)),
            ];
            foreach (Statement statement in statements)
            {
                var problem = new Problem([Domain.Range(0, 0), wide, wide, wide], [statement]) { Cost = new([Addend.Of(-1, 3)], 0) };
                Annealer annealer = Annealer.For(problem, seed: bits);
                if (annealer is null) declined++;
                else if (Walk(annealer) is [_, ..] found && found.All(values => Meanings.IsSolution(problem, values))) solved++;
            }
        }
        Assert.Equal(48, declined + solved);
        Assert.InRange(declined, 6, 12);
    }

    private static List<long[]> Walk(Annealer annealer) =>
        [.. Enumerable.Range(0, 6).Select(_ => annealer.Run(work: 1000)).OfType<long[]>()];

    internal static Model Tiny(int seed, out IntExpr objective)
    {
        var random = new RandomModel(seed) { Hides = seed % 2 == 0, Nesting = seed % 4 / 3 };
        for (int i = 0; i <= seed % 5 / 3; i++) random.AddInSomeContext(random.AnyConstraint());
        objective = random.Next(-2, 2) * random.Variable() + random.Next(-2, 2) * random.Variable() + Constraints.Count(random.Bool());
        random.Model.Minimize(objective);
        return random.Model;
    }
}
