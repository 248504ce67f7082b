using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class CompleteEquiPropagationTests
{
    private const string Rule = "complete-equality";

    [Theory]
    [InlineData("and")]
    [InlineData("or")]
    [InlineData("xor")]
    [InlineData("at most one")]
    [InlineData("exactly one")]
    [InlineData("compare")]
    [InlineData("in")]
    [InlineData("constant element")]
    [InlineData("all different")]
    [InlineData("permutation")]
    [InlineData("circuit")]
    public void It_finds_nothing_that_the_rules_have_missed(string kind)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new RandomModel(seed);
            random.Model.Group(random.Model.Add(RandomModel.Kinds[kind](random)));
            Enumeration.Explained(random.Model, $"seed {seed}", () => Assert.DoesNotContain(Rule, random.Model.Compile().Statistics.Rules));
        }
    }

    [Fact]
    public void It_finds_the_equality_that_a_hole_in_a_sum_implies()
    {
        Model model = BeeFormat.Parse("new_int(x,0,5) new_int(y,0,1) new_int(z,[0,1,5,6]) int_plus(x,y,z)");
        model.Group(model.Constraints);
        Assert.Contains("z = [z1,x2,x2,x2,x2,z6]", model.Compile(cancellation: TestContext.Current.CancellationToken).ShowBits());
    }

    [Fact]
    public void A_named_group_shows_what_the_rules_do_not()
    {
        var model = new Model();
        BoolVar[] b = model.NewBools("b", 4);
        Constraint[] members = [model.Add(Xor(b[0], b[1], b[2])), model.Add(b[0] | b[3] | b[1]), model.Add(!b[3] | b[0]),
            model.Add(!b[0] | !b[1]), model.Add(b[3] | !b[1] | b[2])];
        Assert.Equal("b[2] = b[2]", model.Compile(cancellation: TestContext.Current.CancellationToken).ShowBits().ElementAt(2));
        model.Group(members);
        Assert.Equal(["b[0] = 1", "b[1] = 0", "b[2] = 0", "b[3] = b[3]"],
            model.Compile(cancellation: TestContext.Current.CancellationToken).ShowBits());
    }

    [Fact]
    public void After_a_named_group_equal_booleans_are_one_literal()
    {
        foreach (int seed in Enumeration.Seeds(150))
        {
            var random = new RandomModel(seed);
            Model model = random.Model;
            model.Group([.. Enumerable.Range(0, 3).Select(_ => model.Add(random.Bool() == random.AnyConstraint()))]);
            List<long[]> solutions = Enumeration.ByBruteForce(model);
            CompiledModel compiled = model.Compile(cancellation: TestContext.Current.CancellationToken);
            Assert.Equal(solutions.Count == 0, compiled.IsRefuted);
            if (compiled.IsRefuted) continue;

            string Column(IVariable variable) =>
                string.Concat(solutions.Select(values => values[variable.Declaration.Index] ^ solutions[0][variable.Declaration.Index]));
            foreach (IGrouping<string, BoolVar> equal in model.Variables.OfType<BoolVar>().GroupBy(Column))
                Assert.Single(equal.Select(b => compiled.BitsOf(b).Terms.Sum(term => Math.Abs(term.Literal))).Distinct());
        }
    }
}
