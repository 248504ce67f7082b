using BeeSharp.Engines.Lp;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class CutTests
{
    [Theory]
    [InlineData("cover")]
    [InlineData("clique")]
    [InlineData("rounding")]
    [InlineData("gomory")]
    public void A_separator_cuts_off_fractional_points_and_no_solution(string kind)
    {
        int violated = 0;
        foreach (int seed in Enumeration.Seeds(400))
        {
            Random random = new(seed);
            RandomProgram problem = new(random, 7, 5, 1 + seed % 2 * 2, seed % 5 * 2, feasible: true);
            List<long[]> solutions = problem.Solutions();
            LinearProgram program = problem.Build();
            ISeparator separator = Create(kind, program, problem.Rows);
            for (int step = 0; step < 4; step++)
            {
                program.Solve();
                double[] point = [.. problem.Low.Select((low, j) => step < 3 ? program.Value(j) : low + random.NextDouble())];
                List<LpRow> cuts = [];
                separator.Separate(program, point, cuts);
                Assert.All(cuts, cut => Assert.True(solutions.All(solution => RandomProgram.Holds(cut, solution))));
                if (step < 3) violated += cuts.Count(cut => cut.Violation(point) > 1e-3);
                problem.Branch(random, program);
            }
        }
        Assert.True(violated > 20, $"{violated} cuts");
    }

    [Fact]
    public void The_least_sums_of_different_items_keep_every_solution()
    {
        int found = 0;
        foreach (Random random in Enumeration.Seeds(200).Select(seed => new Random(seed)))
        {
            ScaledColumn[] items =
                [.. Enumerable.Range(0, 4).Select(_ => new ScaledColumn(random.Next(4), random.Next(2) * 3 - 1, random.Next(-1, 2)))];
            long[][] all = [.. Flat.Product(Enumerable.Repeat<long[]>([0, 1, 2, 3], 4))];
            IEnumerable<long> ValuesAt(long[] point) => items.Select(item => item.Factor * point[item.Column] + item.Offset);
            long[] least = [.. all.SelectMany(ValuesAt).Distinct().Order().Take(4)];
            double[] point = [.. Enumerable.Range(0, 4).Select(_ => 3.0 * random.Next(2))];
            List<LpRow> cuts = [];
            new DistinctSeparator([.. items], least).Separate(new([0, 0, 0, 0], [3, 3, 3, 3], [0, 0, 0, 0]), point, cuts);
            Assert.All(cuts, cut => Assert.True(cut.Violation(point) > 0));
            foreach (long[] solution in all.Where(each => ValuesAt(each).Distinct().Count() == 4))
                Assert.All(cuts, cut => Assert.True(RandomProgram.Holds(cut, solution)));
            found += cuts.Count;
        }
        Assert.InRange(found, 20, int.MaxValue);
    }

    [Fact]
    public void Rounding_any_combination_by_any_divisor_keeps_every_solution()
    {
        foreach (int seed in Enumeration.Seeds(500))
        {
            Random random = new(seed);
            RandomProgram problem = new(random, 5, 3, 4, seed % 3, feasible: true);
            LinearProgram program = problem.Build();
            IntegerRounding rounding = new(program);
            long size = 2L << random.Next(36);
            Multiple[] combination =
                [.. problem.Rows.Select(row => new Multiple(row, program.Root.Magnitude(row), random.NextInt64(-size, size)))];
            Assert.True(rounding.Load(combination, [.. problem.Low.Select(_ => 10 * random.NextDouble() - 5)]));
            LpRow cut = rounding.Cut(random.NextInt64(1, 4 * size));
            Assert.All(problem.Solutions(), solution => Assert.True(RandomProgram.Holds(cut, solution)));
        }
    }

    [Fact]
    public void Rounds_with_lazy_rows_keep_every_solution_and_mostly_close_the_gap()
    {
        (int tried, int closed) = (0, 0);
        foreach (int seed in Enumeration.Seeds(200))
        {
            RandomProgram problem = new(new(seed), 8, 6, 2, seed % 2, feasible: true);
            LinearProgram program = new(problem.Low, problem.High, problem.Costs);
            CutPool pool = new(program);
            foreach ((int i, LpRow row) in problem.Rows.Index())
            {
                if (i % 2 == 0) pool.AddLazyRow(row.Columns, row.Coefficients, row.Low, row.High);
                else program.AddRow(row, RowKind.Permanent);
            }
            Tighten(program, pool, isAtRoot: true);
            List<long[]> solutions = problem.Solutions();
            Assert.All(program.Rows.ToArray(), row => Assert.True(solutions.All(solution => RandomProgram.Holds(row.Row, solution))));
            tried++;
            if (program.Certificate.Bound == solutions.Min(problem.Cost)) closed++;
        }
        Assert.True(closed > 0.9 * tried, $"{closed} of {tried}");
    }

    [Fact]
    public void Huge_numbers_neither_overflow_nor_lose_a_planted_solution()
    {
        foreach (int seed in Enumeration.Seeds(200))
        {
            RandomProgram problem = new(new(seed), 20, 15, 1 << (8 + seed % 21), seed % 8, feasible: true);
            LinearProgram program = problem.Build();
            CutPool pool = new(program);
            for (int round = 0; round < 4; round++)
            {
                Assert.NotEqual(LpStatus.Infeasible, program.Solve());
                Assert.True(program.Certificate.Bound <= problem.Cost(problem.Planted));
                pool.Separate();
                Assert.All(program.Rows.ToArray(), row => Assert.True(RandomProgram.Holds(row.Row, problem.Planted)));
            }
        }
    }

    [Fact]
    public void Conflicts_in_pairs_become_one_clique()
    {
        LinearProgram program = new([0, 0, 0], [1, 1, 1], [-2, -2, -2]);
        CutPool pool = new(program);
        program.AddRow([0, 1, 2], [1, 1, 1], null, 2);
        for (int j = 0; j < 3; j++)
            pool.AddLazyRow([j, (j + 1) % 3], [1, 1], null, 1);
        Tighten(program, pool, isAtRoot: true);
        Assert.Equal(-2, program.Certificate.Bound);
        Assert.Equal([1, 1, 1], Assert.Single(program.Rows.ToArray(), row => row.Kind == RowKind.Cut).Row.Coefficients);
    }

    [Fact]
    public void A_cut_of_the_root_outlasts_the_nodes_where_it_is_slack()
    {
        const int Others = 8;
        LinearProgram program = new(new long[3 + Others], [.. Enumerable.Repeat(1L, 3 + Others)], [-2, -2, -2, .. new long[Others]]);
        CutPool pool = new(program);
        for (int j = 0; j < 3; j++) program.AddRow([j, (j + 1) % 3], [1, 1], null, 1);
        Tighten(program, pool, isAtRoot: true);
        for (int j = 0; j < 3; j++) program.SetBounds(j, 0, 0);
        for (int j = 3; j < 3 + Others; j++)
        {
            pool.AddLazyRow([j], [1], 1, null);
            Tighten(program, pool, isAtRoot: false);
        }
        for (int j = 0; j < 3; j++) program.SetBounds(j, 0, 1);
        Assert.Equal((LpStatus.Optimal, -2), (program.Solve(), program.Certificate.Bound));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Subtour_cuts_keep_every_tour(bool optional)
    {
        const int Nodes = 6;
        TourArc[] arcs = Arcs(Nodes, optional);
        List<long[]> tours = [.. Paths([]).Where(path => optional ? path.Length != 1 : path.Length == Nodes).Select(Taken)];
        int found = 0;
        foreach (int seed in Enumeration.Seeds(25))
        {
            Random random = new(seed);
            (LinearProgram program, CutPool pool) = Tour(Nodes, arcs, _ => random.Next(100));
            Tighten(program, pool, isAtRoot: false);
            found += program.Rows.Length - 2 * Nodes;
            Assert.All(program.Rows.ToArray(), row => Assert.True(tours.All(tour => RandomProgram.Holds(row.Row, tour))));
        }
        Assert.True(found > 5);

        static IEnumerable<int[]> Paths(int[] path) =>
            Enumerable.Range(0, Nodes).Except(path).Where(n => path.Length == 0 || n > path[0])
                .SelectMany(n => Paths([.. path, n])).Append(path);

        long[] Taken(int[] path) => [.. arcs.Select(arc => Next(path, arc.From) == arc.To ? 1L : 0)];

        static int Next(int[] path, int node) => path.Contains(node) ? path[(Array.IndexOf(path, node) + 1) % path.Length] : node;
    }

    [Fact]
    public void Subtour_cuts_reach_the_bound_of_all_subtour_rows()
    {
        const int Nodes = 10;
        TourArc[] arcs = Arcs(Nodes, optional: false);
        foreach (int seed in Enumeration.Seeds(15))
        {
            Random random = new(seed);
            long[] lengths = [.. Enumerable.Range(0, Nodes * Nodes).Select(_ => random.NextInt64(1000))];
            (LinearProgram program, CutPool pool) = Tour(Nodes, arcs, Length);
            Tighten(program, pool, isAtRoot: false);
            LinearProgram whole = Tour(Nodes, arcs, Length).Program;
            for (int set = 1; set < 1 << (Nodes - 1); set++)
                AddCount(whole, arcs.Where(arc => (set >> arc.From & 1) > (set >> arc.To & 1)), null);
            Assert.Equal(LpStatus.Optimal, whole.Solve());
            Assert.Equal(whole.Objective, program.Objective, 0.05);

            long Length(TourArc arc) => lengths[arc.From * Nodes + arc.To]
                + seed % 2 * 9 * lengths[Math.Min(arc.From, arc.To) * Nodes + Math.Max(arc.From, arc.To)];
        }
    }

    [Fact]
    public void The_light_cuts_include_a_lightest()
    {
        const int Nodes = 8;
        foreach (int seed in Enumeration.Seeds(200))
        {
            Random random = new(seed);
            (int A, int B, int Weight)[] edges =
            [
                .. from arc in Arcs(Nodes, optional: false)
                   where arc.To == arc.From + 1 || random.Next(3) == 0
                   select (arc.From, arc.To, random.Next(1, 9)),
            ];
            SupportGraph graph = new(Nodes);
            foreach ((int a, int b, int weight) in edges)
                graph.Add(a, b, weight);
            int least = Enumerable.Range(1, (1 << Nodes) - 2).Min(Boundary);
            Assert.Equal(least, graph.LightCuts(least + 0.5).Min(set => Boundary(set.Sum(node => 1 << node))));

            int Boundary(int set) => edges.Where(edge => (set >> edge.A & 1) != (set >> edge.B & 1)).Sum(edge => edge.Weight);
        }
    }

    private static TourArc[] Arcs(int nodes, bool optional) =>
        [.. Enumerable.Range(0, nodes * nodes).Where(k => optional || k / nodes != k % nodes)
            .Select((k, j) => new TourArc(k / nodes, k % nodes, j))];

    private static (LinearProgram Program, CutPool Pool) Tour(int nodes, TourArc[] arcs, Func<TourArc, long> length)
    {
        LinearProgram program = new(new long[arcs.Length], [.. arcs.Select(_ => 1L)], [.. arcs.Select(length)]);
        for (int node = 0; node < nodes; node++)
        {
            AddCount(program, arcs.Where(arc => arc.From == node), 1);
            AddCount(program, arcs.Where(arc => arc.To == node), 1);
        }
        CutPool pool = new(program);
        pool.Add(new SubtourSeparator(nodes, [.. arcs]));
        return (program, pool);
    }

    private static void AddCount(LinearProgram program, IEnumerable<TourArc> arcs, long? most) =>
        program.AddRow([.. arcs.Select(arc => arc.Column)], [.. arcs.Select(_ => 1L)], 1, most);

    private static void Tighten(LinearProgram program, CutPool pool, bool isAtRoot)
    {
        Assert.Equal(LpStatus.Optimal, program.Solve());
        for (int round = 0; round < 30 && pool.Separate(isAtRoot) > 0; round++)
            Assert.Equal(LpStatus.Optimal, program.Solve());
    }

    private static ISeparator Create(string kind, LinearProgram program, List<LpRow> rows)
    {
        CoverSeparator covers = new();
        CliqueSeparator cliques = new(program.ColumnCount);
        foreach (Knapsack knapsack in rows.SelectMany(row => Knapsack.Of(row, program.Root)))
        {
            covers.Add(knapsack);
            cliques.Add(knapsack);
        }
        return kind switch
        {
            "cover" => covers,
            "clique" => cliques,
            "rounding" => new RoundingSeparator(new(program)),
            _ => new GomorySeparator(new(program)),
        };
    }
}
