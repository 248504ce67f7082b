namespace BeeSharp.Tests;

/// <summary>
/// What each predicate means, on plain numbers. Every argument is an array: of one item if it is no array, of its members if a set.
/// </summary>
internal static class FlatOracles
{
    /// <summary>By name and signature; <see cref="RandomCall"/> explains the letters.</summary>
    public static Dictionary<string, Func<long[][], bool>> All { get; } = new()
    {
        ["int_eq ii"] = a => a[0][0] == a[1][0],
        ["int_ne ii"] = a => a[0][0] != a[1][0],
        ["int_le ii"] = a => a[0][0] <= a[1][0],
        ["int_lt ii"] = a => a[0][0] < a[1][0],
        ["set_in is"] = a => a[1].Contains(a[0][0]),
        ["int_lin_eq NIn"] = a => Dot(a) == a[2][0],
        ["int_lin_ne NIn"] = a => Dot(a) != a[2][0],
        ["int_lin_le NIn"] = a => Dot(a) <= a[2][0],
        ["bool_lin_eq NBi"] = a => Dot(a) == a[2][0],
        ["bool_lin_le NBn"] = a => Dot(a) <= a[2][0],
        ["int_abs ii"] = a => Math.Abs(a[0][0]) == a[1][0],
        ["int_plus iii"] = a => a[0][0] + a[1][0] == a[2][0],
        ["int_times iii"] = a => a[0][0] * a[1][0] == a[2][0],
        ["int_div iii"] = a => a[1][0] != 0 && a[0][0] / a[1][0] == a[2][0],
        ["int_mod iii"] = a => a[1][0] != 0 && a[0][0] % a[1][0] == a[2][0],
        ["int_pow iii"] = IsPower,
        ["int_pow_fixed ini"] = IsPower,
        ["int_min iii"] = a => Math.Min(a[0][0], a[1][0]) == a[2][0],
        ["int_max iii"] = a => Math.Max(a[0][0], a[1][0]) == a[2][0],
        ["array_int_minimum iI"] = a => a[1].Length > 0 && a[1].Min() == a[0][0],
        ["array_int_maximum iI"] = a => a[1].Length > 0 && a[1].Max() == a[0][0],
        ["bool2int bi"] = a => a[0][0] == a[1][0],
        ["array_int_element iNi"] = IsElement,
        ["array_var_int_element iIi"] = IsElement,
        ["array_var_int_element_nonshifted iIi"] = IsElement,
        ["array_bool_element iBb"] = IsElement,
        ["array_var_bool_element iBb"] = IsElement,
        ["array_var_bool_element_nonshifted iBb"] = IsElement,
        ["bool_eq bb"] = a => a[0][0] == a[1][0],
        ["bool_not bb"] = a => a[0][0] != a[1][0],
        ["bool_le bb"] = a => a[0][0] <= a[1][0],
        ["bool_lt bb"] = a => a[0][0] < a[1][0],
        ["bool_clause BC"] = a => a[0].Contains(1) || a[1].Contains(0),
        ["array_bool_xor B"] = a => a[0].Sum() % 2 == 1,
        ["bool_and bb"] = a => a[0][0] + a[1][0] == 2,
        ["bool_or bb"] = a => a[0][0] + a[1][0] >= 1,
        ["bool_xor bb"] = a => a[0][0] + a[1][0] == 1,
        ["array_bool_and B"] = a => !a[0].Contains(0),
        ["array_bool_or B"] = a => a[0].Contains(1),
        ["bool_and bbb"] = a => (a[0][0] & a[1][0]) == a[2][0],
        ["bool_or bbb"] = a => (a[0][0] | a[1][0]) == a[2][0],
        ["bool_xor bbb"] = a => (a[0][0] ^ a[1][0]) == a[2][0],
        ["array_bool_and Bb"] = a => a[0].Contains(0) == (a[1][0] == 0),
        ["array_bool_or Bb"] = a => a[0].Contains(1) == (a[1][0] == 1),

        ["fzn_all_different_int I"] = a => Differ(a[0]),
        ["fzn_alldifferent_except_0 I"] = a => Differ(a[0].Where(x => x != 0)),
        ["fzn_alldifferent_except Is"] = a => Differ(a[0].Where(x => !a[1].Contains(x))),
        ["fzn_nvalue iI"] = a => a[1].Distinct().Count() == a[0][0],
        ["fzn_member_int Ii"] = a => a[0].Contains(a[1][0]),
        ["fzn_increasing_int I"] = a => a[0].Order().SequenceEqual(a[0]),
        ["fzn_count_eq Iii"] = a => a[2][0] == a[0].Count(a[1][0]),
        ["fzn_count_neq Iii"] = a => a[2][0] != a[0].Count(a[1][0]),
        ["fzn_count_leq Iii"] = a => a[2][0] <= a[0].Count(a[1][0]),
        ["fzn_count_lt Iii"] = a => a[2][0] < a[0].Count(a[1][0]),
        ["fzn_count_geq Iii"] = a => a[2][0] >= a[0].Count(a[1][0]),
        ["fzn_count_gt Iii"] = a => a[2][0] > a[0].Count(a[1][0]),
        ["fzn_among iIs"] = a => a[0][0] == a[1].Count(a[2].Contains),
        ["fzn_global_cardinality IMJ"] = a => AreCounted(a, a[2], a[2]) && a[2].Sum() <= a[0].Length,
        ["fzn_global_cardinality_closed IMJ"] = a => AreCounted(a, a[2], a[2]) && IsClosed(a),
        ["fzn_global_cardinality_low_up IMLU"] = a => AreCounted(a, a[2], a[3]),
        ["fzn_global_cardinality_low_up_closed IMLU"] = a => AreCounted(a, a[2], a[3]) && IsClosed(a),
        ["fzn_lex_less_int IJ"] = a => a[0].SequenceCompareTo(a[1]) < 0,
        ["fzn_lex_lesseq_int IJ"] = a => a[0].SequenceCompareTo(a[1]) <= 0,
        ["fzn_lex_less_bool BC"] = a => a[0].SequenceCompareTo(a[1]) < 0,
        ["fzn_lex_lesseq_bool BC"] = a => a[0].SequenceCompareTo(a[1]) <= 0,
        ["fzn_value_precede_int nnI"] = a => Precedes(a[0][0], a[1][0], a[2]),
        ["fzn_value_precede_chain_int MI"] = a => a[0].Skip(1).Select((after, k) => Precedes(a[0][k], after, a[1])).All(holds => holds),
        ["fzn_seq_precede_chain_int I"] = a => a[0].All(x => x <= 1 || Precedes(x - 1, x, a[0])),
        ["fzn_cumulative IIIi"] = a => a[0].Length == 0 || (a[1].Concat(a[2]).Concat(a[3]).Min() >= 0
            && a[0].All(time => Places(a[0]).Sum(i => a[0][i] <= time && time < a[0][i] + a[1][i] ? a[2][i] : 0) <= a[3][0])),
        ["fzn_disjunctive II"] = a => a[1].All(d => d >= 0) && Pairs(a[0], (i, j) => a[1][i] * a[1][j] == 0 || Apart(a[0], a[1], i, j)),
        ["fzn_disjunctive_strict II"] = a => a[1].All(d => d >= 0) && Pairs(a[0], (i, j) => Apart(a[0], a[1], i, j)),
        ["fzn_diffn IIII"] = a => Pairs(a[0], (i, j) => Apart(a[0], a[2], i, j) || Apart(a[1], a[3], i, j)),
        ["fzn_diffn_nonstrict IIII"] = a =>
            Pairs(a[0], (i, j) => a[2][i] * a[2][j] * a[3][i] * a[3][j] == 0 || Apart(a[0], a[2], i, j) || Apart(a[1], a[3], i, j)),
        ["fzn_if_then_else_int BNi"] = IsChosen,
        ["fzn_if_then_else_var_int BIi"] = IsChosen,
        ["fzn_if_then_else_bool BBb"] = IsChosen,
        ["fzn_if_then_else_var_bool BBb"] = IsChosen,
        ["bee_circuit If"] = a => IsTour(a) && Places(a[0]).All(i => a[0][i] - a[1][0] != i),
        ["bee_subcircuit If"] = IsTour,
        ["bee_inverse IfIf"] = a => Places(a[0]).All(i => At(a[2], a[0][i] - a[1][0]) - a[3][0] == i),
        ["bee_bin_packing_load IfNJ"] = a => ArePacked(a, (load, wanted) => load == wanted),
        ["bee_bin_packing_capa IfNM"] = a => ArePacked(a, (load, capacity) => load <= capacity),
        ["bee_arg_max ifI"] = a => a[2].Length > 0 && a[2].IndexOf(a[2].Max()) + a[1][0] == a[0][0],
        ["bee_arg_min ifI"] = a => a[2].Length > 0 && a[2].IndexOf(a[2].Min()) + a[1][0] == a[0][0],
        ["bee_table ImT"] = a =>
            Enumerable.Range(0, (int)a[1][0]).Any(row => a[2].AsSpan(row * a[0].Length, a[0].Length).SequenceEqual(a[0])),
        ["bee_regular IQSDqs"] = a => a[0].Aggregate(a[4][0], (state, symbol) =>
            state == 0 || !a[2].Contains(symbol) ? 0 : a[3][(state - 1) * a[2].Length + a[2].IndexOf(symbol)]) is > 0 and var end
                && a[5].Contains(end),
        ["bee_int_element2d iriRTi"] = IsCell,
        ["bee_int_element2d iriRXi"] = IsCell,
        ["bee_bool_element2d iriRYb"] = IsCell,

        ["fzn_circuit I"] = a => All["bee_circuit If"]([a[0], [1]]),
        ["fzn_subcircuit I"] = a => IsTour([a[0], [1]]),
        ["fzn_inverse II"] = a => Places(a[0]).All(i => At(a[1], a[0][i] - 1) == i + 1),
        ["fzn_table_int IT"] = IsRow,
        ["fzn_table_bool BZ"] = IsRow,
        ["fzn_regular IQ3Dqs"] = a => All["bee_regular IQSDqs"]([a[0], a[1], [1, 2, 3], .. a[3..]]),
        ["fzn_regular_set IQSDqs"] = a => All["bee_regular IQSDqs"](a),
        ["fzn_bin_packing_load JIN"] = a => ArePacked([a[1], [1], a[2], a[0]], (load, wanted) => load == wanted),
        ["fzn_bin_packing_capa MIN"] = a => ArePacked([a[1], [1], a[2], a[0]], (load, capacity) => load <= capacity),
        ["fzn_maximum_arg_int Ii"] = a => a[0].Length > 0 && a[0].IndexOf(a[0].Max()) + 1 == a[1][0],
        ["fzn_minimum_arg_int Ii"] = a => a[0].Length > 0 && a[0].IndexOf(a[0].Min()) + 1 == a[1][0],
        ["fzn_at_least_int nIn"] = a => a[1].Count(a[2][0]) >= a[0][0],
        ["fzn_at_most_int nIn"] = a => a[1].Count(a[2][0]) <= a[0][0],
        ["fzn_exactly_int nIn"] = a => a[1].Count(a[2][0]) == a[0][0],
        ["fzn_decreasing_int I"] = a => a[0].OrderDescending().SequenceEqual(a[0]),
        ["fzn_all_equal_int I"] = a => a[0].Distinct().Count() <= 1,
        ["fzn_increasing_bool B"] = a => a[0].Order().SequenceEqual(a[0]),
        ["fzn_decreasing_bool B"] = a => a[0].OrderDescending().SequenceEqual(a[0]),
        ["fzn_member_bool Bb"] = a => a[0].Contains(a[1][0]),
        ["count Iii"] = a => a[2][0] == a[0].Count(a[1][0]),
        ["maximum_int iI"] = a => a[1].Length > 0 && a[1].Max() == a[0][0],
        ["minimum_int iI"] = a => a[1].Length > 0 && a[1].Min() == a[0][0],
        ["int_ge ii"] = a => a[0][0] >= a[1][0],
        ["int_gt ii"] = a => a[0][0] > a[1][0],
        ["int_minus iii"] = a => a[0][0] - a[1][0] == a[2][0],
        ["int_negate ii"] = a => -a[0][0] == a[1][0],
        ["bool_ne bb"] = a => a[0][0] != a[1][0],
        ["bool_ge bb"] = a => a[0][0] >= a[1][0],
        ["bool_gt bb"] = a => a[0][0] > a[1][0],
        ["int_lin_lt NIn"] = a => Dot(a) < a[2][0],
        ["int_lin_ge NIn"] = a => Dot(a) >= a[2][0],
        ["int_lin_gt NIn"] = a => Dot(a) > a[2][0],
    };

    private static IEnumerable<int> Places(long[] items) => Enumerable.Range(0, items.Length);

    private static long? At(long[] items, long index) => index >= 0 && index < items.Length ? items[index] : null;

    private static long Dot(long[][] a) => Places(a[0]).Sum(i => a[0][i] * a[1][i]);

    private static bool IsPower(long[][] a) => Math.Truncate(Math.Pow(a[0][0], a[1][0])) == a[2][0];

    private static bool IsElement(long[][] a) => At(a[1], a[0][0] - 1) == a[2][0];

    private static bool IsRow(long[][] a) => a[0].Length == 0 || a[1].Chunk(a[0].Length).Any(a[0].SequenceEqual);

    private static bool IsCell(long[][] a) =>
        a[1].Contains(a[0][0]) && a[3].Contains(a[2][0]) && a[4][a[1].IndexOf(a[0][0]) * a[3].Length + a[3].IndexOf(a[2][0])] == a[5][0];

    private static bool IsChosen(long[][] a) => !a[0].Contains(1) || a[1][a[0].IndexOf(1)] == a[2][0];

    private static bool Differ(IEnumerable<long> items) => items.Distinct().Count() == items.Count();

    private static bool AreCounted(long[][] a, long[] least, long[] most) =>
        Places(a[1]).All(k => least[k] <= a[0].Count(a[1][k]) && a[0].Count(a[1][k]) <= most[k]);

    private static bool IsClosed(long[][] a) => a[0].All(a[1].Contains) && a[2].Sum() <= a[0].Length;

    private static bool Precedes(long before, long after, long[] items) =>
        Places(items).All(i => items[i] != after || items.Take(i).Contains(before));

    private static bool Pairs(long[] items, Func<int, int, bool> holds) =>
        Places(items).All(i => Enumerable.Range(0, i).All(j => holds(i, j)));

    private static bool Apart(long[] starts, long[] sizes, int i, int j) =>
        starts[i] + sizes[i] <= starts[j] || starts[j] + sizes[j] <= starts[i];

    private static bool ArePacked(long[][] a, Func<long, long, bool> fits) => a[0].All(bin => At(a[3], bin - a[1][0]) is not null)
        && Places(a[3]).All(k => fits(Places(a[0]).Sum(i => a[0][i] - a[1][0] == k ? a[2][i] : 0), a[3][k]));

    private static bool IsTour(long[][] a)
    {
        long[] next = [.. a[0].Select(node => node - a[1][0])];
        if (!Places(next).All(i => next.Contains(i))) return false;
        HashSet<long> moved = [.. Places(next).Where(i => next[i] != i).Select(i => (long)i)];
        for (long node = moved.FirstOrDefault(); moved.Remove(node);) node = next[node];
        return moved.Count == 0;
    }
}
