using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class TacticTests
{
    [Fact]
    public void A_large_magic_square_needs_no_formula_and_can_still_be_optimised()
    {
        const int Side = 7;
        var model = new Model();
        IntVar[] cells = model.NewInts("cell", Side * Side, 1, Side * Side);
        model.Add(AllDifferent(cells));
        for (int i = 0; i < Side; i++)
            model.Add(Sum(cells.Chunk(Side).ElementAt(i)) == 175 & Sum(cells.Chunk(Side).Select(row => row[i])) == 175);
        SolveResult result = model.Solve();
        Assert.Equal((SolveStatus.Satisfiable, 0), (result.Status, result.Statistics.Clauses));

        model.Minimize(model.NewInt("apart", 3, 9));
        Assert.Equal([3], model.Solve().ObjectiveValues);
    }

    [Fact]
    public void A_named_solver_has_no_help_even_where_local_search_would_be_quicker()
    {
        SolveResult result = Bench.Textbook.MagicSquare(4).Solve(new() { Backend = SatBackend.Managed });
        Assert.Equal(SolveStatus.Satisfiable, result.Status);
        Assert.Equal(["clauses"], result.Statistics.Strategies.Select(strategy => strategy.Name).Except(["symmetry"]));
    }

    // Large enough that every tactic gets turns, which the brute-force models never are.
    [Fact]
    public void Every_mix_of_tactics_reaches_the_optimum_of_dynamic_programming()
    {
        Technique[] switchedOff = [Technique.None, Technique.Cores, Technique.Neighbourhoods];
        foreach (int seed in Enumeration.Seeds(3))
        {
            var (model, random) = (new Model(), new Random(seed));
            BoolVar[] packed = model.NewBools("packed", 19);
            int[] weights = [.. packed.Select(_ => random.Next(1, 20))], values = [.. weights.Select(weight => weight + random.Next(5))];
            var best = new int[weights.Sum() / 2 + 1];
            for (int i = 0; i < packed.Length; i++)
                for (int room = best.Length - 1; room >= weights[i]; room--)
                    best[room] = Math.Max(best[room], best[room - weights[i]] + values[i]);
            model.Add(WeightedSum(weights, packed) < best.Length);
            model.Maximize(WeightedSum(values, packed));
            SolveResult result = model.Solve(new() { Compile = new() { Without = switchedOff[seed % 3] } });
            Assert.Equal((SolveStatus.Optimal, best[^1]), (result.Status, result.ObjectiveValues[0]));
        }
    }

    // A triangle needs two of its corners.
    [Fact]
    public void Cores_alone_prove_a_cover_of_triangles()
    {
        var model = new Model();
        BoolVar[] chosen = model.NewBools("chosen", 90);
        foreach (BoolVar[] corners in chosen.Chunk(3))
            model.Add((corners[0] | corners[1]) & (corners[1] | corners[2]) & (corners[0] | corners[2]));
        model.Minimize(Count(chosen));
        SolveResult result = model.Solve(new() { Engine = SolveEngine.Sat, Policy = new() { StepsWeight = 1e-6 } });
        Assert.Equal((SolveStatus.Optimal, 60), (result.Status, result.ObjectiveValues[0]));
        Assert.DoesNotContain(result.Statistics.Strategies, strategy => strategy.Name == "clause-steps");
    }

    [Fact]
    public void Too_few_workers_are_counted_by_the_relaxation_although_the_SAT_solver_leads()
    {
        const int Workers = 20, Days = 7;
        var (model, random) = (new Model(), new Random(1));
        BoolVar[][] works = [.. Enumerable.Range(0, Workers).Select(worker => model.NewBools($"works{worker}", Days))];
        foreach (BoolVar[] week in works) model.Add(Count(week) <= 4 & (!week[random.Next(3)] | !week[random.Next(3, Days)]));
        for (int day = 0; day < Days; day++) model.Add(Count(works.Select(week => week[day])) >= 12);
        SolveResult result = model.Solve();
        Assert.Equal(SolveStatus.Unsatisfiable, result.Status);
        Assert.Equal("relaxation", Assert.Single(result.Statistics.Strategies, strategy => strategy.Bounds > 0).Name);
    }

    [Fact]
    public void A_hint_counts_for_a_variable_that_no_clause_mentions()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 99);
        model.Hint(x, 40);
        Assert.Equal(40, model.Solve().Solution[x]);
    }
}
