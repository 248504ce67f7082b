using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>The clauses that particular constraints get.</summary>
[Trait("SatSolver", "Any")]
public class FormulaTests
{
    [Theory]
    [InlineData("bool_eq_implied(a,b,g)", 3, 2)]
    [InlineData("new_bool(hi) new_bool(lo) comparator_implied(a,b,hi,lo,g)", 5, 6)]
    [InlineData("bool_and_implied(a,b,g)", 3, 2)]
    [InlineData("new_bool(c) bool_ite_implied(a,b,c,g)", 4, 2)]
    [InlineData("new_int(x,0,2) new_int(y,0,2) int_leq_implied(x,y,g)", 7, 4)]
    public void A_guard_makes_no_variable(string constraint, int variables, int clauses)
    {
        Statistics statistics = BeeFormat.Parse("new_bool(a) new_bool(b) new_bool(g) " + constraint).Compile().Statistics;
        Assert.Equal((variables, clauses), (statistics.Variables, statistics.Clauses));
    }

    [Fact]
    public void Added_variables_shorten_conflicts_and_keep_the_solutions()
    {
        foreach (int seed in Enumeration.Seeds(40))
        {
            var (model, random) = (new Model(), new Random(seed));
            BoolExpr[] literals = [.. model.NewBools(11).Select(x => random.Next(2) == 0 ? x : !x)];
            foreach (BoolExpr a in literals[..5])
                foreach (BoolExpr b in literals[4..].Where(_ => random.Next(12) > 0)) model.Add(!a | (random.Next(30) > 0 ? !b : b));
            Enumeration.AssertSameSolutions(model, [new()], $"seed {seed}");
            if (seed == 0) Assert.Contains("variable-addition", model.Compile().Statistics.Rules.Keys);
        }
    }

    [Fact]
    public void Different_pairs_need_no_order_bits()
    {
        var model = new Model();
        IntVar[,] x = model.NewIntGrid("x", 3, 3, 0, 2), y = model.NewIntGrid("y", 3, 3, 0, 2);
        model.Add(All(x.Rows().Concat(x.Columns()).Concat(y.Rows()).Concat(y.Columns()).Select(line => AllDifferent(line))));
        model.Add(AllDifferent(x.Cells().Zip(y.Cells(), (a, b) => 3 * a + b)));
        Assert.Equal(9 * (3 + 3 + 9), model.Compile().Statistics.Variables);
        Assert.Equal(72, model.Solutions().Count());
    }

    [Theory]
    [InlineData(13)]
    [InlineData(18)]
    [InlineData(24)]
    [InlineData(25)]
    public void At_most_one_is_right_at_every_length(int length)
    {
        var model = new Model();
        model.Add(AtMostOne(model.NewBools(length)));
        Assert.Equal(length + 1, model.Solutions(new SolveOptions { Engine = SolveEngine.Sat }).AsEnumerable().Count());
    }
}
