using BeeSharp.Examples;
using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>Curtois and Qu's shift scheduling: hard rules for each person, and costs for wishes and for the cover of each shift.</summary>
internal sealed record ShiftPlan(int Days, ShiftPlan.Shift[] Shifts, ShiftPlan.Person[] Staff, ShiftPlan.Wish[] Wishes,
    ShiftPlan.Cover[] Covers)
    : IPlanningInstance
{
    private const int Off = -1;

    private IEnumerable<int> Saturdays => Enumerable.Range(0, Days / 7).Select(week => 7 * week + 5);

    public static ShiftPlan Read(string file)
    {
        List<Word[]> lines = Word.ReadLines(file, @"[^,\s]+");
        List<Word[]> Section(string name) =>
        [
            .. lines.SkipWhile(line => line[0].Text != $"SECTION_{name}").Skip(1)
                .TakeWhile(line => !line[0].Text.StartsWith("SECTION_", StringComparison.Ordinal)),
        ];
        Dictionary<string, int> Names(string section) =>
            Section(section).Index().ToDictionary(pair => pair.Item[0].Text, pair => pair.Index);
        Dictionary<string, int> shift = Names("SHIFTS"), person = Names("STAFF");
        ILookup<string, int> daysOff = Section("DAYS_OFF").SelectMany(line => line[1..], (line, day) => (line[0].Text, Day: day.Number()))
            .ToLookup(pair => pair.Text, pair => pair.Day);
        IEnumerable<Wish> WishesIn(string section, bool isFor) =>
            Section(section).Select(line => new Wish(person[line[0].Text], line[1].Number(), shift[line[2].Text], isFor, line[3].Number()));
        return new(Section("HORIZON")[0][0].Number(),
            [.. Section("SHIFTS").Select(line =>
                new Shift(line[1].Number(), [.. line[2..].SelectMany(word => word.Text.Split('|')).Select(name => shift[name])]))],
            [
                .. Section("STAFF").Select(line => new Person(
                    [.. line[1].Text.Split('|').Select(text => text.Split('=')).Select(pair => (shift[pair[0]], int.Parse(pair[1])))],
                    line[2].Number(), line[3].Number(), line[4].Number(), line[5].Number(), line[6].Number(), line[7].Number(),
                        [.. daysOff[line[0].Text]])),
            ],
            [.. WishesIn("SHIFT_ON_REQUESTS", isFor: true), .. WishesIn("SHIFT_OFF_REQUESTS", isFor: false)],
            [.. Section("COVER")
                .Select(line => new Cover(line[0].Number(), shift[line[1].Text], line[2].Number(), line[3].Number(), line[4].Number()))]);
    }

    public Func<Solution, long> State(Model model)
    {
        BoolVar[][][] works = Array.ConvertAll(Staff, person => StateRules(model, person));
        foreach (Wish wish in Wishes)
        {
            BoolVar isOn = works[wish.Person][wish.Day][wish.Shift];
            model.Prefer(wish.IsFor ? isOn : !isOn, wish.Weight, "wishes");
        }
        foreach (Cover cover in Covers)
        {
            IntExpr present = Count(works.Select(days => days[cover.Day][cover.Shift]));
            model.Penalize(cover.Need - present, cover.Under, "too few");
            model.Penalize(present - cover.Need, cover.Over, "too many");
        }
        return solution => CostOf([.. works.Select(days => Array.ConvertAll(days, day =>
            Enumerable.Range(0, day.Length).SingleOrDefault(shift => solution[day[shift]], Off)))]);
    }

    private BoolVar[][] StateRules(Model model, Person person)
    {
        BoolVar[][] days = [.. Enumerable.Range(0, Days).Select(_ => model.NewBools(Shifts.Length))];
        BoolExpr[] isOn = Array.ConvertAll(days, day => Any(day));
        foreach (BoolVar[] day in days) model.Add(AtMostOne(day));
        foreach (int day in person.DaysOff) model.Add(!isOn[day]);
        foreach (var (today, tomorrow) in days.Zip(days.Skip(1)))
        {
            foreach (var (i, shift) in Shifts.Index().Where(pair => pair.Item.NotBefore.Length > 0))
                model.Add(today[i].Implies(!Any(shift.NotBefore.Select(next => tomorrow[next]))));
        }
        foreach (var (shift, most) in person.MostShifts) model.Add(Count(days.Select(day => day[shift])) <= most);
        IntExpr minutes = WeightedSum(days.SelectMany(_ => Shifts, (_, shift) => (long)shift.Minutes), days.SelectMany(day => day));
        model.Add(minutes >= person.LeastMinutes & minutes <= person.MostMinutes);
        for (int day = 0; day + person.LongestRun < Days; day++)
            model.Add(Count(isOn[day..(day + person.LongestRun + 1)]) <= person.LongestRun);
        ForbidShortRuns(model, isOn, person.ShortestRun);
        ForbidShortRuns(model, Array.ConvertAll(isOn, on => !on), person.ShortestRest);
        model.Add(Count(Saturdays.Select(day => isOn[day] | isOn[day + 1])) <= person.MostWeekends);
        return days;
    }

    private void ForbidShortRuns(Model model, BoolExpr[] days, int shortest)
    {
        for (int length = 1; length < shortest; length++)
            for (int first = 1; first + length < Days; first++)
                model.Add(Any([days[first - 1], .. days[first..(first + length)].Select(day => !day), days[first + length]]));
    }

    private long CostOf(int[][] roster)
    {
        ExampleException.Check(Staff.Zip(roster, Allows).All(isAllowed => isAllowed), "each person's rules are kept");
        long CostOfCover(Cover cover) => roster.Count(days => days[cover.Day] == cover.Shift) - cover.Need is var excess && excess > 0
            ? excess * cover.Over : -excess * cover.Under;
        return Covers.Sum(CostOfCover) + Wishes.Where(wish => roster[wish.Person][wish.Day] == wish.Shift != wish.IsFor)
            .Sum(wish => wish.Weight);
    }

    private bool Allows(Person person, int[] days)
    {
        int[] changes =
            [.. Enumerable.Range(0, Days + 1).Where(day => day == 0 || day == Days || days[day] == Off != (days[day - 1] == Off))];
        bool AllowsRun(int first, int end) => (days[first] == Off || end - first <= person.LongestRun)
            && (first == 0 || end == Days || end - first >= (days[first] == Off ? person.ShortestRest : person.ShortestRun));
        int minutes = days.Where(shift => shift != Off).Sum(shift => Shifts[shift].Minutes);
        return changes.Zip(changes.Skip(1), AllowsRun).All(isAllowed => isAllowed)
            && minutes >= person.LeastMinutes && minutes <= person.MostMinutes
            && person.DaysOff.All(day => days[day] == Off)
            && person.MostShifts.All(limit => days.Count(shift => shift == limit.Shift) <= limit.Most)
            && days.Zip(days.Skip(1)).All(pair => pair.First == Off || !Shifts[pair.First].NotBefore.Contains(pair.Second))
            && Saturdays.Count(day => days[day] != Off || days[day + 1] != Off) <= person.MostWeekends;
    }

    public sealed record Shift(int Minutes, int[] NotBefore);

    public sealed record Person(
        (int Shift, int Most)[] MostShifts, int MostMinutes, int LeastMinutes, int LongestRun, int ShortestRun, int ShortestRest,
        int MostWeekends, int[] DaysOff);

    public sealed record Wish(int Person, int Day, int Shift, bool IsFor, int Weight);

    public sealed record Cover(int Day, int Shift, int Need, int Under, int Over);
}
