namespace BeeSharp.Formats.FlatZinc;

/// <summary>A relation that a file may call by its name, or with <c>_reif</c> or <c>_imp</c> added and one more Boolean.</summary>
/// <param name="Name">The name of the plain form. Two predicates may share one if their numbers of parameters differ.</param>
/// <param name="Parameters">The types of the plain form.</param>
/// <param name="Meaning">The relation as an expression.</param>
/// <param name="Check">What is wrong with arguments of the right types, if anything.</param>
internal sealed record FlatPredicate(string Name, FlatType[] Parameters, Func<FlatCall, BoolExpr> Meaning, Func<FlatCall,
    string?>? Check = null)
{
    private static readonly Dictionary<string, Overload[]> ByName = FlatBuiltins.Table.Concat(FlatGlobals.Table)
        .SelectMany(predicate => new Overload[]
        {
            new(predicate.Name, predicate, FlatForm.Plain, predicate.Parameters),
            new(predicate.Name + "_reif", predicate, FlatForm.Reified, [.. predicate.Parameters, FlatType.Bool]),
            new(predicate.Name + "_imp", predicate, FlatForm.Implied, [.. predicate.Parameters, FlatType.Bool]),
        })
        .GroupBy(overload => overload.Name)
        .ToDictionary(group => group.Key, group => group.ToArray());

    public static IEnumerable<string> Names => ByName.Keys;

    public static Overload[]? Find(ReadOnlySpan<char> name) =>
        ByName.TryFind(name, out Overload[]? overloads) ? overloads : null;

    /// <summary>The check that the arrays at these positions have one length.</summary>
    public static Func<FlatCall, string?> SameLength(params int[] arrays) => call =>
    {
        foreach (int array in arrays)
        {
            if (call.Length(array) != call.Length(arrays[0]))
            {
                return $"arguments {arrays[0] + 1} and {array + 1} must have one length, "
                    + $"but have {call.Length(arrays[0])} and {call.Length(array)} items";
            }
        }
        return null;
    };

    /// <summary>One way to call a predicate.</summary>
    public sealed record Overload(string Name, FlatPredicate Predicate, FlatForm Form, FlatType[] Parameters);
}
