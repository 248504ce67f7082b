using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>MiniZinc's names for ways to search. One that we lack is replaced by the nearest, since it is only advice.</summary>
internal static class FlatSearch
{
    public static ItemChoice ItemChoiceOf(string? name) => name switch
    {
        "first_fail" or "most_constrained" => ItemChoice.FewestValues,
        "anti_first_fail" => ItemChoice.MostValues,
        "smallest" => ItemChoice.LeastMinimum,
        "largest" => ItemChoice.GreatestMaximum,
        "dom_w_deg" or "impact" => ItemChoice.MostActive,
        _ => ItemChoice.InOrder,
    };

    /// <summary>For the Booleans of a set: whether to try a value in it first, or out of it.</summary>
    public static ValueChoice MembershipChoiceOf(string? name) =>
        name is "outdomain_min" or "outdomain_max" ? ValueChoice.Least : ValueChoice.Greatest;

    public static ValueChoice ValueChoiceOf(string? name) => name switch
    {
        "indomain_max" => ValueChoice.Greatest,
        "indomain_median" or "indomain_middle" => ValueChoice.Middle,
        "indomain_random" or "indomain_split_random" => ValueChoice.Random,
        "indomain_split" or "indomain_interval" => ValueChoice.LowerHalf,
        "indomain_reverse_split" => ValueChoice.UpperHalf,
        "outdomain_min" => ValueChoice.NotLeast,
        "outdomain_max" => ValueChoice.NotGreatest,
        _ => ValueChoice.Least,
    };
}
