using static BeeSharp.Constraints;

namespace BeeSharp;

public sealed partial class Model
{
    /// <summary>
    /// Declares a task that needs so much working time, and pauses over the calendar's breaks. It starts outside them, and its duration,
    /// the variable <c>name.duration</c>, includes the pauses.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The work is negative.</exception>
    public TaskInterval NewPausingInterval(string name, long earliest, long deadline, long work, WorkCalendar calendar) =>
        DeclarePausing(name, earliest, deadline, [(work, calendar)], [true], isPresent: true);

    /// <summary>As that, for a task that takes place only if the variable <c>name.present</c> holds.</summary>
    public TaskInterval NewOptionalPausingInterval(string name, long earliest, long deadline, long work, WorkCalendar calendar)
    {
        BoolVar isPresent = NewBool(Part(name, "present"));
        return DeclarePausing(name, earliest, deadline, [(work, calendar)], [isPresent], isPresent);
    }

    /// <summary>
    /// As <c>NewAlternatives</c>, where each way has its own working time and calendar, and the task pauses over its breaks.
    /// </summary>
    public TaskInterval NewPausingAlternatives(string name, long earliest, long deadline,
        params IEnumerable<(long Work, WorkCalendar Calendar)> ways)
    {
        (long, WorkCalendar)[] all = [.. ways];
        BoolVar[] chosen = NewBools(Part(name, "chosen"), all.Length);
        Add(ExactlyOne(chosen), $"{name} is done in one way");
        TaskInterval task = DeclarePausing(name, earliest, deadline, all, chosen, isPresent: true);
        TaskInterval[] alternatives = Array.ConvertAll(chosen, isChosen => new TaskInterval(task.Start, task.Duration, isChosen));
        return new(task.Start, task.Duration) { Alternatives = alternatives };
    }

    // A duration takes few values, each on some stretches of starts. Clauses say that in bounds of the start, and need no table of times.
    private TaskInterval DeclarePausing(
        string name, long earliest, long deadline, (long Work, WorkCalendar Calendar)[] ways, BoolExpr[] chosen, BoolExpr isPresent)
    {
        foreach (var (work, calendar) in ways)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(Domain.Checked(work), nameof(work));
            ArgumentNullException.ThrowIfNull(calendar);
        }
        long shortest = ways.Select(way => way.Work).DefaultIfEmpty().Min();
        IntVar start = DeclareStart(name, earliest, deadline, shortest);
        var stretches = Array.ConvertAll(ways, way => way.Calendar.Stretches(earliest, start.Domain.Max, way.Work));
        IntVar duration = NewInt(Part(name, "duration"),
            Domain.Of([shortest, .. stretches.SelectMany(own => own, (_, each) => each.Duration ?? shortest)]));
        Dictionary<long, BoolExpr> lasts = duration.Domain.Values.ToDictionary(value => value, value => duration == value);
        Add(All(stretches.Zip(chosen).SelectMany(way => way.First, (way, each) =>
                Any(!way.Second, start < each.First, start > each.Last, each.Duration is { } time ? lasts[time] : false))),
            $"{name} pauses over breaks");
        var task = new TaskInterval(start, duration, isPresent);
        Add(isPresent.Implies(task.End <= deadline), $"{name} ends by {deadline}");
        return task;
    }
}
