namespace BeeSharp.Examples;

/// <param name="Name">What it is called.</param>
/// <param name="Need">How many nurses work it each day.</param>
/// <param name="Most">How often one nurse may work it.</param>
internal sealed record Shift(string Name, int Need, int Most);

/// <param name="Name">What they are called.</param>
/// <param name="Target">How many shifts they should work.</param>
internal sealed record Nurse(string Name, int Target);

/// <summary>A nurse would like a shift on a day, or the day off if the shift is null. All count from 0.</summary>
internal sealed record Wish(int Nurse, int Day, int? Shift, int Points);

/// <summary>What a roster is made from. The shifts are in the order of the day, and the first day is a Monday.</summary>
internal sealed record Ward(int Days, Shift[] Shifts, Nurse[] Nurses, Wish[] Wishes)
{
    public static Ward Read(string file)
    {
        var sheet = new Sheet(file, "days COUNT", "shift NAME NEED [MOST]", "nurse NAME SHIFTS", "wish NURSE DAY SHIFT POINTS");
        int days = sheet.One("days")[0].Number(1, 366);
        Word[][] shifts = sheet.Named("shift"), nurses = sheet.Named("nurse");
        static int Find(Word name, Word[][] lines, string kind) =>
            Array.FindIndex(lines, line => line[0].Text == name.Text) is >= 0 and var index
                ? index
                : throw name.Error($"there is no {kind} '{name.Text}'");
        Wish ReadWish(Word[] line) => new(Find(line[0], nurses, "nurse"), line[1].Number(1, days) - 1,
            line[2].Text == "off" ? null : Find(line[2], shifts, "shift"), line[3].Number());
        return new(days,
            [.. shifts.Select(line => new Shift(line[0].Text, line[1].Number(), line.Length > 2 ? line[2].Number() : days))],
            [.. nurses.Select(line => new Nurse(line[0].Text, line[1].Number(0, days)))],
            [.. sheet.All("wish").Select(ReadWish)]);
    }
}
