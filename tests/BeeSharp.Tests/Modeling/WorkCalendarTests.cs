using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class WorkCalendarTests
{
    private const int Horizon = 12;

    [Fact]
    public void A_pausing_task_has_exactly_the_starts_and_ends_that_working_unit_by_unit_gives()
    {
        foreach (int seed in Enumeration.Seeds(60))
        {
            var (model, random) = (new Model(), new Random(seed));
            var ways = new int[1 + seed % 2].Select(_ => (Work: (long)random.Next(5), Breaks: Breaks(random))).ToList();
            int earliest = random.Next(-2, 3);
            TaskInterval task = ways is [var only]
                ? model.NewPausingInterval("t", earliest, Horizon, only.Work, new(only.Breaks))
                : model.NewPausingAlternatives("t", earliest, Horizon, ways.Select(way => (way.Work, new WorkCalendar(way.Breaks))));
            var expected = from way in ways.Index()
                           from start in Enumerable.Range(earliest, Horizon - earliest + 1)
                           let end = EndOf(start, way.Item.Work, way.Item.Breaks)
                           where end <= Horizon
                           select (way.Index, (long)start, end.Value);
            var found = model.Solutions(new SolveOptions { Compile = new() { Simplify = seed % 3 > 0 } })
                .Select(each => (task.Alternatives.TakeWhile(way => !each[way.IsPresent]).Count(), each[task.Start], each[task.End]));
            Assert.Equal(expected.Order(), found.Order());
        }
    }

    [Fact]
    public void A_task_that_may_not_pause_meets_no_break_unless_it_is_absent_or_empty()
    {
        foreach (int seed in Enumeration.Seeds(30))
        {
            var (model, breaks) = (new Model(), Breaks(new(seed)));
            var task = new TaskInterval(model.NewInt(-1, Horizon), model.NewInt(seed % 2, 3), model.NewBool());
            int CountOf(Func<Solution, bool> isWanted) => model.Solutions().Count(isWanted);
            bool IsClear(Solution each) => !each[task.IsPresent]
                || !Enumerable.Range(0, (int)each[task.Duration]).Any(unit => IsClosed(each[task.Start] + unit, breaks));
            int expected = CountOf(IsClear);
            model.Add(new WorkCalendar(breaks).IsOpenDuring(task));
            Assert.Equal((expected, 0), (CountOf(IsClear), CountOf(each => !IsClear(each))));
        }
    }

    [Fact]
    public void An_optional_task_that_never_fits_stays_out()
    {
        var model = new Model();
        TaskInterval task = model.NewOptionalPausingInterval("t", 0, 20, work: 5, WorkCalendar.Repeating(5, until: 20, (1, 5)));
        model.Maximize(Count(task.IsPresent));
        Assert.False(model.Solve().Solution[task.IsPresent]);
    }

    [Fact]
    public void Bad_calendars_are_refused()
    {
        Assert.Contains("from 5 to 3", Assert.Throws<ArgumentException>(() => new WorkCalendar((5, 3))).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => WorkCalendar.Repeating(0, 10, (0, 1)));
        Assert.Throws<LimitException>(() => WorkCalendar.Repeating(2, long.MaxValue / 4, (0, 1)));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Model().NewPausingInterval("t", 0, 9, work: -1, new()));
    }

    private static (long From, long To)[] Breaks(Random random) =>
        [.. new int[random.Next(5)].Select(_ => (long)random.Next(-2, Horizon + 2)).Select(from => (from, from + random.Next(4)))];

    private static bool IsClosed(long time, (long From, long To)[] breaks) =>
        Array.Exists(breaks, each => each.From <= time && time < each.To);

    private static long? EndOf(long time, long work, (long From, long To)[] breaks)
    {
        if (work > 0 && IsClosed(time, breaks)) return null;
        for (; work > 0; time++) work -= IsClosed(time, breaks) ? 0 : 1;
        return time;
    }
}
