using System.Numerics;
using BeeSharp.Compiler;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// Gives each set variable its parts. One with many values to choose from is first bounded by the constraints, and becomes a list if
/// it can have few members.
/// </summary>
/// <remarks>Maps hold the parts, so a file that has a layout must keep it.</remarks>
internal sealed class SetLayouts
{
    private const int MostValuesUnasked = 256, MostRounds = 64, MostParts = 5_000_000;

    private readonly Dictionary<SetVariable, BigInteger> sizes = [];
    private bool hasChanged = true;

    /// <exception cref="InputException">A set is too large.</exception>
    public static void Assign(FlatModel model, FlatSource source)
    {
        if (model.Sets is []) return;
        var layouts = new SetLayouts();
        FlatCall[] calls = [.. model.Constraints.Where(call => call.IsRequired && call.Variables.Any(IsWide))];
        for (int round = 0; round < MostRounds && layouts.hasChanged; round++)
        {
            layouts.hasChanged = false;
            foreach (FlatCall call in calls) layouts.Bound(call);
        }

        long parts = 0;
        foreach (SetVariable set in model.Sets)
        {
            BigInteger size = layouts.SizeOf(FlatValue.Of(set)), values = set.Values.Domain.Count;
            bool isList = IsWide(set) && 4 * size * size <= values;
            if (parts + (isList ? size : values) > MostParts)
            {
                throw source.Error(set.Span,
                    $"with '{set.Name}', the sets have more than the limit of {MostParts} possible members; narrow it, or bound its card");
            }
            set.LayOut(isList ? (int)size : null);
            parts += set.Parts.Count;
            model.Variables.AddRange(set.Parts);
        }
    }

    private static bool IsWide(FlatVariable variable) => variable is SetVariable { Values.Domain.Count: > MostValuesUnasked };

    private static FlatSet UniverseOf(FlatValue set) => set.Variable?.Values ?? set.Set;

    private BigInteger SizeOf(FlatValue set) => UniverseOf(set) is var universe && set.Data is SetVariable variable
        && sizes.TryGetValue(variable, out BigInteger size) ? BigInteger.Min(size, universe.Domain.Count) : universe.Domain.Count;

    private void Bound(FlatCall c)
    {
        void Within(int part, params FlatValue[] wholes) =>
            Narrow(c, part, wholes.Aggregate(BigInteger.Zero, (sum, set) => sum + SizeOf(set)), wholes);
        switch (c.Predicate.Name)
        {
            case "set_card": Narrow(c, 0, BigInteger.Max(c[1].Variable?.Values.Hull.Max ?? c.Number(1), 0), [c[0]]); break;
            case "set_subset": Within(0, c[1]); break;
            case "set_superset": Within(1, c[0]); break;
            case "set_eq": Within(0, c[1]); Within(1, c[0]); break;
            case "set_union": Within(2, c[0], c[1]); Within(0, c[2]); Within(1, c[2]); break;
            case "set_symdiff": Within(2, c[0], c[1]); break;
            case "set_intersect": Within(2, c[0]); Within(2, c[1]); break;
            case "set_diff": Within(2, c[0]); break;
            case "array_set_element" or "array_var_set_element" or "array_var_set_element_nonshifted":
                Narrow(c, 2, c.Items(1).Select(SizeOf).DefaultIfEmpty().Max(), c.Items(1));
                break;
        }
    }

    private void Narrow(FlatCall call, int argument, BigInteger size, FlatValue[] covering)
    {
        if (call[argument].Data is not SetVariable set || !IsWide(set)) return;
        FlatSet values = set.Values.Intersect(covering.Select(UniverseOf).Aggregate(FlatSet.Of(Domain.Of()), (a, b) => a.Union(b)));
        if (size >= SizeOf(call[argument]) && values == set.Values) return;
        (sizes[set], set.Values, hasChanged) = (BigInteger.Min(size, SizeOf(call[argument])), values, true);
        set.BoundedBy.Add(call);
    }
}
