using BeeSharp.Examples;
using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>Jobs whose operations come in order, each on one of its machines.</summary>
internal sealed record Shop(Shop.Operation[] Operations) : IPlanningInstance
{
    public static Shop Read(string file, bool isFlexible)
    {
        List<Operation> operations = [];
        foreach (var (job, line) in Word.ReadLines(file).Skip(1).Index())
        {
            var numbers = new Queue<int>(line.Skip(isFlexible ? 1 : 0).Select(word => word.Number()));
            while (numbers.Count > 0)
                operations.Add(new(job,
                    [.. new int[isFlexible ? numbers.Dequeue() : 1].Select(_ => (numbers.Dequeue(), numbers.Dequeue()))]));
        }
        return new([.. operations]);
    }

    public Func<Solution, long> State(Model model)
    {
        long horizon = Operations.Sum(each => (long)each.Ways.Max(way => way.Time));
        TaskInterval[] tasks = Array.ConvertAll(Operations, each => each.Ways is [var only]
            ? model.NewInterval($"job{each.Job}", 0, horizon, only.Time)
            : model.NewAlternatives($"job{each.Job}", 0, horizon, each.Ways.Select(way => way.Time)));
        TaskInterval[][] jobs = [.. Operations.Zip(tasks).GroupBy(pair => pair.First.Job, (_, all) => all.Select(x => x.Second).ToArray())];
        foreach (var (earlier, later) in jobs.SelectMany(job => job.Zip(job.Skip(1)))) model.Add(earlier.End <= later.Start);
        var ways = Operations.SelectMany((each, i) => each.Ways.Zip(each.Ways.Length == 1 ? [tasks[i]] : tasks[i].Alternatives,
            (way, task) => (Operation: i, each.Job, way.Machine, way.Time, Task: task))).ToList();
        foreach (var machine in ways.GroupBy(way => way.Machine, way => way.Task)) model.Add(Disjunctive(machine));
        model.Minimize(Max(jobs.Select(job => job[^1].End)));

        return solution =>
        {
            var slots = ways.FindAll(way => solution[way.Task.IsPresent])
                .ConvertAll(way =>
                    (way.Operation, way.Job, way.Machine, Span: (solution[way.Task.Start], solution[way.Task.Start] + way.Time)));
            ExampleException.Check(slots.Select(slot => slot.Operation).SequenceEqual(Enumerable.Range(0, tasks.Length))
                && slots.GroupBy(slot => slot.Job, slot => slot.Span).All(AreInOrder)
                && slots.GroupBy(slot => slot.Machine, slot => slot.Span).All(spans => AreInOrder(spans.Order())),
                "each operation has a machine to itself, after the one before");
            return slots.Max(slot => slot.Span.Item2);
        };
    }

    private static bool AreInOrder(IEnumerable<(long Start, long End)> spans) =>
        spans.First().Start >= 0 && spans.Zip(spans.Skip(1)).All(pair => pair.First.End <= pair.Second.Start);

    public sealed record Operation(int Job, (int Machine, int Time)[] Ways);
}
