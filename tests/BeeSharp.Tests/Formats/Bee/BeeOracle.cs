using System.Text.RegularExpressions;

namespace BeeSharp.Tests;

/// <summary>
/// What each constraint means, on plain numbers. It shares nothing with the library. A scalar is a list of one; true is 1.
/// </summary>
internal static partial class BeeOracle
{
    /// <summary>The rows of bool_arrays_elements stand between its first and last arguments.</summary>
    public static bool Holds(string name, long[][] x)
    {
        if (Relation().Match(name) is { Success: true } match) return Compares(match.Groups[1].Value, Side(x), x[^1][0]);
        if (name.StartsWith("graph_", StringComparison.Ordinal)) return name == "graph_lex" ? Graphs.IsLex(x) : Graphs.IsCanonical(x);
        long Scalar(int argument) => x.ElementAtOrDefault(argument)?.FirstOrDefault() ?? 0;
        long a = Scalar(0), b = Scalar(1), c = Scalar(2);
        return name switch
        {
            "bool_eq" or "bool_iff" or "bool2int" => a == b,
            "bool_or" => a + b >= 1,
            "bool_and" => a + b == 2,
            "bool_xor" => a + b == 1,
            "bool_ite" => (a == 1 ? b : c) == 1,
            "comparator" => c == Math.Max(a, b) && x[3][0] == Math.Min(a, b),
            "bool_array_or" => x[0].Contains(1),
            "bool_array_and" => !x[0].Contains(0),
            "bool_array_xor" => x[0].Sum() % 2 == 1,
            "bool_array_iff" => x[0].Sum() % 2 == 0,
            "bool_array_eq" => x[0].Distinct().Count() <= 1,
            "ordered" => x[0].SequenceEqual(x[0].OrderDescending()),
            "bool_array_element" or "int_array_element" => a >= 0 && a < x[1].Length && x[1][a] == c,
            "bool_arrays_elements" => a >= 0 && a < x.Length - 2 && Order(x[1 + a], x[^1]) == 0,
            "channel_int2direct" or "channel_direct2int" => true,
            "int_order2bool_array" => Holds("ordered", [x[1]]) && a == c + x[1].Sum(),
            "int_direct2bool_array" => x[1].Sum() == 1 && a == c + Array.IndexOf(x[1], 1),
            "int_between" => b <= a && a <= c,
            "int_not_between" => !(b <= a && a <= c),
            "int_in" => x[1].Contains(a),
            "int_plus" => a + b == c,
            "int_times" => a * b == c,
            "int_div" => b != 0 && a / b == c,
            "int_mod" => b != 0 && Math.Abs(a) % Math.Abs(b) * Math.Sign(a * b) == c,
            "int_rem" => b != 0 && a % b == c,
            "int_pow" => Math.Truncate(Math.Pow(a, b)) == c,
            "int_max" => Math.Max(a, b) == c,
            "int_min" => Math.Min(a, b) == c,
            "int_abs" => Math.Abs(a) == b,
            "int_ite" => (a == 1 ? b : c) == x[3][0],
            "int_array_allDiff" or "direct_array_allDiff" or "allDiff" => x[0].Distinct().Count() == x[0].Length,
            "int_array_allDiffCond" => Holds("allDiff", [[.. x[0].Where((_, k) => x[1][k] == 1)]]),
            "int_array_plus" => x[0].Sum() == b,
            "int_array_times" => x[0].Aggregate(1L, (product, factor) => product * factor) == b,
            "int_array_max" => x[0].Length > 0 && x[0].Max() == b,
            "int_array_min" => x[0].Length > 0 && x[0].Min() == b,
            "reservoir" => x[0].Select(time => x[1].Where((_, k) => x[0][k] <= time).Sum()).Append(0)
                .All(level => c <= level && level <= x[3][0]),
            "bool_array_sum_modK" or "int_array_sum_modK" or "bool_array_sum_modK_old" or "int_array_sum_modK_old" => x[0].Sum() % b == c,
            "bool_array_sum_divK" or "int_array_sum_divK" => x[0].Sum() / b == c,
            "bool_array_sum_divModK" or "int_array_sum_divModK" => Math.DivRem(x[0].Sum(), b) == (c, x[3][0]),
            "bool_arrays_eq" or "int_arrays_eq" => Order(x[0], x[1]) == 0,
            "bool_arrays_neq" or "int_arrays_neq" => Order(x[0], x[1]) != 0,
            "bool_arrays_lex" or "int_arrays_lex" or "bool_array_lex" => Order(x[0], x[1]) <= 0,
            "bool_arrays_lexLt" or "int_arrays_lexLt" => Order(x[0], x[1]) < 0,
            _ => throw new ArgumentException($"The oracle does not know {name}."),
        };
    }

    private static long Side(long[][] x) => x.Length == 2 ? x[0].Sum() : x[0].Zip(x[1], (weight, item) => weight * item).Sum();

    private static bool Compares(string relation, long a, long b) =>
        relation switch { "eq" => a == b, "neq" => a != b, "leq" => a <= b, "geq" => a >= b, "lt" => a < b, _ => a > b };

    private static long Order(long[] first, long[] second) => Enumerable.Range(0, Math.Max(first.Length, second.Length))
        .Select(k => first.ElementAtOrDefault(k) - second.ElementAtOrDefault(k)).FirstOrDefault(difference => difference != 0);

    [GeneratedRegex("^(?:int|direct|(?:bool|int)_array_(?:sum|pb|lin|sumCond))_(eq|neq|leq|geq|lt|gt)$")]
    private static partial Regex Relation();
}
