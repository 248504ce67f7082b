using System.Text.RegularExpressions;
using BeeSharp.Formats;

namespace BeeSharp.Cli;

/// <summary>Printed variables as a command line lists them: <c>x,y[1],z</c>. The name of an array stands for all its items.</summary>
internal static partial class VariableNames
{
    /// <summary>All that are printed, if there is no list.</summary>
    public static IReadOnlyList<IVariable> Variables(string? list, Model model) =>
        list is null ? model.Variables : [.. Positions(list, model).Select(position => model.Variables[position])];

    /// <summary>In <see cref="Model.Variables"/>.</summary>
    public static int[] Positions(string list, Model model)
    {
        string[] names = [.. model.Variables.Select(variable => variable.Name)];
        return [.. CommaOutsideBrackets().Split(list).SelectMany(name => PositionsOf(name.Trim())).Distinct()];

        int[] PositionsOf(string name)
        {
            if (Array.LastIndexOf(names, name) is >= 0 and var position) return [position];
            int[] items = [.. Enumerable.Range(0, names.Length).Where(i => names[i].StartsWith(name + "[", StringComparison.Ordinal))];
            if (items.Length > 0) return items;
            throw new UsageException(model.AllVariables.Any(variable => variable.Name == name)
                ? $"'{name}' is hidden, and solutions that differ only in a hidden variable are the same"
                : $"the model has no variable '{name}'" + (Spelling.Nearest(name, names) is { } near ? $"; did you mean '{near}'?" : ""));
        }
    }

    [GeneratedRegex(@",(?![^\[]*\])")]
    private static partial Regex CommaOutsideBrackets();
}
