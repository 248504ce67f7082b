using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>A roster that keeps the rules of rest and breaks as few preferences as it can, with what each kind of them costs.</summary>
internal static class WardRoster
{
    private const int LongestRun = 5, Sunday = 6;

    public static void Plan(Ward ward, int seconds, TextWriter output)
    {
        var model = new Model();
        BoolVar[][,] works = [.. ward.Nurses.Select(nurse => model.NewBoolGrid(nurse.Name, ward.Days, ward.Shifts.Length))];
        for (int day = 0; day < ward.Days; day++)
        {
            foreach (var (s, (name, need, _)) in ward.Shifts.Index())
                model.Add(works.Select(grid => grid[day, s]).Sum() == need, $"day {day + 1} needs {need} for {name}");
        }
        foreach (var (nurse, grid) in ward.Nurses.Zip(works)) AddNurse(model, nurse, grid, ward.Shifts);
        foreach (var (nurse, day, shift, points) in ward.Wishes)
            model.Prefer(shift is { } s ? works[nurse][day, s] : !Any(works[nurse].Row(day)), points, "wishes");

        if (PlanningCommand.Solve(model, seconds, "points", output) is not { } best) return;
        foreach (var (label, points) in best.Penalties)
            output.WriteLine($"  {label}: {points} points, {best.Broken.Count(each => each.Label == label)} broken");

        int[][] rows = [.. works.Select(grid => grid.Rows().Select(day => Array.IndexOf(best[day], true)).ToArray())];
        ExampleException.Check(FollowsRules(ward, rows), "the roster follows the rules");
        int head = ward.Nurses.Max(nurse => nurse.Name.Length), cell = 1 + Math.Max(ward.Shifts.Max(shift => shift.Name.Length), 3);
        void Print(string name, IEnumerable<string> cells) =>
            output.WriteLine(name.PadRight(head) + string.Concat(cells.Select(text => text.PadLeft(cell))));
        Print("", Enumerable.Range(1, ward.Days).Select(day => $"{day}"));
        foreach (var (nurse, row) in ward.Nurses.Zip(rows)) Print(nurse.Name, row.Select(s => s < 0 ? "-" : ward.Shifts[s].Name));
    }

    private static void AddNurse(Model model, Nurse nurse, BoolVar[,] works, Shift[] shifts)
    {
        BoolVar[][] days = works.Rows();
        BoolExpr[] on = [.. days.Select(Any)];
        static BoolExpr Rests(BoolVar[] today, BoolVar[] tomorrow) =>
            All(today.SelectMany((shift, s) => tomorrow[..s].Select(t => !shift | !t)));
        model.Add(All(days.Select(AtMostOne)), $"{nurse.Name} works one shift a day");
        model.Add(All(days.Zip(days[1..], Rests)), $"{nurse.Name} starts no earlier than the day before");
        model.Add(All(on.Skip(LongestRun).Select((_, day) => !All(on[day..(day + LongestRun + 1)]))),
            $"{nurse.Name} works at most {LongestRun} days in a row");
        foreach (var (shift, column) in shifts.Zip(works.Columns()))
            model.Add(column.Sum() <= shift.Most, $"{nurse.Name} works {shift.Name} at most {shift.Most} times");

        model.Penalize(Abs(on.Sum() - nurse.Target), weight: 10, "workloads");
        for (int day = 1; day < on.Length - 1; day++) model.Prefer(on[day].Implies(on[day - 1] | on[day + 1]), weight: 4, "lone days");
        for (int day = Sunday; day < on.Length; day += 7) model.Prefer(on[day] == on[day - 1], weight: 6, "split weekends");
    }

    private static bool FollowsRules(Ward ward, int[][] rows) =>
        ward.Shifts.Index().All(each => rows.All(row => row.Count(s => s == each.Index) <= each.Item.Most)
            && Enumerable.Range(0, ward.Days).All(day => rows.Count(row => row[day] == each.Index) == each.Item.Need))
        && rows.All(row => row.Zip(row[1..]).All(pair => pair.Second < 0 || pair.First <= pair.Second)
            && Enumerable.Range(0, row.Length).All(day => row.Skip(day).TakeWhile(s => s >= 0).Count() <= LongestRun));
}
