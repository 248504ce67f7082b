using BeeSharp.Propagation;
using BeeSharp.Propagation.Relaxing;
using BeeSharp.Solving;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>The relaxation of whole models. A row that excludes a solution shows under some objective.</summary>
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
            long? optimum = Enumeration.ByBruteForce(random.Model).Min(values => (long?)new Solution(random.Model, values)[cost]);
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

    /// <summary>The bound is that of the rows alone, before any branching.</summary>
    private static (long? Bound, long? Optimum) Solve(Model model, bool simplify)
    {
        var options = new SolveOptions { Compile = new() { Simplify = simplify } };
        using var workshop = new Workshop(model, options);
        using var search = new Search(workshop, new(model.Objectives, options), index: 0, default);
        workshop.Survey(search);
        if (workshop.Propagation(search) is not { Compilation.IsRefuted: false } session) return (null, null);
        Descent descent = Descent.Over(session.Problem, options.NewEngine(copy: 0), default);
        RelaxedDescent? relaxed = RelaxedDescent.Of(descent, int.MaxValue);
        relaxed?.Tighten(int.MaxValue, default);
        relaxed?.Branch(Manner.Fractional);
        long bound = descent.RootBound;
        Progress progress = descent.Run(Ceiling, int.MaxValue, default);
        Assert.True(progress.IsExhausted);
        return (bound, progress.Best is { } best ? session.Problem.Cost!.ValueIn(best) : null);
    }
}
