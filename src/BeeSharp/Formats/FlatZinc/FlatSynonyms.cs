using BeeSharp.Kinds;
using static BeeSharp.Formats.FlatZinc.FlatType;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>What other solvers' libraries and older versions of FlatZinc call our predicates. Their indices count from 1.</summary>
internal static class FlatSynonyms
{
    private static readonly FlatValue One = FlatValue.Of(1);

    public static FlatPredicate[] Table { get; } =
    [
        Same("fzn_circuit", [Ints], c => c.As("bee_circuit", c[0], One)),
        Same("fzn_subcircuit", [Ints], c => c.As("bee_subcircuit", c[0], One)),
        Same("fzn_inverse", [Ints, Ints], c => c.As("bee_inverse", c[0], One, c[1], One)),
        Same("fzn_table_int", [Ints, Numbers], c => c.As("bee_table", c[0], Rows(c), c[1])),
        new("fzn_table_bool", [Bools, FlatType.Array | Truth],
            c => c.Length(0) == 0 ? true : Constraints.Table(c.Bools(0).Select(item => item.ToInt()), c[1].Array.Rows(c.Length(0))),
            c => c.Length(1) == c.Length(0) * Rows(c).Number ? null : $"argument 2 must hold rows of {c.Length(0)} items"),
        Same("fzn_regular", [Ints, Number, Number, Numbers, Number, Set],
            c => c.As("bee_regular", c[0], c[1], new(Set, Data: FlatSet.Of(Domain.Range(1, c.Number(2)))), c[3], c[4], c[5])),
        Same("fzn_regular_set", [Ints, Number, Set, Numbers, Number, Set], c => c.As("bee_regular", c.Arguments[..6])),
        Same("fzn_bin_packing_load", [Ints, Ints, Numbers], c => c.As("bee_bin_packing_load", c[1], One, c[2], c[0])),
        Same("fzn_bin_packing_capa", [Numbers, Ints, Numbers], c => c.As("bee_bin_packing_capa", c[1], One, c[2], c[0])),
        Same("fzn_maximum_arg_int", [Ints, Int], c => c.As("bee_arg_max", c[1], One, c[0])),
        Same("fzn_minimum_arg_int", [Ints, Int], c => c.As("bee_arg_min", c[1], One, c[0])),
        Same("fzn_at_least_int", [Number, Ints, Number], c => c.As("fzn_count_leq", c[1], c[2], c[0])),
        Same("fzn_at_most_int", [Number, Ints, Number], c => c.As("fzn_count_geq", c[1], c[2], c[0])),
        Same("fzn_exactly_int", [Number, Ints, Number], c => c.As("fzn_count_eq", c[1], c[2], c[0])),
        Same("fzn_decreasing_int", [Ints], c => c.As("fzn_increasing_int", FlatValue.Of([.. Enumerable.Reverse(c.Items(0))]))),
        new("fzn_all_equal_int", [Ints], c => Neighbours(c.Ints(0), (a, b) => a == b)),
        new("fzn_increasing_bool", [Bools], c => Neighbours(c.Bools(0), (a, b) => a.Implies(b))),
        new("fzn_decreasing_bool", [Bools], c => Neighbours(c.Bools(0), (a, b) => b.Implies(a))),
        new("fzn_member_bool", [Bools, Bool], c => Constraints.Any(c.Bools(0).Select(item => item == c.Bool(1)))),
        Same("count", [Ints, Int, Int], c => c.As("fzn_count_eq", c.Arguments[..3])),
        Same("maximum_int", [Int, Ints], c => c.As("array_int_maximum", c[0], c[1])),
        Same("minimum_int", [Int, Ints], c => c.As("array_int_minimum", c[0], c[1])),

        Same("int_ge", [Int, Int], c => c.As("int_le", c[1], c[0])),
        Same("int_gt", [Int, Int], c => c.As("int_lt", c[1], c[0])),
        Same("int_minus", [Int, Int, Int], c => c.As("int_plus", c[2], c[1], c[0])),
        Same("int_negate", [Int, Int], c => c.As("int_plus", c[0], c[1], FlatValue.Of(0))),
        Same("bool_ne", [Bool, Bool], c => c.As("bool_not", c[0], c[1])),
        Same("bool_ge", [Bool, Bool], c => c.As("bool_le", c[1], c[0])),
        Same("bool_gt", [Bool, Bool], c => c.As("bool_lt", c[1], c[0])),
        Linear("int_lin_lt", (sum, bound) => sum < bound),
        Linear("int_lin_ge", (sum, bound) => sum >= bound),
        Linear("int_lin_gt", (sum, bound) => sum > bound),
    ];

    private static FlatPredicate Same(string name, FlatType[] parameters, Func<FlatCall, FlatCall> ours) =>
        new(name, parameters, c => ours(c).ToCondition(), c => ours(c) is var call && call.Predicate.Check?.Invoke(call) is { } mistake
            ? $"read as '{call.Predicate.Name}', {mistake}"
            : null);

    private static FlatPredicate Linear(string name, Func<IntExpr, IntExpr, BoolExpr> relation) => new(name, [Numbers, Ints, Int],
        c => relation(Constraints.WeightedSum(c.Numbers(0), c.Ints(1)), c.Int(2)), FlatPredicate.SameLength(0, 1));

    private static FlatValue Rows(FlatCall c) => c.Length(0) == 0 ? One : FlatValue.Of(c.Length(1) / c.Length(0));

    private static BoolExpr Neighbours<T>(T[] items, Func<T, T, BoolExpr> relation) => Constraints.All(items.Zip(items.Skip(1), relation));
}
