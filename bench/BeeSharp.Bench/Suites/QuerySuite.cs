using System.CommandLine;
using System.Diagnostics;
using Google.OrTools.Sat;

namespace BeeSharp.Bench;

/// <summary>Many calls to one <see cref="Solver"/>, as a configurator makes them.</summary>
internal static class QuerySuite
{
    private const int Batches = 5;

    private static readonly Argument<string> File = new("model") { Description = "A .bee file, whose integers are the choices" };
    private static readonly Option<int> Users = Shared.Positive("--users", "How many users choose, one after another", 3);
    private static readonly Option<int> Calls = Shared.Positive("--calls", "How many optimising calls make one of five batches", 1000);

    public static Command Command()
    {
        var command = new Command("queries", "Measure repeated calls to one solver.") { File, Users, Calls, Shared.Out };
        command.SetAction(given =>
        {
            Model model = BeeFormat.Load(given.GetRequiredValue(File));
            given.Publish("queries.md",
                Tables.Markdown(["Call", "Count", "Mean, ms", "Median, ms", "Slowest, ms"], Configure(model, given.GetValue(Users)))
                + Tables.Markdown(["Optimising calls", "Mean, ms", "Process, MB"], Optimize(given.GetValue(Calls))));
        });
        return command;
    }

    /// <summary>Each user asks about every option of the next choice, and takes one that is left.</summary>
    private static List<string[]> Configure(Model model, int users)
    {
        IntVar[] choices = [.. model.Variables.OfType<IntVar>()];
        using Solver solver = new(model), lister = new(model);
        using var peer = new CpSolver { StringParameters = "num_workers:1" };
        List<double> ours = [], theirs = [], lists = [];
        for (int user = 0; user < users; user++)
        {
            var (translation, random) = (new CpSatTranslation(model), new Random(user));
            List<BoolExpr> chosen = [];
            foreach (IntVar choice in choices)
            {
                bool IsLeft(long value)
                {
                    bool isLeft = Timed(ours, () => solver.Solve([.. chosen, choice == value])).Solution is not null;
                    Fix(translation, choice, value);
                    return isLeft == (Timed(theirs, () => peer.Solve(translation.Target)) == CpSolverStatus.Optimal)
                        ? isLeft
                        : throw new Examples.ExampleException($"the solvers disagree on {choice} = {value}");
                }
                long[] left = [.. choice.Domain.Values.Where(IsLeft)];
                if (left.Length == 0) throw new Examples.ExampleException("the model has no solution");
                if (!Timed(lists, () => lister.PossibleValues(choices, chosen))[choice].Values.SequenceEqual(left))
                    throw new Examples.ExampleException($"the possible values of {choice} differ from those of the queries");
                long taken = left[random.Next(left.Length)];
                chosen.Add(choice == taken);
                Fix(translation, choice, taken);
            }
        }
        return [Row("One query", ours), Row("One query, CP-SAT", theirs), Row($"The possible values of {choices.Length} choices", lists)];
    }

    /// <summary>An assignment problem, under a new objective and a new assumption each time.</summary>
    private static IEnumerable<string[]> Optimize(int calls)
    {
        var (model, random) = (new Model(), new Random(1));
        IntVar[] place = model.NewInts("place", 8, 0, 7);
        model.Add(Constraints.AllDifferent(place));
        using var solver = new Solver(model);
        for (int batch = 0; batch < Batches; batch++)
        {
            List<double> times = [];
            for (int call = 0; call < calls; call++)
            {
                IntExpr cost = Constraints.WeightedSum(place[..4].Select(_ => random.Next(1, 10)), place[..4]);
                Timed(times, () => solver.Minimize(cost, [place[random.Next(8)] != random.Next(8)]));
            }
            GC.Collect();
            yield return [$"{batch * calls + 1} to {(batch + 1) * calls}", $"{times.Average():F2}", $"{Environment.WorkingSet / 1e6:F0}"];
        }
    }

    private static void Fix(CpSatTranslation translation, IntVar choice, long value)
    {
        var domain = translation[choice].Proto.Domain;
        domain.Clear();
        domain.Add(value);
        domain.Add(value);
    }

    private static T Timed<T>(List<double> milliseconds, Func<T> call)
    {
        long start = Stopwatch.GetTimestamp();
        T result = call();
        milliseconds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        return result;
    }

    private static string[] Row(string call, List<double> times) =>
        [call, $"{times.Count}", $"{times.Average():F2}", $"{times.Order().ElementAt(times.Count / 2):F2}", $"{times.Max():F0}"];
}
