using BeeSharp.Formats.FlatZinc;
using BeeSharp.Modeling;

namespace BeeSharp.Tests;

public class FlatPredicateTests
{
    public static TheoryData<string> Keys => [.. FlatOracles.All.Keys];

    [Fact]
    public void Every_predicate_has_an_oracle() => Assert.Equal(
        FlatBuiltins.Table.Concat(FlatGlobals.Table).Concat(FlatSynonyms.Table).Append(FlatSets.Table[0])
            .Select(predicate => (predicate.Name, predicate.Parameters.Length)).Order(),
        FlatOracles.All.Keys.Select(key => key.Split(' ')).Select(words => (words[0], words[1].Length)).Distinct().Order());

    [Theory, MemberData(nameof(Keys))]
    public void The_expression_means_what_the_oracle_says(string key)
    {
        HashSet<bool> outcomes = [];
        for (int seed = 0; seed < 30; seed++)
        {
            var call = new RandomCall(key, (FlatForm)(seed % 3), seed % 2 == 0 ? seed : Satisfiable(key, seed));
            var checker = new ModelChecker(Flat.Read(call.Text).Model);
            foreach (long[] values in call.Assignments)
            {
                bool holds = call.Holds(values);
                if (holds != (checker.Broken(values).Count == 0))
                    Assert.Fail($"{string.Join(' ', values)} should be {holds} in\n{call.Text}");
                if (seed % 3 == 0 && values.Length > 0) outcomes.Add(holds);
            }
        }
        Assert.Equal(2, outcomes.Count);
    }

    [Theory, MemberData(nameof(Keys))]
    public void The_solver_finds_exactly_the_solutions_of_the_oracle(string key)
    {
        int seed = 100;
        foreach (FlatForm form in Enum.GetValues<FlatForm>())
        {
            foreach (IntegerEncoding integers in Enum.GetValues<IntegerEncoding>())
            {
                foreach (bool simplify in new[] { true, false })
                {
                    var call = new RandomCall(key, form, Satisfiable(key, seed++));
                    Model model = Flat.Read(call.Text).Model;
                    string[] found = Flat.Solutions(model, model.Variables, new() { Integers = integers, Simplify = simplify });
                    Assert.True(found.SequenceEqual(Flat.Sorted(call.Assignments.Where(call.Holds))),
                        $"{integers}, simplify {simplify}:\n{call.Text}");
                }
            }
        }
    }

    [Theory, MemberData(nameof(Keys))]
    public void Inferred_bounds_lose_no_solution(string key)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var call = new RandomCall(key, (FlatForm)(seed % 10 == 0 ? seed / 10 : 0), seed, leavesOneUnbounded: true);
            IReadOnlyList<IVariable> variables = Flat.Read(call.Text).Model.Variables;
            if (call.Domains.Select((domain, v) => domain.All(variables[v].Domain.Contains)).All(kept => kept)) continue;
            bool IsOutside(long[] values) => values.Where((value, v) => !variables[v].Domain.Contains(value)).Any();
            long[]? lost = call.Assignments.FirstOrDefault(values => IsOutside(values) && call.Holds(values));
            Assert.True(lost is null, $"{string.Join(' ', lost ?? [])} is lost from\n{call.Text}");
        }
    }

    /// <summary>A seed whose relation can hold. Few random operands make a circuit or an inverse.</summary>
    private static int Satisfiable(string key, int seed) => Enumerable.Range(1000 * seed, 1000)
        .First(each => new RandomCall(key, FlatForm.Plain, each) is { Domains.Count: > 0 } call && call.Assignments.Any(call.Holds));
}
