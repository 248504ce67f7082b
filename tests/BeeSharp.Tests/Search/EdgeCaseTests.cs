using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Kinds of fault that other solvers have had, through the C# API.</summary>
public class EdgeCaseTests
{
    private static readonly Dictionary<string, (Action<Model> Build, int Solutions)> Counted = new()
    {
        ["negative remainder"] = (m => m.Add(m.NewInt("a", -7, 7) % 3 == -1), 3),
        ["zero in a divisor"] = (m => m.Add(-7 / m.NewInt("d", -2, 2) == m.NewInt("q", -9, 9)), 4),
        ["undefined under a condition"] = (m => m.Add(m.NewBool("b") == (6 / m.NewInt("d", -2, 2) == 3)), 5),
        ["index out of range"] = (m => m.Add(m.NewBool("b") == (Element([5, 7, 5], m.NewInt("i", 0, 4) - 1) == 5)), 5),
        ["powers"] = (m => m.Add(Pow(m.NewInt("x", -2, 2), m.NewInt("y", -2, 2)) == m.NewInt("z", -9, 9)), 23),
        ["weights past 32 bits"] = (m => m.Add(m.NewBool("e").Implies(
            WeightedSum([1500000000, 1500000001, 1500000002], m.NewInts("x", 3, 0, 1)) <= 2000000000)), 12),
        ["values past 32 bits"] = (m => m.Add(AllDifferent(m.NewInts("x", 2, Domain.Of(0, 4294967296)))), 2),
        ["negative weights"] = (m => m.Add(-3 * m.NewInt("a", 0, 1) + 2 * m.NewInt("b", 0, 1) <= -1), 2),
        ["one variable twice"] = (m => With(m.NewInt("x", 0, 5), x => m.Add(AllDifferent(x, m.NewInt("y", 0, 5), x))), 0),
        ["merged variables in a table"] =
            (m => With(m.NewInts("x", 2, 1, 3), x => m.Add(x[0] == x[1] & Table(x, [[1, 2], [2, 2], [3, 1]]))), 1),
        ["repeated and opposite"] = (m => With(m.NewInts("x", 2, 0, 1), x => m.Add(x[0] + x[0] + x[0] + x[1] + (1 - x[1]) <= 3)), 2),
        ["a view keeps its domain"] = (m => m.Add(m.NewInt("c", Domain.Of(-4, 1, 6)) == 2 * m.NewInt("a", -20, 20)), 2),
        ["impossible under a condition"] = (m => m.Add(m.NewBool("p").Implies(2 * m.NewInt("a", 0, 1) + 4 * m.NewInt("b", 0, 1) == 3)), 4),
        ["task of length zero"] = (m => m.Add(Cumulative([0, m.NewInt("s", 0, 1)], [2, m.NewInt("d", 0, 1)], [1, 3], 2)), 2),
        ["circuit from 0"] = (m => m.Add(Circuit(m.NewInts("next", 4, 0, 3))), 6),
        ["repeats in enumeration"] = (m => m.Add(m.NewBool("p").Implies(3 * m.NewInt("x", 0, 3) + 4 * m.NewInt("y", 0, 3) == 7)), 17),
        ["empty lists"] = (m => m.Add(All() & !Any() & !Xor() & AllDifferent() & Sum() == 0 & Circuit([]) & !(Max() == 0)), 1),
        ["factors whose product could leave the range"] = (m => With(m.NewInts("x", 2, Domain.Of(0, 10_000_000_000)),
            x => m.Add(x[0] * x[1] == m.NewInt("z", 0, 3))), 3),
        ["an empty domain"] = (m => m.NewInt("x", 1, 0), 0),
    };

    public static TheoryData<string> Names => [.. Counted.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Has_the_known_number_of_solutions(string name)
    {
        var model = new Model();
        Counted[name].Build(model);
        Assert.Equal(Counted[name].Solutions, Enumeration.ByBruteForce(model).Count);
        Enumeration.AssertSameSolutions(model, Enumeration.Settings, name);
    }

    [Fact]
    public void Wide_all_different_has_least_sum_3()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 3, 0, 1_000_000);
        model.Add(AllDifferent(x));
        model.Minimize(Sum(x));
        AssertOptimum(3, model);
    }

    [Theory]
    [InlineData(false, 7)]
    [InlineData(true, (1L << 60) - 969)]
    public void A_huge_domain_takes_little_memory(bool maximize, long expected)
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 1, 1L << 60);
        model.Add(x % 1000 == 7);
        model.Optimize(new(x, maximize));
        AssertOptimum(expected, model, new() { MemoryLimit = 1 << 20 });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_long_constant_array_needs_no_Boolean_for_each_item(int seed)
    {
        var (model, random) = (new Model(), new Random(seed));
        long[] prices = [.. Enumerable.Range(0, 20_000).Select(_ => random.NextInt64(100_000))];
        IntVar index = model.NewInt("index", 0, prices.Length - 1), price = model.NewInt("price", 0, 100_000);
        model.Add(price == Element(prices, index) & price > 3 * index);
        model.Minimize(price + index);
        var frugal = new SolveOptions { Engine = SolveEngine.Propagation, Compile = new() { MemoryLimit = 2 << 20 } };
        SolveResult result = model.Solve(frugal, TestContext.Current.CancellationToken);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        long least = prices.Index().Where(item => item.Item > 3 * item.Index).Min(item => item.Item + item.Index);
        Assert.Equal(least, result.Solution![price] + result.Solution[index]);
    }

    [Fact]
    public void A_formula_that_is_far_too_large_is_refused_before_it_is_built()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 600, 0, 1 << 30);
        for (int i = 0; i < x.Length; i += 3) model.Add(x[i] * x[i + 1] == x[i + 2]);
        var compilation = Compilation.For(model, model.Constraints, new() { MemoryLimit = 16 << 20 }, optimizes: false);
        compilation.Add(model.Constraints, []);
        var error = Assert.Throws<LimitException>(() => compilation.Attempt(() => compilation.Flush()));
        Assert.NotNull(error.Constraint);
        Assert.InRange(compilation.Store.Budget.Used, 0, 1 << 20);
    }

    [Theory]
    [InlineData(420, true)]
    [InlineData(230, false)]
    public void A_formula_that_is_somewhat_too_large_is_refused_once_a_sample_shows_that(int products, bool isTooLarge)
    {
        const long Limit = 400 << 20;
        var model = new Model();
        IntVar[] x = model.NewInts("x", 3 * products, 0, 1 << 30);
        for (int i = 0; i < x.Length; i += 3) model.Add(x[i] * x[i + 1] == x[i + 2]);
        var compilation = Compilation.For(model, model.Constraints, new() { MemoryLimit = Limit }, optimizes: false);
        compilation.Add(model.Constraints, []);
        Exception? error = Record.Exception(() => compilation.Attempt(() => compilation.Flush()));
        Assert.Equal((isTooLarge, isTooLarge), (error is not null, error is LimitException { Constraint: not null }));
        Assert.InRange(compilation.Store.Budget.Used, Limit / 3, isTooLarge ? Limit * 0.6 : Limit);
    }

    [Fact]
    public void What_constraints_without_an_estimate_take_is_not_forecast_for_the_others()
    {
        var model = new Model();
        BoolVar[] flags = model.NewBools("flag", 3400);
        IntVar[] x = model.NewInts("x", 9000, 0, 7);
        for (int i = 0; i < 2400; i++)
        {
            model.Add(Count(flags[i..(i + 1000)]) <= 1);
            if (i % 30 == 0) model.Add(x[i] + x[i + 1] + x[i + 2] <= 12);
        }
        for (int i = 2400; i + 2 < x.Length; i++) model.Add(x[i] + x[i + 1] + x[i + 2] <= 12);
        var compilation = Compilation.For(model, model.Constraints, new() { Simplify = false }, optimizes: false);
        compilation.Add(model.Constraints, []);
        Assert.True(compilation.Attempt(() => compilation.Store.Settle(Stage.Late)));
    }

    [Fact]
    public void Wide_factors_are_found()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 2, 2, Domain.Limit);
        model.Add(x[0] * x[1] == 1009L * 2003 & x[0] <= x[1]);
        Assert.Equal([1009, 2003], Assert.Single(model.Solutions(cancellation: TestContext.Current.CancellationToken))[x]);
    }

    [Fact]
    public void Arithmetic_at_the_ends_of_the_range_never_wraps()
    {
        long[] ends = [-Domain.Limit, 1 - Domain.Limit, -1, 0, 1, Domain.Limit - 1, Domain.Limit];
        Func<IntExpr, IntExpr, IntExpr, BoolExpr>[] conditions =
        [
            (x, y, z) => x + y == z,
            (x, y, z) => x - y <= z,
            (x, y, z) => x + y + z != 1,
            (x, y, z) => -x == y + z + 1,
            (x, y, z) => x + y < 1 - z,
            (x, y, z) => Max(x, y) == -z,
            (x, y, z) => Abs(x) == z,
            (x, y, z) => x / y == z,
            (x, y, z) => x % y == z,
            (x, y, z) => AllDifferent(x, -y, z),
            (x, y, z) => x != y & y == -z,
            (x, y, z) => If(x < y, x, z) == y,
            (x, y, z) => LexLess([x, y], [y, z]),
            (x, y, z) => Element([x, y], z) >= 1,
        ];
        foreach (int seed in Enumeration.Seeds(3 * conditions.Length))
        {
            var (model, random) = (new Model(), new Random(seed));
            IntVar[] v = [.. "xyz".Select(name => model.NewInt($"{name}", Domain.Of(random.GetItems(ends, random.Next(2, 6)))))];
            BoolExpr condition = conditions[seed % conditions.Length](v[0], v[1], v[2]);
            model.Add(random.Next(3) == 0 ? model.NewBool("b") == condition : condition);
            Enumeration.AssertSameSolutions(model, [new(), new() { Simplify = false }], $"seed {seed}");
        }
    }

    [Fact]
    public void Long_and_deep_expressions_need_no_stack()
    {
        var model = new Model();
        BoolVar[] bits = model.NewBools("b", 100_000);
        (IntExpr sum, BoolExpr nested) = (0, true);
        foreach (BoolVar bit in bits) sum += bit.ToInt();
        foreach (BoolVar[] pair in bits[..10_000].Chunk(2)) nested = (nested | pair[0]) & !pair[1];
        model.Add(sum == 1 & nested);
        Assert.Single(Solve(model).Solution[bits], true);
    }

    [Fact]
    public void A_bound_on_a_long_chain_of_maxima_needs_no_stack()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 5, 9);
        IntExpr greatest = x;
        for (int i = 0; i < 5000; i++) greatest = Max(greatest, i % 5);
        model.Add(greatest <= 5);
        long found = 0;
        var thread = new Thread(() => found = model.Solve().Solution[x], maxStackSize: 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal(5, found);
    }

    [Fact]
    public void A_hidden_variable_keeps_the_factors_on_its_two_sides_apart()
    {
        var model = new Model();
        IntVar a = model.NewInt("a", 0, 3), y = model.NewInt("y", 0, 5);
        IntVar x = model.DeclareInt("x", Domain.Range(0, 1), hidden: true, default);
        model.Add(x == (1L << 40) * a);
        model.Add(y == (1L << 40) * x);
        Assert.Equal([0, 0], Assert.Single(model.Solutions())[[a, y]]);
    }

    [Fact]
    public void An_expression_that_doubles_itself_is_not_unfolded()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 3);
        IntExpr doubled = x;
        for (int i = 0; i < 55; i++) doubled += doubled;
        model.Add(doubled == 1L << 56);
        Assert.Equal(2, Solve(model).Solution[x]);
    }

    [Fact]
    public void A_cycle_of_wide_inequalities_is_refuted()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 3, 0, 1_000_000_000);
        model.Add(x[0] < x[1] & x[1] < x[2] & x[2] < x[0]);
        Assert.Equal(SolveStatus.Unsatisfiable, Solve(model).Status);
    }

    [Fact]
    public void A_weighted_sum_past_126_bits_is_refused_and_not_misjudged()
    {
        var model = new Model();
        model.Add(WeightedSum(Enumerable.Repeat(Domain.Limit, 5), model.NewInts("x", 5, -Domain.Limit, 5 - Domain.Limit)) <= 0);
        Assert.Throws<LimitException>(() => Solve(model));
    }

    [Fact]
    public void A_product_past_the_range_is_refused_by_name()
    {
        var model = new Model();
        IntVar width = model.NewInt("width", 0, 1L << 40);
        Constraint constraint = model.Add(width * width >= 5);
        var error = Assert.Throws<LimitException>(() => Solve(model));
        Assert.Contains("width * width", error.Message, StringComparison.Ordinal);
        Assert.Contains($"{Domain.Limit}", error.Message, StringComparison.Ordinal);
        Assert.Same(constraint, error.Constraint);
    }

    [Fact]
    public void A_formula_past_the_memory_limit_is_refused_before_it_is_built()
    {
        var model = new Model();
        Constraint constraint = model.Add(AllDifferent(model.NewInts("x", 20_000, 0, 1L << 40)));
        Assert.Same(constraint, Assert.Throws<LimitException>(() => model.Solve(new() { Engine = SolveEngine.Sat })).Constraint);
    }

    private static void With<T>(T value, Action<T> use) => use(value);

    private static SolveResult Solve(Model model, CompileOptions? options = null) =>
        model.Solve(new() { Compile = options ?? new() }, TestContext.Current.CancellationToken);

    private static void AssertOptimum(long expected, Model model, CompileOptions? options = null)
    {
        SolveResult result = Solve(model, options);
        Assert.Equal((SolveStatus.Optimal, expected), (result.Status, result.ObjectiveValues[0]));
    }
}
