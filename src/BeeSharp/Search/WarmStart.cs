using BeeSharp.Formats.Maps;

namespace BeeSharp.Search;

/// <summary>Carries an earlier solution over to a model that may have changed since.</summary>
internal static class WarmStart
{
    /// <summary>
    /// The earlier value of each variable that had one. In another model, variables are matched by name and kind, and those that share
    /// a name by their order.
    /// </summary>
    public static List<(IVariable Variable, long Value)> Values(Solution earlier, Model model)
    {
        if (earlier.Model == model) return [.. model.AllVariables.Zip(earlier.Values)];
        static (string, bool) Key(IVariable variable) => (variable.Name, variable is BoolVar);
        var known = earlier.Model.AllVariables.Zip(earlier.Values).ToLookup(pair => Key(pair.First), pair => pair.Second);
        return [.. model.AllVariables.GroupBy(Key).SelectMany(namesakes => namesakes.Zip(known[namesakes.Key]))];
    }

    /// <summary>The values as a whole assignment; null if a variable lacks one.</summary>
    public static long[]? Assignment(List<(IVariable Variable, long Value)> values, Model model) =>
        values.Count < model.AllVariables.Count
            ? null
            : [.. values.OrderBy(pair => pair.Variable.Declaration.Index).Select(pair => pair.Value)];
}
