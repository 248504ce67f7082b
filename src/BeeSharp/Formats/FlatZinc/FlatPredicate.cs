using System.Numerics;
using BeeSharp.Compiler;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>A relation that a file may call by its name, or with <c>_reif</c> or <c>_imp</c> added and one more Boolean.</summary>
/// <param name="Name">The name of the plain form. Two predicates may share one if their numbers of parameters differ.</param>
/// <param name="Parameters">The types of the plain form.</param>
/// <param name="Meaning">The relation as an expression.</param>
/// <param name="Check">What is wrong with arguments of the right types, if anything.</param>
internal sealed record FlatPredicate(
    string Name, FlatType[] Parameters, Func<FlatCall, BoolExpr> Meaning, Func<FlatCall, string?>? Check = null)
{
    // Before MiniZinc 2.3, globals had no prefix.
    private static readonly Dictionary<string, Overload[]> ByName = new[]
        {
            FlatBuiltins.Table, FlatSets.Table, FlatFloats.Table, FlatGlobals.Table, FlatSynonyms.Table,
        }
        .SelectMany(table => table)
        .SelectMany(predicate => predicate.Name.StartsWith("fzn_", StringComparison.Ordinal)
            ? predicate.Forms(predicate.Name).Concat(predicate.Forms(predicate.Name["fzn_".Length..]))
            : predicate.Forms(predicate.Name))
        .GroupBy(overload => overload.Name)
        .ToDictionary(group => group.Key, group => group.ToArray());

    /// <summary>The scale that a call gives its one float that has none yet, if it confines that to whole multiples.</summary>
    public Func<FlatCall, FloatVariable, BigInteger?>? Scale { get; init; }

    public static IEnumerable<string> Names => ByName.Keys;

    public static Overload[]? Find(ReadOnlySpan<char> name) => ByName.TryFind(name, out Overload[]? overloads) ? overloads : null;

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

    private Overload[] Forms(string name) =>
    [
        new(name, this, FlatForm.Plain, Parameters),
        new(name + "_reif", this, FlatForm.Reified, [.. Parameters, FlatType.Bool]),
        new(name + "_imp", this, FlatForm.Implied, [.. Parameters, FlatType.Bool]),
    ];

    /// <summary>One way to call a predicate.</summary>
    public sealed record Overload(string Name, FlatPredicate Predicate, FlatForm Form, FlatType[] Parameters);
}
