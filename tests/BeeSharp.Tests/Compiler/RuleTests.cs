using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class RuleTests
{
    // Rules that random models seldom reach.
    private static readonly string[] Crafted =
    [
        "new_int(x,0,4) int_order2bool_array(x,[a,p,p,b],0)",
        "new_int(x,0,4) int_order2bool_array(x,[a,p,-p,b],0)",
        "new_int(x,0,2) new_int(y,0,2) new_int(z,0,2) new_int(w,0,3) allDiff([x,y,z,w])",
        "new_int(a,0,4) new_int(b,0,4) new_int(c,2,4) new_int(d,2,4) new_int(e,2,4) allDiff([a,b,c,d,e])",
        "new_int(x,0,2) new_int(y,0,2) new_int(z,0,2) new_int(w,0,4) new_int(v,0,4) allDiff([x,y,z,w,v]) int_neq(v,0)",
        "new_int(x,0,2) new_int(y,0,2) new_int(z,0,2) new_int(w,0,5) allDiff([x,y,z,w])",
        "new_int(x,0,3) new_int(y,0,3) new_int(z,0,3) new_int(w,0,3) "
            + "int_neq(x,y) int_neq(x,z) int_neq(x,w) int_neq(y,z) int_neq(y,w) int_neq(z,w)",
        "new_int(x,0,3) new_int(y,0,3) new_int(z,0,3) int_array_sum_leq([x,y,z],4) int_array_sum_geq([x,y,z],4)",
        "new_int(x,0,3) new_int(y,0,3) new_int(d,0,3) int_lt(x,y) int_plus(x,d,y)",
        "new_int(x,0,3) new_int(y,0,3) new_int(z,0,3) new_int(u,2,7) new_int(v,0,3) int_array_plus([x,y,z],u) int_array_plus([x,y,z,v],6)",
        "new_int(x,0,3) new_int(y,0,3) new_int(z,0,3) new_int(u,0,3) new_int(v,0,3) "
            + "int_array_sum_eq([x,y,z,u],6) int_array_lin_eq([1,1,1,2],[x,y,z,v],7)",
        "bool_or_reif(a,b,c) bool_or_reif(b,a,d) new_bool(p) new_bool(q) new_bool(r) new_bool(s) bool_and_reif(p,q,r) bool_and_reif(q,p,s)",
        "new_int(x,0,3) new_int(y,0,3) new_int(z,0,3) int_leq(x,y) int_leq(y,z) int_leq(z,x)",
        "new_bool(a) new_bool(b) new_bool(c) new_bool(d) bool_array_sum_leq([a,b,c,d],1) bool_array_or([a,b]) bool_array_or([b,c])",
        "new_int(x,0,2) new_int(y,0,2) new_int(z,0,3) allDiff([x,y,z]) int_eq_reif(x,1,p) int_eq_reif(y,1,-p)",
        "new_int(x,0,2) new_int(y,0,2) new_int(z,0,3) allDiff([x,y,z]) new_bool(p) int_eq_reif(x,1,p) int_eq_reif(y,1,p)",
        "new_int(x,0,2) new_int(y,0,2) new_int(z,0,3) allDiff([x,y,z]) int_eq_reif(x,1,p) int_eq_reif(y,2,p) int_eq_reif(z,2,p)",
        "new_int(x,0,7) new_int(y,0,7) new_int(q,0,3) int_div(x,2,q) int_lt(x,y)",
        "new_int(x,0,1) new_int(y,0,1) int_neq(x,y)",
        "new_int(x,0,4) new_int(y,0,4) int_plus(x,y,4) int_neq(x,y)",
        string.Join(' ', from a in "abc" from b in "pqrs" select $"new_bool({a}{b}) bool_or({a},{b}) bool_eq({a}{b},{a})"),
        "new_int(x,0,40) int_leq_reif(x,20,p) new_bool(q) int_leq_reif(x,30,q) bool_array_or([p,r]) bool_array_or([-r])",
    ];

    [Fact]
    public void Every_rule_fires_and_keeps_the_solutions()
    {
        HashSet<string> unseen = [.. Enum.GetValues<Rule>().Where(rule => rule != Rule.None).Select(rule => rule.Name())];
        foreach (Model model in Crafted.Select(BeeFormat.Parse).Concat([AlmostATour(), BusyMachine(), GroupedSum(), Van(1), Van(2)])
            .Concat(RandomModels()).TakeWhile(_ => unseen.Count > 0))
        {
            var traced = new List<string>();
            Statistics statistics = model.Compile(new() { Trace = firing => traced.Add(firing.Rule) }).Statistics;
            Assert.Equal(traced.CountBy(rule => rule).ToDictionary(rule => rule.Key, rule => (long)rule.Value), statistics.Rules);
            if (unseen.RemoveWhere(statistics.Rules.ContainsKey) > 0)
                Enumeration.AssertSameSolutions(model, [new()], "a model in which a new rule fires");
        }
        Assert.True(unseen.Count == 0, "never fired: " + string.Join(", ", unseen));
    }

    [Fact]
    public void Without_simplification_only_the_bits_keep_step_with_the_domains()
    {
        foreach (Model model in RandomModels().Take(300))
            Assert.All(model.Compile(new() { Simplify = false }).Statistics.Rules.Keys,
                rule => Assert.StartsWith("bits-", rule, StringComparison.Ordinal));
    }

    [Fact]
    public void A_total_of_multiples_keeps_exactly_the_values_with_its_remainder()
    {
        foreach (int seed in Enumeration.Seeds(60))
        {
            var (model, random) = (new Model(), new Random(seed));
            var (step, rest, sign) = (random.Next(2, 8), random.Next(-9, 9), 1 - seed % 2 * 2);
            IntVar total = model.NewInt(random.Next(-45, -10), random.Next(10, 45));
            long[] expected = [.. total.Domain.Values.Where(value => (sign * value - rest) % step == 0)];
            model.Add(sign * total == step * Sum(model.NewInts(3, -30, 30)) + rest & total != model.NewInt(-50, 50));
            Assert.Equal(expected, CaseProbe.Domains(model, [], new(), TestContext.Current.CancellationToken)[0].Values);
        }
    }

    [Fact]
    public void The_manual_lists_every_rule()
    {
        string manual = File.ReadAllText(BeeTesting.PathOf("docs/rules.md"));
        Assert.All(Enum.GetValues<Rule>().Where(rule => rule != Rule.None),
            rule => Assert.Contains($"`{rule.Name()}`", manual, StringComparison.Ordinal));
    }

    private static Model BusyMachine()
    {
        var model = new Model();
        model.Add(Cumulative([model.NewInt(0, 1), model.NewInt(0, 6)], [3, 2], [2, 2], 3));
        return model;
    }

    private static Model AlmostATour()
    {
        var model = new Model();
        IntVar[] next = model.NewInts("next", 4, 0, 3);
        model.Add(Circuit(next) & next[0] == 1);
        return model;
    }

    // Two stops are too much for it, or even one.
    private static Model Van(int step)
    {
        var model = new Model();
        model.NewRoutes("van", places: 3, vehicles: 1).Accumulate("load", (from, to) => to == 0 ? 0 : step + (step - 1) * from, limit: 1);
        return model;
    }

    private static Model GroupedSum()
    {
        var model = new Model();
        model.Group(model.Add(model.NewInt("x", 0, 5) + model.NewInt("y", 0, 1) == model.NewInt("z", Domain.Of(0, 1, 5, 6))));
        return model;
    }

    private static IEnumerable<Model> RandomModels() => Enumerable.Range(0, 5000).Select(seed =>
    {
        var random = new RandomModel(seed) { IsForFile = true };
        for (int count = 0; count < 2; count++) random.AddInSomeContext(random.AnyConstraint());
        return random.Model;
    });
}
