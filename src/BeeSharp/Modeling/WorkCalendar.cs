using static BeeSharp.Constraints;

namespace BeeSharp;

/// <summary>The times at which a machine or a crew does not work.</summary>
/// <example>
/// <code>
/// var shifts = WorkCalendar.Repeating(period: 24, until: 240, (0, 8), (17, 24));
/// TaskInterval weld = model.NewPausingInterval("weld", 0, 240, work: 12, shifts); // pauses overnight
/// model.Add(shifts.IsOpenDuring(cast)); // may not pause
/// </code>
/// </example>
public sealed class WorkCalendar
{
    private const int MostBreaks = 100_000;

    private readonly Domain closed;

    /// <summary>Each break lasts from its first time up to, but not at, its second. Breaks may overlap and come in any order.</summary>
    /// <exception cref="ArgumentException">One ends before it begins.</exception>
    public WorkCalendar(params IEnumerable<(long From, long To)> breaks) => closed = Domain.OfRanges(
        breaks.Select(each => each.From <= each.To ? (each.From, each.To - 1)
            : throw new ArgumentException($"the break from {each.From} to {each.To} ends before it begins", nameof(breaks))));

    /// <summary>The breaks of one period, again in each period that begins from time 0 up to a last time.</summary>
    /// <exception cref="LimitException">There would be more than 100,000 breaks.</exception>
    public static WorkCalendar Repeating(long period, long until, params IEnumerable<(long From, long To)> breaks)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(period, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(Domain.Checked(until), nameof(until));
        (long From, long To)[] first = [.. breaks.Select(each => (Domain.Checked(each.From), Domain.Checked(each.To)))];
        if (until / period + 1 > MostBreaks / Math.Max(first.Length, 1))
            throw new LimitException($"a calendar may have {MostBreaks} breaks");
        return new(Enumerable.Range(0, (int)(until / period) + 1)
            .SelectMany(_ => first, (number, each) => (each.From + number * period, each.To + number * period)));
    }

    /// <summary>The task does not run during any break, if it is present.</summary>
    public BoolExpr IsOpenDuring(TaskInterval task)
    {
        ArgumentNullException.ThrowIfNull(task);
        if (task.Alternatives.Count > 0) return All(task.Alternatives.Select(IsOpenDuring));
        BoolExpr isIdle = task.Duration.Bounds.Min > 0 ? !task.IsPresent : !task.IsPresent | task.Duration <= 0;
        return All(Within(task.Start.Bounds.Min, task.End.Bounds.Max)
            .Select(each => Any(isIdle, task.End <= each.Min, task.Start > each.Max)));
    }

    /// <summary>
    /// The starts from the earliest to the latest, in stretches over which so much work takes equally long. The time is null where it would
    /// start in a break.
    /// </summary>
    internal List<(long First, long Last, long? Duration)> Stretches(long earliest, long latest, long work)
    {
        if (work == 0) return [(earliest, latest, 0)];
        (long Min, long Max)[] breaks = Within(earliest, Domain.Limit);
        List<(long, long, long?)> stretches = [];

        // The work spans the breaks from the next one after its start up to, but not including, the one beyond.
        int next = 0, beyond = 0;
        for (long start = earliest, paused = 0, last; start <= latest; start = last + 1)
        {
            if (next < breaks.Length && breaks[next].Min <= start)
            {
                stretches.Add((start, last = Math.Min(latest, breaks[next].Max), null));
                if (next++ < beyond) paused -= Length(breaks[next - 1]);
                beyond = Math.Max(beyond, next);
                continue;
            }
            while (beyond < breaks.Length && breaks[beyond].Min < Domain.Checked(start + work) + paused) paused += Length(breaks[beyond++]);
            last = Math.Min(latest, next < breaks.Length ? breaks[next].Min - 1 : latest);
            if (beyond < breaks.Length) last = Math.Min(last, breaks[beyond].Min - work - paused);
            stretches.Add((start, last, work + paused));
        }
        return stretches;
    }

    private static long Length((long Min, long Max) range) => range.Max - range.Min + 1;

    private (long Min, long Max)[] Within(long first, long last) =>
        Array.FindAll(closed.Ranges.ToArray(), range => range.Max >= first && range.Min <= last);
}
