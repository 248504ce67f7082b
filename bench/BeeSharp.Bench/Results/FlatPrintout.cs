using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Bench;

/// <summary>What a FlatZinc solver printed, and when: the value of each solution, the variables of the last, and how it ended.</summary>
internal sealed class FlatPrintout
{
    public FlatPrintout(FlatZincFile file, List<(double Seconds, string Text)> lines)
    {
        // The file asks for the values in the order in which it prints them.
        List<IVariable> order = [];
        file.WriteSolution(TextWriter.Null, variable =>
        {
            order.Add(variable);
            return 0;
        });
        IntExpr? objective = file.Model.Objectives is [var goal] ? goal.Value : null;
        int position = order.FindIndex(variable => ReferenceEquals(variable, objective));

        List<long?> values = [], last = [];
        foreach (var (seconds, text) in lines)
        {
            if (text != Printout.Separator)
            {
                values.AddRange(ValuesIn(text));
                continue;
            }
            if (values.Count != order.Count || values.Contains(null)) Fault = "a solution does not list the variables";
            else Solutions.Add(new(seconds, position >= 0 ? values[position]!.Value : objective?.Value ?? 0));
            (last, values) = (values, []);
        }
        if (Fault is null && Solutions.Count > 0) Last = [.. order.Zip(last, (variable, value) => (variable, value!.Value))];
        Claim = new Printout(string.Join('\n', lines.Select(line => line.Text).Where(IsStatus))).Claim(objective is not null);
    }

    public List<Sighting> Solutions { get; } = [];

    public List<(IVariable Variable, long Value)>? Last { get; }

    public Answer Claim { get; }

    /// <summary>What is wrong with the form of the output, if anything.</summary>
    public string? Fault { get; }

    private static bool IsStatus(string line) => line is ['-' or '=', ..];

    /// <summary>The values in <c>x = 1;</c> or <c>x = array1d(1..2, [true, false]);</c>, with null for what is none.</summary>
    private static IEnumerable<long?> ValuesIn(string line)
    {
        if (line.StartsWith('%') || line.Split(" = ", 2) is not [_, var value]) return [];
        return value[(value.IndexOf('[') + 1)..].TrimEnd(';', ')', ']').Split(", ", StringSplitOptions.RemoveEmptyEntries).Select(Parse);
    }

    private static long? Parse(string word) => word switch
    {
        "true" => 1,
        "false" => 0,
        _ => long.TryParse(word, out long number) ? number : null,
    };
}
