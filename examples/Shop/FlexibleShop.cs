using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>Jobs whose steps come in order, each on one of several machines. The last should end as soon as it can.</summary>
internal static class FlexibleShop
{
    /// <summary>A step as it is planned.</summary>
    public sealed record Slot(string Job, string Machine, long Start, long End);

    private sealed record Step(string Job, (string Machine, int Time)[] Ways);

    public static string? Plan(string file, int seconds, TextWriter output)
    {
        Step[] steps = [.. Word.ReadLines(file).Select(ReadStep)];
        long horizon = steps.Sum(step => (long)step.Ways.Max(way => way.Time));

        var model = new Model();
        TaskInterval[] tasks = [.. steps.Select(step => model.NewAlternatives(step.Job, 0, horizon, step.Ways.Select(way => way.Time)))];
        IntVar finish = model.NewInt("finish", 0, horizon);
        foreach (var job in steps.Zip(tasks).GroupBy(pair => pair.First.Job, pair => pair.Second))
            model.Add(All(job.Zip(job.Skip(1).Select(next => next.Start).Append(finish), (task, next) => task.End <= next)));
        (string Job, string Machine, TaskInterval Task)[] ways =
            [.. steps.SelectMany((step, i) => step.Ways.Zip(tasks[i].Alternatives, (way, task) => (step.Job, way.Machine, task)))];
        foreach (var machine in ways.GroupBy(way => way.Machine, way => way.Task)) model.Add(Disjunctive(machine));
        model.Minimize(finish);

        if (PlanningCommand.Solve(model, seconds, "finish", output) is not { } best) return null;
        Slot[] slots =
        [
            .. from way in ways
               where best[way.Task.IsPresent]
               select new Slot(way.Job, way.Machine, best[way.Task.Start], best[way.Task.End]),
        ];
        ExampleException.Check(IsSchedule(steps, slots), "each step has a machine to itself, after the step before");
        foreach (Slot slot in slots) output.WriteLine($"{slot.Job} on {slot.Machine} from {slot.Start} to {slot.End}");
        return GanttChart.Of([.. ways.Select(way => way.Machine).Distinct()], slots);
    }

    private static bool IsSchedule(Step[] steps, Slot[] slots)
    {
        static bool AreInOrder(IEnumerable<Slot> some) => some.Zip(some.Skip(1)).All(pair => pair.First.End <= pair.Second.Start);
        return slots.Length == steps.Length
            && steps.Zip(slots, (step, slot) => step.Ways.Contains((slot.Machine, (int)(slot.End - slot.Start)))).All(fits => fits)
            && slots.GroupBy(slot => slot.Job).All(AreInOrder)
            && slots.OrderBy(slot => slot.Start).GroupBy(slot => slot.Machine).All(AreInOrder);
    }

    private static Step ReadStep(Word[] line)
    {
        static (string, int) ReadWay(Word word) => word.Text.LastIndexOf(':') is > 0 and var colon
            ? (word.Text[..colon], word.From(colon + 1).Number(min: 1))
            : throw word.Error("expected MACHINE:TIME, such as saw:20");
        return line.Length > 1 && !line[0].Text.Contains(':')
            ? new(line[0].Text, [.. line[1..].Select(ReadWay)])
            : throw line[0].Error("expected a job, and then MACHINE:TIME for each way to do its next step");
    }
}
