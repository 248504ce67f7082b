using System.Globalization;
using BeeSharp.Compiler;
using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

public class PlantedTests
{
    [Fact]
    public void All_ways_of_solving_a_planted_model_agree() => RunCampaign(20 * Comparisons.All.Count, Comparisons.For);

    [Fact]
    public void Planted_models_are_certified() => RunCampaign(12, _ => Comparisons.Certified);

    [Fact]
    public void Planted_models_have_their_solution_and_between_them_every_operation()
    {
        HashSet<object> unseen = [.. Enum.GetValues<Op>().Where(op => op != Op.IsDefined), .. Bench.LargeModel.Globals];
        foreach (int seed in Enumeration.Seeds(200))
        {
            var planted = PlantedModel.Of(seed);
            Assert.True(planted.IsSound, $"seed {seed}");
            Assert.InRange(planted.Model.AllVariables.Count, Planter.FewestVariables, Planter.MostVariables);
            unseen.ExceptWith(planted.Parts().SelectMany(part => new object[] { part.Op, part.Data?.GetType() }));
        }
        Assert.Empty(unseen);
    }

    [Fact]
    public void Every_technique_is_at_work_on_some_planted_model()
    {
        // The lookahead, symmetry and the relaxation matter on few models this small. These seeds only shorten the search for one.
        int[] promising = [2328, 944, 355, 154, 17];
        List<Technique> idle = [.. Coverage.Techniques];
        foreach (int seed in promising.Union(Enumerable.Range(0, 3000)).TakeWhile(_ => idle.Count > 0))
            idle = [.. idle.Except(Comparisons.TechniquesAtWork(new(PlantedModel.Of(seed), seed, new()), idle))];
        Assert.Empty(idle);
    }

    [Fact]
    public void A_failing_model_shrinks_to_what_makes_it_fail()
    {
        static bool Divides(PlantedModel planted) => planted.Parts().Exists(part => part is IntExpr { Op: Op.Divide, IsPartial: true });
        foreach (PlantedModel planted in Enumerable.Range(0, 100).Select(PlantedModel.Of).Where(Divides).Take(3))
        {
            PlantedModel small = Shrinker.Shrink(planted, Divides);
            Assert.True(small.IsSound && Divides(small));
            Assert.InRange(small.Model.AllVariables.Count, 0, 2);
            Assert.InRange(small.Parts().Count, 3, 12);
        }
    }

    /// <summary>scripts/fuzz sets BEESHARP_PLANTED to "FIRST COUNT LOG".</summary>
    private static void RunCampaign(int usualCount, Func<int, Comparison> comparison)
    {
        string[] order = Environment.GetEnvironmentVariable("BEESHARP_PLANTED")?.Split(' ', 3);
        int Number(int position) => int.Parse(order[position], CultureInfo.InvariantCulture);
        using TextWriter log = order is null ? TextWriter.Null : new StreamWriter(order[2]) { AutoFlush = true };
        var campaign = new Campaign(log) { For = comparison };
        campaign.Run(order is null ? Enumeration.Seeds(usualCount) : Enumerable.Range(Number(0), Number(1)));
        Assert.True(campaign.Failures.Count == 0, string.Join("\n\n", campaign.Failures.Take(3)));
    }
}
