using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class ApplicationHelperTests
{
    private const string VersionOne = """
        {"format": "BeeSharp solution", "version": 1, "values": [
        ["x", -7],
        ["x", 40],
        ["\u0022on\u0022", true]
        ]}

        """;

    [Fact]
    public void A_stored_solution_is_where_another_model_starts()
    {
        var model = new Model();
        IntVar first = model.NewInt("x", -50, 50), second = model.NewInt("x", -50, 50);
        model.Add(model.NewBool("\"on\"").Implies(first < second));
        Solution found = model.Solve(new() { Start = SolutionFormat.Parse(VersionOne) }, Flat.Cancellation).Solution;
        Assert.Equal([-7, 40], found[[first, second]]);
        Assert.Equal(VersionOne.ReplaceLineEndings("\n"), SolutionFormat.ToJson(found));
    }

    [Theory]
    [InlineData("]}", "]", "plan.json:6:1: error: this is not valid JSON")]
    [InlineData("BeeSharp", "Other", "this is no stored solution")]
    [InlineData(": 1,", ": 2,", "has version 2")]
    [InlineData("\"version\"", "\"format\"", "this is not valid JSON")]
    [InlineData("40", "4.5", "entry 2 is not")]
    [InlineData("40", "9223372036854775807", "entry 2 is not")]
    [InlineData("\"x\", -7", "null, -7", "entry 1 is not")]
    public void A_spoilt_solution_is_refused(string part, string spoilt, string message) => Assert.Contains(message,
        Assert.Throws<InputException>(() => SolutionFormat.Parse(VersionOne.Replace(part, spoilt), "plan.json")).Message);

    [Fact]
    public void A_hint_for_an_expression_reaches_the_variables_whose_values_follow()
    {
        var model = new Model();
        var (x, y, flags) = (model.NewInt("x", 0, 9), model.NewInt("y", 0, 9), model.NewBools("flag", 2));
        model.Hint(1 - 2 * x, -5);
        model.Hint(2 * y, 3);
        model.Hint(x + y, 3);
        model.Hint(flags[0] | !flags[1] | y != 4, false);
        model.Hint(flags[0] & flags[1], false);
        model.Hint(model.NewAlternatives("task", 0, 20, 3, 5).Alternatives[1], start: 6);
        Assert.Equal(["flag[0] 0", "flag[1] 1", "task.chosen[1] 1", "task.start 6", "x 3", "y 4"],
            model.Hints.Select(hint => $"{hint.Variable.Name} {hint.Value}").Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Each_diverse_solution_is_the_best_that_keeps_its_distance()
    {
        foreach (int seed in Enumeration.Seeds(20))
        {
            var (model, random, distance) = (new Model(), new Random(seed), 1 + seed % 3);
            IntVar[] items = model.NewInts("item", 3, 0, 2);
            BoolVar flag = model.NewBool("flag");
            IntExpr cost = Sum(items.Select(item => random.Next(-4, 5) * item)) + flag * 2;
            model.Add(items[0] != items[1] | flag);
            model.Minimize(cost);
            List<long[]> left = Enumeration.ByBruteForce(model);
            foreach (Solution next in model.DiverseSolutions([.. items, flag], distance, null, Flat.Cancellation))
            {
                Assert.Contains(next.Values, left);
                Assert.Equal(left.Min(Enumeration.ValueOf(cost)), next[cost]);
                left.RemoveAll(other => other.Zip(next.Values).Count(pair => pair.First != pair.Second) < distance);
            }
            Assert.Empty(left);
        }
    }

    [Fact]
    public void The_named_comparisons_are_the_operators()
    {
        var model = new Model();
        var (x, y, a, b) = (model.NewInt("x", 0, 1), model.NewInt("y", 0, 1), model.NewBool("a"), model.NewBool("b"));
        BoolExpr[] named =
        [
            x.IsEqualTo(y), x.IsNotEqualTo(y), x.IsAtMost(y), x.IsAtLeast(y), x.IsLessThan(y), x.IsGreaterThan(y),
            a.And(b), a.Or(b), a.Not(), a.IsEqualTo(b), a.IsNotEqualTo(b),
        ];
        BoolExpr[] symbols = [x == y, x != y, x <= y, x >= y, x < y, x > y, a & b, a | b, !a, a == b, a != b];
        Assert.All(model.Solutions(null, Flat.Cancellation), solution => Assert.Equal(solution[symbols], solution[named]));
    }
}
