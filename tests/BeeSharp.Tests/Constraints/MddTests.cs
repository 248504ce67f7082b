using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Tables and automata, which reach the propagating engine and local search whole.</summary>
public class MddTests
{
    [Fact]
    public void Diagrams_that_share_items_have_the_solutions_of_brute_force()
    {
        foreach (int seed in Enumeration.Seeds(200))
            Enumeration.AssertSameSolutions(Overlapping(seed), [new() { Simplify = seed % 2 == 0 }], $"seed {seed}");
    }

    [Fact]
    public void Propagation_leaves_just_the_values_that_are_on_a_path()
    {
        foreach (int seed in Enumeration.Seeds(200))
        {
            var random = new RandomModel(seed);
            IntVar[] items = random.Model.NewInts("x", 4, -1, 2);
            random.Model.Add(random.Diagram(items));
            if (Meanings.Restate(random.Model, new() { Simplify = false }) is not var (problem, _)) continue;
            var (position, struck) = (random.Next(0, 3), random.Next(-1, 2));
            long[][] left = [.. Enumeration.ByBruteForce(random.Model).Where(values => values[position] != struck)];

            Optimizer optimizer = Optimizer.Over(problem, new SolveOptions().NewEngine(0, default));
            Affine[] own = Array.ConvertAll(problem.ModelVariables, optimizer.Loader.Of);
            optimizer.Engine.AddClause(!optimizer.Loader.Equalities.Is(own[position], struck));
            optimizer.Engine.Settle(int.MaxValue);
            Assert.True(optimizer.Engine.IsRefuted == (left.Length == 0), $"seed {seed}");
            for (int i = 0; i < own.Length && left.Length > 0; i++)
                Assert.Equal(left.Select(values => values[i]).Distinct().Order(), optimizer.Loader.Equalities.Values(own[i]).Order());
        }
    }

    // The engine has the integers, with all their values, before it hears of the table.
    [Fact]
    public void A_table_added_over_wide_integers_leaves_just_its_rows()
    {
        foreach (int seed in Enumeration.Seeds(20))
        {
            var random = new RandomModel(seed);
            long stride = seed % 2 == 0 ? 700 : 1L << 50;
            IntVar[] items = random.Model.NewInts("x", 3, -3 * stride, 3 * stride);
            using var solver = new Solver(random.Model, new() { Engine = SolveEngine.Propagation });
            Assert.NotNull(solver.Solve(TestContext.Current.CancellationToken).Solution);

            long[] Row() => [random.Next(-1, 0) * stride, random.Next(1, 2) * stride, random.Next(-2, 2) * stride];
            long[][] rows = [.. Enumerable.Range(0, 14).Select(_ => Row())];
            random.Model.Add(Table([items[0], -items[1], items[2]], rows));
            List<string> found = [];
            while (found.Count <= rows.Length && solver.Solve(TestContext.Current.CancellationToken).Solution is { } solution)
            {
                found.Add($"{solution[items[0]]} {-solution[items[1]]} {solution[items[2]]}");
                random.Model.Add(Any(items.Select(item => item != solution[item])));
            }
            Assert.Equal(rows.Select(row => string.Join(' ', row)).Distinct().Order(), found.Order());
        }
    }

    [Fact]
    public void A_wide_integer_takes_no_value_beside_those_of_its_edges()
    {
        long[] allowed = [-9, 0, 5000];
        var diagram = new MddStatement([Affine.Of(1)], [Array.ConvertAll(allowed, value => new MddEdge(0, value, 0))]);
        var problem = new Problem([Domain.Range(0, 0), Domain.Range(-1L << 40, 1L << 40)], [diagram]);
        foreach (long value in allowed.SelectMany(value => new[] { value - 1, value, value + 1 }))
        {
            Optimizer optimizer = Optimizer.Over(problem, new SolveOptions().NewEngine(0, default));
            Affine x = optimizer.Loader.Of(1);
            optimizer.Engine.AddClause(x.AtLeast(value));
            optimizer.Engine.AddClause(x.AtMost(value));
            optimizer.Engine.Settle(int.MaxValue);
            Assert.True(optimizer.Engine.IsRefuted != allowed.Contains(value), $"value {value}");
        }
    }

    [Fact]
    public void An_engine_that_aims_at_a_solution_walks_straight_to_it()
    {
        var model = new Model();
        IntVar[] word = model.NewInts("x", 30, 0, 2);
        var steps = from sum in Enumerable.Range(0, 5) from digit in Enumerable.Range(0, 3) select (sum, (long)digit, (sum + digit) % 5);
        model.Add(Regular(word, new(0, [0], steps)));
        Problem problem = Meanings.Restate(model).Value.Problem;
        long[] solution = Annealer.For(problem, seed: 1).Run(work: 10_000);
        Optimizer optimizer = Optimizer.Over(problem, new SolveOptions().NewEngine(1, default));
        optimizer.AimAt(solution);
        Assert.Equal(solution, optimizer.Run(ceiling: null, int.MaxValue).Best);
    }

    [Fact]
    public void Local_search_sees_a_violation_exactly_where_there_is_one()
    {
        foreach (int seed in Enumeration.Seeds(200))
        {
            if (Meanings.Restate(Overlapping(seed), new() { Simplify = seed % 2 == 0 }) is not var (problem, _)) continue;
            if (problem.Domains.Sum(domain => Math.Log2(domain.Count)) > 12) continue;
            foreach (long[] solution in Meanings.Solutions(problem).Take(20))
            {
                Annealer hinted = Annealer.For(problem with { Hints = [.. solution.Index()] }, seed);
                Assert.True(hinted.Run(work: 0) is not null, $"seed {seed}");
            }
            if (Annealer.For(problem, seed).Run(work: 200) is { } found)
                Assert.True(Meanings.IsSolution(problem, found), $"seed {seed}");
        }
    }

    [Fact]
    public void Local_search_finds_the_cheapest_row_of_a_table_with_hundreds_of_nodes_in_a_layer()
    {
        foreach (int seed in Enumeration.Seeds(3))
        {
            var random = new RandomModel(seed);
            long[][] rows = [.. Enumerable.Range(0, 400).Select(_ => random.Numbers(6, 0, 19))];
            IntVar[] items = random.Model.NewInts("x", 6, 0, 19);
            random.Model.Add(Table(items, rows));
            random.Model.Minimize(Sum(items));
            var (problem, builder) = Meanings.Restate(random.Model).Value;
            Assert.InRange(problem.Statements.OfType<MddStatement>().Single().Layers.Max(layer => layer[^1].From), 200, 400);

            var (annealer, best) = (Annealer.For(problem, seed), long.MaxValue);
            while (annealer.Work < 300_000 && best > rows.Min(row => row.Sum()))
            {
                if (annealer.Run(work: 2000) is not { } found) continue;
                Assert.Contains(builder.Decode(found), rows);
                best = builder.Decode(found).Sum();
            }
            Assert.Equal(rows.Min(row => row.Sum()), best);
        }
    }

    private static Model Overlapping(int seed)
    {
        var random = new RandomModel(seed) { Room = 300 };
        var items = new IntExpr[5];
        for (int i = 0; i < items.Length; i++) items[i] = random.Next(0, 3) == 0 ? random.Int() : random.Variable(Domain.Range(-1, 2));
        random.Model.Add(random.Diagram(items[..random.Next(2, 5)]));
        random.Model.Add(random.Diagram([.. items[random.Next(0, 3)..].Reverse()]));
        return random.Model;
    }
}
