using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class NamedSumTests
{
    [Fact]
    public void A_gap_is_positive_if_its_ends_are_in_order()
    {
        var model = new Model();
        IntVar gap = model.NewInt("gap", -50, 50), x = model.NewInt("x", 0, 50), y = model.NewInt("y", 0, 50);
        model.Add(x + 3 <= y & y - x <= 20 & 2 * (y - x) == gap - 1);
        Domain domain = CaseProbe.Domains(model, [], new(), TestContext.Current.CancellationToken)[0];
        Assert.Equal((7, 41), (domain.Min, domain.Max));
    }

    // Some equations are not quite multiples of the sum, and some of the constraints are conditional.
    [Fact]
    public void Bounds_that_pass_to_a_name_keep_all_solutions()
    {
        int fired = 0;
        foreach (int seed in Enumeration.Seeds(400))
        {
            var random = new RandomModel(seed) { Room = 2000 };
            IntExpr[] terms = [.. Enumerable.Range(0, random.Next(2, 3)).Select(_ => seed % 4 == 0 ? random.Int() : random.Variable())];
            long[] factors = random.Numbers(terms.Length, -3, 3);
            long multiple = random.Next(-2, 2);
            IntExpr named = WeightedSum(factors.Select(factor => multiple * factor + (random.Next(0, 9) == 0 ? 1 : 0)), terms);
            BoolExpr[] conditions =
            [
                WeightedSum(factors, terms) <= random.Next(-3, 3),
                named + random.Next(-2, 2) == random.Next(-2, 2) * random.Variable(Domain.Of(-9, -6, -4, -3, -2, -1, 0, 1, 2, 3, 5, 8)),
            ];
            foreach (BoolExpr condition in conditions)
                random.Model.Add(random.Next(0, 7) == 0 ? random.Bool().Implies(condition) : condition);
            fired += random.Model.Compile().Statistics.Rules.ContainsKey("named-sum") ? 1 : 0;
            Enumeration.AssertSameSolutions(random.Model, [new(), new() { Simplify = false }], $"seed {seed}");
        }
        Assert.InRange(fired, 20, int.MaxValue);
    }
}
