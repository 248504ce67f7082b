using BeeSharp.Examples;
using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>Curriculum-based course timetabling, with the costs of the competition ITC-2007.</summary>
internal sealed record Curricula(int Days, int PerDay, Curricula.Course[] Courses, int[] Seats, int[][] Groups) : IPlanningInstance
{
    private const int MissingDay = 5, Isolation = 2;

    private IEnumerable<int> Periods => Enumerable.Range(0, Days * PerDay);

    /// <summary>Courses that may not be at the same time.</summary>
    private IEnumerable<int[]> Clashes =>
        Groups.Concat(Courses.Index().GroupBy(pair => pair.Item.Teacher, (_, own) => own.Select(pair => pair.Index).ToArray()));

    public static Curricula Read(string file)
    {
        List<Word[]> lines = Word.ReadLines(file);
        List<Word[]> Section(string name) => [.. lines.SkipWhile(line => line[0].Text != name).Skip(1).TakeWhile(line => line.Length > 1)];
        int Setting(string name) => lines.First(line => line[0].Text == name)[1].Number();
        int perDay = Setting("Periods_per_day:");
        List<Word[]> courses = Section("COURSES:");
        ILookup<string, int> closed = Section("UNAVAILABILITY_CONSTRAINTS:")
            .ToLookup(line => line[0].Text, line => line[1].Number() * perDay + line[2].Number());
        return new(Setting("Days:"), perDay,
            [.. courses.Select(line =>
                new Course(line[1].Text, line[2].Number(), line[3].Number(), line[4].Number(), [.. closed[line[0].Text]]))],
            [.. Section("ROOMS:").Select(line => line[1].Number())],
            [.. Section("CURRICULA:")
                .Select(line => Array.ConvertAll(line[2..], name => courses.FindIndex(course => course[0].Text == name.Text)))]);
    }

    public Func<Solution, long> State(Model model)
    {
        BoolVar[][][] held = [.. Courses.Select(_ => Periods.Select(_ => model.NewBools(Seats.Length)).ToArray())];
        BoolVar[][] meets = [.. Courses.Select(_ => model.NewBools(Days * PerDay))];
        foreach (var (c, course) in Courses.Index())
        {
            foreach (int period in Periods) model.Add(Count(held[c][period]) == meets[c][period].ToInt());
            foreach (int period in course.Closed) model.Add(!meets[c][period]);
            model.Add(Count(meets[c]) == course.Lectures);
            model.Penalize(course.LeastDays - Count(meets[c].Chunk(PerDay).Select(day => Any(day))), MissingDay, "days");
            model.Penalize(Count(Seats.Select((_, room) => Any(held[c].Select(rooms => rooms[room])))) - 1, 1, "rooms");
            foreach (var (room, seats) in Seats.Index().Where(pair => pair.Item < course.Students))
                model.Penalize(Count(held[c].Select(rooms => rooms[room])), course.Students - seats, "seats");
        }
        foreach (int period in Periods)
        {
            for (int room = 0; room < Seats.Length; room++) model.Add(AtMostOne(held.Select(course => course[period][room])));
            foreach (int[] clash in Clashes) model.Add(AtMostOne(clash.Select(c => meets[c][period])));
        }
        foreach (BoolExpr[] day in Groups.SelectMany(group =>
            Periods.Select(period => Any(group.Select(c => meets[c][period]))).Chunk(PerDay)))
        {
            for (int i = 0; i < PerDay; i++)
                model.Prefer(day[i].Implies(Any(day.Where((_, j) => Math.Abs(i - j) == 1))), Isolation, "isolated");
        }
        return solution => CostOf(
        [
            .. from c in Enumerable.Range(0, Courses.Length)
               from period in Periods
               from room in Enumerable.Range(0, Seats.Length)
               where solution[held[c][period][room]]
               select (c, period, room),
        ]);
    }

    private long CostOf((int Course, int Period, int Room)[] lectures)
    {
        var byCourse = lectures.ToLookup(lecture => lecture.Course);
        List<int> PeriodsOf(int[] courses) => [.. courses.SelectMany(c => byCourse[c], (_, lecture) => lecture.Period)];
        ExampleException.Check(lectures.DistinctBy(lecture => (lecture.Period, lecture.Room)).Count() == lectures.Length
            && Courses.Index().All(pair =>
                byCourse[pair.Index].Count() == pair.Item.Lectures && !PeriodsOf([pair.Index]).Intersect(pair.Item.Closed).Any())
            && Clashes.Select(PeriodsOf).All(periods => periods.Distinct().Count() == periods.Count),
            "each lecture has a room, and none clashes");
        int Isolated(List<int> periods) => periods.Count(p => !periods.Exists(q => Math.Abs(p - q) == 1 && p / PerDay == q / PerDay));
        return lectures.Sum(lecture => Math.Max(0, Courses[lecture.Course].Students - Seats[lecture.Room]))
            + byCourse.Sum(own => own.DistinctBy(lecture => lecture.Room).Count() - 1
                + MissingDay * Math.Max(0, Courses[own.Key].LeastDays - own.DistinctBy(lecture => lecture.Period / PerDay).Count()))
            + Isolation * Groups.Select(PeriodsOf).Sum(Isolated);
    }

    public sealed record Course(string Teacher, int Lectures, int LeastDays, int Students, int[] Closed);
}
