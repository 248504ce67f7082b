using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Search;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>The relaxation of whole models. A row that excludes a solution shows under some objective.</summary>
[Trait("SatSolver", "Any")]
public class LinearizationTests
{
    private const long Ceiling = 1000;

    private static readonly Dictionary<string, Func<RandomModel, IntExpr[]>> Kinds = new()
    {
        ["any constraint"] = random =>
        {
            random.AddInSomeContext(random.AnyConstraint());
            return [random.Int(), random.Int(), random.Bool().ToInt()];
        },
        ["on or off"] = random =>
        {
            (IntVar amount, BoolExpr isOn) = (random.Variable(Domain.Range(-20, 25)), random.Bool());
            random.Model.Add(isOn.Implies(amount >= random.Next(-8, 4) & amount <= random.Next(3, 13)));
            random.Model.Add(isOn | (amount >= random.Next(-2, 0) & amount <= random.Next(0, 2)));
            return [amount, isOn.ToInt(), random.Int()];
        },
        ["a few named values"] = random =>
        {
            IntVar amount = random.Variable(
                Domain.Of(Enumerable.Range(-6, 19).Except([random.Next(-8, 8)]).Select(value => (long)value)));
            IntExpr[] parts = [amount, (amount == random.Next(-6, 12)).ToInt(), (-amount != random.Next(-3, 3)).ToInt(), random.Int()];
            random.Model.Add(WeightedSum(random.Numbers(parts.Length, -3, 3), parts) <= random.Next(0, 9));
            return parts;
        },
        ["the greatest of sums"] = random =>
        {
            IntExpr[] items = [.. Enumerable.Range(0, 4).Select(_ => random.Int())];
            return [Max(Enumerable.Range(0, 3).Select(_ => WeightedSum(random.Numbers(items.Length, -5, 5), items)))];
        },
        ["a chosen item"] = random =>
        {
            IntExpr[] items = [random.Bool().ToInt(), random.Next(1, 3) * random.Bool().ToInt() - 1, random.Int()];
            IntExpr index = random.Variable(Domain.Range(0, 2)), result = random.Next(0, 1) == 0 ? random.Bool().ToInt() : random.Int();
            random.Model.Add(Element(items, index) == result);
            return [.. items, index, result];
        },
        ["the least share"] = random =>
        {
            IntVar[] owners = random.Model.NewInts("owner", 7, 0, 2);
            IntExpr ShareOf(int person) => Sum(owners.Select(owner => random.Next(1, 30) * (owner == person).ToInt()));
            return [Min(Enumerable.Range(0, 3).Select(ShareOf))];
        },
        ["tables and automata"] = random =>
        {
            IntExpr[] x = [.. Enumerable.Range(0, 5).Select(i => i == 2 ? random.Int() : random.Variable(Domain.Range(-1, 2)))];
            random.Model.Add(random.Diagram(x[..random.Next(2, 5)]) & random.Diagram(x[random.Next(0, 3)..]));
            return [.. x, .. x.Select(item => (item == 0).ToInt())];
        },
        ["arcs along which a depth may rise"] = Ascent,
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Branch_and_cut_finds_the_optimum_of_brute_force(string kind)
    {
        foreach (int seed in Enumeration.Seeds(200))
        {
            var random = new RandomModel(seed) { Room = 600 };
            IntExpr[] parts = Kinds[kind](random);
            IntExpr cost = WeightedSum(random.Numbers(parts.Length, -4, 4), parts);
            random.Model.Add(cost <= Ceiling);
            random.Model.Minimize(cost);
            long? optimum = Enumeration.Least(random.Model, cost);
            Assert.True(optimum == Solve(random.Model, simplify: seed % 3 > 0).Optimum, $"seed {seed}");
        }
    }

    [Fact]
    public void An_amount_that_is_off_or_small_pays_its_whole_fixed_cost_at_the_root()
    {
        var model = new Model();
        IntVar[] amounts = model.NewInts("amount", 12, 0, 1000);
        BoolVar[] isOn = model.NewBools("on", 12);
        foreach (var (amount, on) in amounts.Zip(isOn)) model.Add(on.Implies(amount <= 10) & (on | amount == 0));
        model.Add(Sum(amounts) >= 60);
        model.Minimize(Count(isOn));
        Assert.Equal((6, 6), Solve(model, simplify: true));
    }

    [Fact]
    public void Customers_of_open_sites_only_are_counted_at_the_root()
    {
        var model = new Model();
        BoolVar[] isOpen = model.NewBools("open", 8);
        IntVar[] sites = model.NewInts("site", 8, 0, 7);
        foreach (IntVar site in sites) model.Add(Element([.. isOpen.Select(open => open.ToInt())], site) == 1);
        model.Add(Count(isOpen) == 3);
        model.Minimize(Count(sites.Select((site, customer) => site != customer)));
        Assert.Equal((5, 5), Solve(model, simplify: true));
    }

    [Fact]
    public void The_cheapest_word_of_an_automaton_is_found_at_the_root()
    {
        // A 1 is followed by two 0s, or by a 2 and then anything.
        var automaton = new Automaton(0, [0], [(0, 0, 0), (0, 1, 1), (1, 0, 2), (2, 0, 0), (1, 2, 3), (3, 0, 0), (3, 1, 0), (3, 2, 0)]);
        foreach (int seed in Enumeration.Seeds(10))
        {
            var random = new RandomModel(seed);
            IntVar[] word = random.Model.NewInts("word", 12, 0, 2);
            random.Model.Add(Regular(word, automaton));
            random.Model.Minimize(Sum(word.Select(letter => Element(random.Numbers(3, 0, 20), letter))));
            long optimum = random.Model.Solve(new() { Engine = SolveEngine.Sat }).ObjectiveValues[0];
            Assert.Equal((optimum, optimum), Solve(random.Model, simplify: true));
        }
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Two_far_rings_pay_for_their_link_at_the_root(bool isOptional)
    {
        const int Ring = 4, Nodes = 2 * Ring, Far = 50;
        var model = new Model();
        IntVar[] depths = model.NewInts("depth", Nodes, 0, 1000);
        BoolVar[] isIn = model.NewBools("in", Nodes);
        var arcs = (
            from a in Enumerable.Range(0, Nodes)
            from b in Enumerable.Range(1, Nodes - 1)
            where a != b
            select (From: a, To: b, IsTaken: model.NewBool($"arc{a}_{b}"))).ToArray();
        foreach (var (from, to, isTaken) in arcs) model.Add(isTaken.Implies(depths[from] < depths[to]) & isTaken.Implies(isIn[from]));
        for (int node = 1; node < Nodes; node++)
        {
            model.Add(Count(arcs.Where(arc => arc.To == node).Select(arc => arc.IsTaken)) == isIn[node].ToInt());
            if (!isOptional || node == Nodes - 1) model.Add(isIn[node]);
        }
        model.Minimize(Sum(arcs.Select(arc => (arc.From / Ring == arc.To / Ring ? 1 : Far) * arc.IsTaken.ToInt())));
        long optimum = isOptional ? Far : Far + Nodes - 2;
        Assert.Equal((optimum, optimum), Solve(model, simplify: true));
    }

    // Some arcs let the depth stay or fall, and some may leave an absent node. Cuts that overlooked either would lose solutions.
    private static IntExpr[] Ascent(RandomModel random)
    {
        Model model = random.Model;
        IntExpr[] depths = [.. model.NewInts("depth", 3, 0, 2).Select(depth => random.Next(0, 3) == 0 ? 2 - depth : depth)];
        List<BoolExpr> all = [];
        BoolExpr Fresh()
        {
            BoolVar bit = model.NewBool($"bit{all.Count}");
            all.Add(all.Count > 0 && random.Next(0, 11) == 0 ? all[0] : random.Next(0, 2) == 0 ? !bit : bit);
            return all[^1];
        }

        BoolExpr?[] isIn = [.. depths.Select(_ => random.Next(0, 2) == 0 ? Fresh() : null)];
        for (int to = 0; to < depths.Length; to++)
        {
            List<BoolExpr> inlets = isIn[to] is { } present ? [!present] : [];
            if (random.Next(0, 2) == 0) inlets.Add(Fresh());
            foreach (int from in Enumerable.Range(0, depths.Length).Where(from => from != to))
            {
                inlets.Add(Fresh());
                model.Add(inlets[^1].Implies(depths[to] >= depths[from] + (random.Next(0, 3) == 0 ? random.Next(-1, 0) : 1)));
                if (isIn[from] is { } origin && random.Next(0, 2) > 0) model.Add(inlets[^1].Implies(origin));
            }
            model.Add(random.Next(0, 1) == 0 ? Count(inlets) == 1 : inlets.Aggregate((a, b) => a | b));
        }
        return [.. all.Select(bit => bit.ToInt())];
    }

    // x * y passes x * (2^n - 1) only if some product of two bits passes one of them, and those rows are lazy.
    [Theory]
    [InlineData(14)]
    [InlineData(20)]
    public void Lazy_rows_refute_an_inequality_between_wide_products_at_the_root(int width)
    {
        var model = new Model();
        BoolVar[] x = model.NewBools(width), y = model.NewBools(width);
        IntExpr Product(Func<int, int, BoolExpr> part)
        {
            (int I, int J)[] places = [.. x.SelectMany((_, i) => y.Select((_, j) => (i, j)))];
            IntExpr digits = WeightedSum(Enumerable.Range(0, 2 * width).Select(place => 1L << place), model.NewBools(2 * width));
            model.Add(WeightedSum(places.Select(at => 1L << (at.I + at.J)), places.Select(at => part(at.I, at.J))) == digits);
            return digits;
        }
        model.Add(Product((i, j) => x[i] & y[j]) > Product((i, _) => x[i]));

        using var rig = new SearchRig(model, new());
        Problem problem = rig.Pool.Propagation[0].Open(rig.Exchange).Session.Stated.Problem;
        Optimizer optimizer = Optimizer.Over(problem, new SolveOptions().NewEngine(copy: 0, default));
        BranchAndCut.Of(optimizer, int.MaxValue)!.Tighten(int.MaxValue);
        Assert.True(optimizer.Engine.IsRefuted);
    }

    /// <summary>The bound is that of the rows alone, before any branching.</summary>
    private static (long? Bound, long? Optimum) Solve(Model model, bool simplify)
    {
        var options = new SolveOptions { Compile = new() { Simplify = simplify } };
        using var rig = new SearchRig(model, options);
        Exchange search = rig.Exchange;
        if (rig.Pool.Propagation[0].Open(search).Session is not { Compilation.IsRefuted: false } session) return (null, null);
        Optimizer optimizer = Optimizer.Over(session.Stated.Problem, options.NewEngine(copy: 0, default));
        BranchAndCut? relaxed = BranchAndCut.Of(optimizer, int.MaxValue);
        relaxed?.Tighten(int.MaxValue);
        relaxed?.Branch(BranchingMode.Fractional);
        long bound = optimizer.RootBound;
        if (relaxed is not null) CutAgainUnderFirstSolution(relaxed);
        OptimizerResult progress = optimizer.Run(Ceiling, int.MaxValue);
        Assert.True(progress.IsExhausted);
        return (bound, progress.Best is { } best ? session.Stated.Problem.Cost!.ValueIn(best) : null);
    }

    private static void CutAgainUnderFirstSolution(BranchAndCut relaxed)
    {
        Optimizer optimizer = relaxed.Optimizer;
        if (optimizer.Run(null, int.MaxValue).Best is not { } first) return;
        optimizer.Commit(optimizer.Problem.Cost!.ValueIn(first));
        optimizer.Engine.Settle(int.MaxValue);
        relaxed.Reconsider();
        relaxed.Tighten(int.MaxValue);
    }
}
