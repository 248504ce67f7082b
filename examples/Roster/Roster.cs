using System.CommandLine;
using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>A fair week of shifts for a ward, or else the few rules and requests that clash.</summary>
internal sealed class Roster
{
    private const int Nurses = 5, NightNurses = 3, MostShifts = 5;
    private const long Off = 0, Day = 1, Night = 2;
    private static readonly string[] Days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], Shifts = ["-", "day", "night"];

    private readonly Model model = new();
    private readonly IntVar[][] shifts;

    /// <summary>States the rules whose labels <paramref name="applies"/> accepts.</summary>
    private Roster((int Nurse, int Day)[] leave, Func<string, bool> applies)
    {
        void Rule(string label, BoolExpr condition)
        {
            if (applies(label)) model.Add(condition, label);
        }

        shifts = [.. Enumerable.Range(1, Nurses).Select(nurse => model.NewInts($"nurse{nurse}", Days.Length, Off, Night))];
        foreach (var (day, name) in Days.Index())
        {
            Rule($"{name} needs two nurses by day", Count(shifts.Select(week => week[day]), Day) == 2);
            Rule($"{name} needs one nurse at night", Count(shifts.Select(week => week[day]), Night) == 1);
        }
        foreach (var (nurse, week) in shifts.Index())
        {
            Rule($"nurse {nurse + 1} works at most {MostShifts} shifts", Load(week) <= MostShifts);
            Rule($"nurse {nurse + 1} has no day shift after a night",
                All(week.Zip(week[1..], (today, tomorrow) => (today == Night).Implies(tomorrow != Day))));
            if (nurse >= NightNurses) Rule($"nurse {nurse + 1} works no nights", All(week.Select(shift => shift != Night)));
        }
        foreach (var (nurse, day) in leave) Rule($"nurse {nurse + 1} is on leave on {Days[day]}", shifts[nurse][day] == Off);
    }

    public static Command Command(TextWriter output)
    {
        var leave = new Argument<string[]>("leave") { Description = $"Days off, each as NURSE:DAY, from 1:Mon to {Nurses}:Sun" };
        var ward = new Option<string?>("--ward") { Description = "Plan this ward instead, with preferences", HelpName = "FILE" };
        Option<int> seconds = PlanningCommand.TimeLimit();
        var command = new Command("roster", "Plan a ward's shifts, or explain why it cannot be done.") { leave, ward, seconds };
        command.SetAction(given =>
        {
            string[] requests = given.GetValue(leave) ?? [];
            if (given.GetValue(ward) is not { } file) Plan([.. requests.Select(ParseLeave).Distinct()], output);
            else if (requests is []) WardRoster.Plan(Ward.Read(file), given.GetValue(seconds), output);
            else throw new ExampleException("with --ward, days off are wishes in its file");
        });
        return command;
    }

    private static void Plan((int Nurse, int Day)[] leave, TextWriter output)
    {
        var roster = new Roster(leave, _ => true);
        roster.model.Minimize(Max(roster.shifts.Select(week => Count(week, Night))));
        roster.model.Maximize(Min(roster.shifts.Select(Load)));
        if (roster.model.Solve().Solution is { } solution)
        {
            long[][] weeks = [.. roster.shifts.Select(week => solution[week])];
            ExampleException.Check(FollowsRules(weeks, leave), "the roster follows the rules");
            void Row(string head, IEnumerable<string> cells) => output.WriteLine($"{head,-7}{string.Concat(cells.Select(c => $"{c,7}"))}");
            Row("", Days);
            foreach (var (nurse, week) in weeks.Index()) Row($"nurse {nurse + 1}", week.Select(shift => Shifts[shift]));
            return;
        }

        string[] clash = [.. roster.model.Explain().Constraints.Select(constraint => constraint.Label)];
        bool CanHold(IEnumerable<string> rules) => new Roster(leave, rules.Contains).model.Solve().Solution is not null;
        ExampleException.Check(!CanHold(clash) && clash.All(rule => CanHold(clash.Except([rule]))), "the rules clash, and no fewer do");
        output.WriteLine("There is no roster, because these cannot all hold:");
        foreach (string rule in clash) output.WriteLine($"  {rule}");
    }

    private static IntExpr Load(IntVar[] week) => Count(week.Select(shift => shift != Off));

    private static bool FollowsRules(long[][] weeks, (int Nurse, int Day)[] leave) =>
        Enumerable.Range(0, Days.Length)
            .All(day => weeks.Select(week => week[day]).Where(s => s != Off).Order().ToArray() is [Day, Day, Night])
        && weeks.All(week => week.Count(shift => shift != Off) <= MostShifts && !week.Zip(week[1..]).Contains((Night, Day)))
        && weeks[NightNurses..].All(week => !week.Contains(Night))
        && leave.All(request => weeks[request.Nurse][request.Day] == Off);

    private static (int Nurse, int Day) ParseLeave(string text) =>
        text.Split(':') is [var number, var name] && int.TryParse(number, out int nurse) && nurse is >= 1 and <= Nurses
        && Array.FindIndex(Days, day => day.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? (nurse - 1, index)
            : throw new ExampleException($"expected NURSE:DAY, from 1:Mon to {Nurses}:Sun, but found '{text}'");
}
