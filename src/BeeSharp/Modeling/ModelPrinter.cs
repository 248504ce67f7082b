namespace BeeSharp.Modeling;

/// <summary>Writes a model for people. Long lists are cut short.</summary>
internal static class ModelPrinter
{
    private const int MostLines = 12;

    public static string Print(Model model)
    {
        string size = $"{Counted(model.Variables.Count, "variable")}, {Counted(model.Constraints.Count, "constraint")}"
            + (model.Preferences.Count > 0 ? $", {Counted(model.Preferences.Count, "preference")}" : "");
        return string.Join('\n',
        [
            size,
            .. Some(model.Variables, variable => $"{variable.Name} in {(variable is BoolVar ? "{false, true}" : variable.Domain)}"),
            .. Some(model.Constraints, Describe),
            .. Some(model.Objectives, goal => $"{(goal.Maximize ? "maximize" : "minimize")} {goal.Value}"),
        ]);
    }

    /// <summary>Its label, and its condition if that says more: constraints from one loop share their source, and so their label.</summary>
    public static string Describe(Constraint constraint) => constraint.Condition.ToString() is var condition
        && (constraint.IsBuiltIn || condition == constraint.Label) ? constraint.Label : $"{constraint.Label}: {condition}";

    private static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static IEnumerable<string> Some<T>(IReadOnlyList<T> items, Func<T, string> show) =>
        items.Take(MostLines).Select(show).Concat(items.Count > MostLines ? [$"... and {items.Count - MostLines} more"] : [])
            .Select(line => "  " + line);
}
