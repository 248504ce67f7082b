namespace BeeSharp.Tests;

public class PreferenceTests
{
    private sealed record Wish(Func<Solution, long> Amount, long Weight, string Label, int Priority, Preference Added);

    [Fact]
    public void An_amount_without_a_value_is_free()
    {
        var model = new Model();
        IntVar index = model.NewInt("index", 0, 2);
        model.Penalize(Constraints.Element([4, 2], index), label: "price");
        Solution best = model.Solve(null, Flat.Cancellation).Solution;
        Assert.Equal((2, 0), (best[index], best.Penalties["price"]));
    }

    [Fact]
    public void Each_priority_costs_least_in_turn_and_the_breakdown_says_where()
    {
        foreach (int seed in Enumeration.Seeds(120))
        {
            var random = new RandomModel(seed);
            Model model = random.Model;
            random.AddInSomeContext(random.AnyConstraint());
            IntExpr last = random.Int();
            model.Maximize(last);
            Wish[] wishes = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => AddWish(random))];

            long Cost(Solution solution, IEnumerable<Wish> some) => some.Sum(wish => wish.Weight * wish.Amount(solution));
            long[] Ranking(Solution solution) =>
            [
                .. wishes.GroupBy(wish => wish.Priority).OrderByDescending(level => level.Key).Select(level => Cost(solution, level)),
                -solution[last],
            ];
            long[][] rankings = [.. Enumeration.ByBruteForce(model).Select(values => Ranking(new(model, values)))];
            SolveResult result = model.Solve(new() { Confirm = seed % 4 == 0 }, Flat.Cancellation);
            Assert.Equal(rankings.Length == 0 ? SolveStatus.Unsatisfiable : SolveStatus.Optimal, result.Status);
            if (result.Solution is not { } best) continue;

            long[] least = rankings.Aggregate((a, b) => a.SequenceCompareTo(b) <= 0 ? a : b);
            Assert.Equal(least, Ranking(best));
            Assert.Equal([.. least[..^1], -least[^1]], result.ObjectiveValues);
            Assert.Equal(wishes.Where(wish => wish.Amount(best) > 0).Select(wish => wish.Added), best.Broken);
            Assert.Equal(wishes.GroupBy(wish => wish.Label).ToDictionary(some => some.Key, some => Cost(best, some)), best.Penalties);

            Model copy = BeeFormat.Parse(model.ToBee());
            Solution written = copy.Solve(null, Flat.Cancellation).Solution;
            Assert.Equal(least, Ranking(new(model, [.. copy.Variables.Select(written.ValueOf)])));
        }
    }

    [Fact]
    public void A_solution_knows_only_the_preferences_of_its_time()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 3);
        model.Prefer(x > 5, weight: 4);
        using var solver = new Solver(model);
        Solution first = solver.Solve(Flat.Cancellation).Solution;
        model.Penalize(model.NewInt("y", 0, 9) - x + 5, weight: 2, "late");
        Assert.Equal(new Dictionary<string, long> { ["x > 5"] = 4 }, first.Penalties);
        Assert.Equal(new Dictionary<string, long> { ["x > 5"] = 4, ["late"] = 4 }, solver.Solve(Flat.Cancellation).Solution.Penalties);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.Prefer(x > 1, weight: -1));
    }

    private static Wish AddWish(RandomModel random)
    {
        var (weight, label, priority) = (random.Next(0, 5), $"label {random.Next(0, 2)}", random.Next(-1, 1));
        if (random.Next(0, 2) == 0 && random.Int() is var amount)
            return new(s => Math.Max(s[amount], 0), weight, label, priority, random.Model.Penalize(amount, weight, label, priority));
        BoolExpr condition = random.AnyConstraint();
        return new(s => s[condition] ? 0 : 1, weight, label, priority, random.Model.Prefer(condition, weight, label, priority));
    }
}
