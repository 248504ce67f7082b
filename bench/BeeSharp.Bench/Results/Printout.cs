using BeeSharp.Modeling;

namespace BeeSharp.Bench;

/// <summary>What a solver printed in the form that bee and MiniZinc share: the lines of its last solution, and how it ended.</summary>
internal sealed class Printout
{
    public const string Separator = "----------", Complete = "==========", Unsatisfiable = "=====UNSATISFIABLE=====";
    private readonly string[] lines;

    public Printout(string text)
    {
        lines = text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        int end = Array.LastIndexOf(lines, Separator);
        if (end >= 0) Solution = [.. lines[(lines.AsSpan(0, end).LastIndexOf(Separator) + 1)..end].Where(line => line[0] != '%')];
    }

    public string[]? Solution { get; }

    public Answer Claim(bool optimises) =>
        Solution is null ? (lines.Contains(Unsatisfiable) ? Answer.Unsat : Answer.Unknown)
        : lines.Contains(Unsatisfiable) ? Answer.Wrong
        : !optimises ? Answer.Sat
        : lines.Contains(Complete) ? Answer.Optimal : Answer.Feasible;

    /// <summary>Records the claim in <paramref name="row"/>, once the solution has passed the check against the model.</summary>
    public Row Judge(Row row, Model model)
    {
        Objective? goal = model.Objectives is [var first, ..] ? first : null;
        row = row with { Answer = Claim(goal is not null), Maximizes = goal?.Maximize ?? false };
        if (Solution is null) return row;

        long?[] printed = [.. Solution.Zip(model.Variables, ValueIn)];
        if (Solution.Length != model.Variables.Count || printed.Contains(null))
            return row.Wrong("the solution does not list the variables");
        long[] values = [.. printed.Select(value => value!.Value)];
        if (model.Variables.Count < model.AllVariables.Count)
        {
            // Hidden variables are not printed. Our compiler only proposes values for them; the checker has the last word.
            BoolExpr[] given = [.. model.Variables.Zip(values, (variable, value) =>
                (variable as IntVar ?? ((BoolVar)variable).ToInt()) == value)];
            if (model.Solve(new() { Given = given }).Solution is not { } whole) return row.Wrong("no values of the hidden variables fit");
            if (!model.Variables.Select(whole.ValueOf).SequenceEqual(values)) return row.Wrong("completing the solution changed it");
            values = whole.Values;
        }
        return new ModelChecker(model).Fault(values) is { } fault ? row.Wrong(fault)
            : row with { Objective = goal is null ? null : new Solution(model, values)[goal.Value] };
    }

    private static long? ValueIn(string line, IVariable variable) => line.Split(" = ") switch
    {
        [var name, _] when name != variable.Name => null,
        [_, "true" or "false"] pair when variable is BoolVar => pair[1] == "true" ? 1 : 0,
        [_, var number] when variable is IntVar && long.TryParse(number, out long value) => value,
        _ => null,
    };
}
