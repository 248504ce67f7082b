using System.CommandLine;

namespace BeeSharp.Bench;

/// <summary>What it costs to refute a model case by case on one core, against refuting it whole.</summary>
internal static class CaseSuite
{
    private static readonly Argument<string[]> Models = new("models") { Arity = ArgumentArity.OneOrMore };
    private static readonly Option<int> Cases = Shared.Positive("--cases", "How many to split each into", 256);

    public static Command Command()
    {
        var command = new Command("cases", "Measure split and work against solve.") { Models, Cases, Shared.Bee, Shared.Out };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        var (bee, job, agree) = (given.GetRequiredValue(Shared.Bee), given.OutPath("job"), true);
        List<string[]> rows = [];
        foreach (string model in given.GetRequiredValue(Models))
        {
            if (Directory.Exists(job)) Directory.Delete(job, recursive: true);
            Child whole = Child.Require(bee, "solve", model);
            Child split = Child.Require(bee, "split", model, "-o", job, "--cases", $"{given.GetValue(Cases)}");
            Child work = Child.Require(bee, "work", job);
            agree &= Child.Require(bee, "collect", job).Lines[^1].Text == whole.Lines[^1].Text;
            double[] figures = [whole.Seconds, split.Seconds, work.Seconds, (split.Seconds + work.Seconds) / whole.Seconds];
            rows.Add([Path.GetFileName(model), .. figures.Select(figure => $"{figure:F2}")]);
        }
        given.Publish("cases.md", Tables.Markdown(["Model", "Whole, s", "Split, s", "Work, s", "Both against the whole"], rows));
        return agree ? 0 : 1;
    }
}
