using System.Text;
using BeeSharp.Formats.Stored;
using BeeSharp.Modeling;
using BeeSharp.Tests.Planted;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class StoredModelTests
{
    [Fact]
    public void Every_operation_and_global_constraint_has_a_name()
    {
        Assert.Equal([Op.Constant, Op.Variable, Op.Global], Enum.GetValues<Op>().Except(StoredNames.Operations.Keys));
        Assert.Empty(typeof(Model).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(GlobalNode)))
            .Except(StoredNames.Globals.Select(global => global.Type)));
    }

    [Fact]
    public void A_loaded_model_is_saved_and_compiled_as_the_first_was()
    {
        foreach (Model model in Enumeration.Seeds(300).Select(seed => AnnealerTests.Tiny(seed, out _)))
        {
            Model loaded = Load(Saved(model));
            Assert.Equal(Saved(model), Saved(loaded));
            Assert.Equal(Enumeration.ByBruteForce(model), Enumeration.ByBruteForce(loaded));
        }
        Assert.All(Enumeration.Seeds(20).Select(PlantedModel.Of), planted =>
            Assert.Null(new ModelChecker(Load(Saved(planted.Model))).Fault(planted.Values)));
    }

    [Fact]
    public void A_loaded_model_gives_the_same_solutions_in_the_same_order()
    {
        static Model Fleet(int seed)
        {
            var fleet = new RandomFleet(seed, stops: 4, count: 2);
            fleet.Model.Minimize(fleet.Cost);
            return fleet.Model;
        }
        static List<string> Course(Model model)
        {
            List<string> met = [];
            model.Solve(new() { OnSolution = solution => met.Add(string.Join(' ', solution.Values)) });
            return met;
        }
        Model[] models = [Sample(), .. Enumeration.Seeds(8).SelectMany(seed => new[] { Fleet(seed), new RandomProject(seed, true).Model })];
        Assert.All(models, model => Assert.Equal(Course(model), Course(Load(Saved(model)))));
    }

    [Fact]
    public void A_file_of_version_1_opens_with_its_names_labels_hints_and_priorities()
    {
        Model model = StoredModel.Load(BeeTesting.PathOf("tests/BeeSharp.Tests/Formats/version-1.model"));
        Assert.Equal(Sample().ToString(), model.ToString());
        Assert.Equal(Sample().Hints.Select(hint => hint.Value), model.Hints.Select(hint => hint.Value));
        Assert.Equal(Sample().Solve().ObjectiveValues, model.Solve().ObjectiveValues);
    }

    [Fact]
    public void Any_damage_is_a_located_error()
    {
        var (text, random) = (Saved(Sample()), new Random(1));
        Assert.Equal(text, Saved(Load(text.ReplaceLineEndings("\r\n"))));
        Assert.Contains("has version 2", Assert.Throws<InputException>(() => Load(text.Replace("model 1", "model 2"))).Message);
        foreach (int _ in Enumeration.Seeds(400))
        {
            int at = random.Next(text.Length - 1);
            string damaged = text[..at] + (random.Next(4) == 0 ? "" : "019- |x\n"[random.Next(8)] + text[(at + 1)..]);
            if (damaged != text) Assert.StartsWith("stored:", Assert.Throws<InputException>(() => Load(damaged)).Message);
        }
    }

    private static Model Sample()
    {
        var model = new Model();
        TaskInterval[] tasks = [model.NewAlternatives("saw \"é\"\n", 0, 20, 3, 5), model.NewInterval("glue", 0, 20, 4)];
        model.Group(model.Add(Constraints.Disjunctive(tasks[0].Alternatives[0], tasks[1]), "one | bench"));
        Routes vans = model.NewRoutes("vans", places: 4, vehicles: 2);
        IntVar[] word = model.NewInts("word", 2, Domain.Of(0, 1, 3));
        model.Add(Constraints.Regular(word, new(0, [1], [(0, 1, 1), (1, 3, 1)])) | Constraints.Table(word, [[0L, 0L]]));
        model.Prefer(tasks[1].Start >= 2, weight: 3, "late", priority: 1);
        model.Hint(tasks[0].Alternatives[1], 7);
        model.Minimize(Constraints.Max(tasks.Select(task => task.End)) + vans.NewCost((a, b) => a * 3 + b * b + a * b));
        model.Maximize(word[1]);
        return model;
    }

    private static string Saved(Model model)
    {
        using var stream = new MemoryStream();
        StoredModel.Save(model, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static Model Load(string text) => StoredModel.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)), "stored");
}
