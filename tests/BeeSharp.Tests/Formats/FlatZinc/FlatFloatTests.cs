using BeeSharp.Formats;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

public class FlatFloatTests
{
    // By name and signature: r is a float, i an integer, W two weights, R two floats, and C two conditions. Decimals are exact here.
    private static readonly Dictionary<string, Func<decimal[], bool>> Oracles = new()
    {
        ["int2float ir"] = a => a[0] == a[1],
        ["float_eq rr"] = a => a[0] == a[1],
        ["float_ne rr"] = a => a[0] != a[1],
        ["float_le rr"] = a => a[0] <= a[1],
        ["float_lt rr"] = a => a[0] < a[1],
        ["float_in rrr"] = a => a[1] <= a[0] && a[0] <= a[2],
        ["float_dom rW"] = a => a[1] <= a[0] && a[0] <= a[2],
        ["float_lin_eq WRr"] = a => Dot(a) == a[4],
        ["float_lin_ne WRr"] = a => Dot(a) != a[4],
        ["float_lin_le WRr"] = a => Dot(a) <= a[4],
        ["float_lin_lt WRr"] = a => Dot(a) < a[4],
        ["float_plus rrr"] = a => a[0] + a[1] == a[2],
        ["float_abs rr"] = a => Math.Abs(a[0]) == a[1],
        ["float_min rrr"] = a => Math.Min(a[0], a[1]) == a[2],
        ["float_max rrr"] = a => Math.Max(a[0], a[1]) == a[2],
        ["array_float_minimum rR"] = a => a[0] == Math.Min(a[1], a[2]),
        ["array_float_maximum rR"] = a => a[0] == Math.Max(a[1], a[2]),
        ["float_times rrr"] = a => a[0] * a[1] == a[2],
        ["array_float_element iWr"] = IsElement,
        ["array_var_float_element iRr"] = IsElement,
        ["fzn_if_then_else_float CWr"] = a => a[a[0] == 1 ? 1 : 2] == a[3],
        ["fzn_if_then_else_var_float CRr"] = a => a[a[0] == 1 ? 1 : 2] == a[3],
    };

    private static readonly decimal[] Numbers = [-1.5m, -0.2m, 0.0m, 0.1m, 0.2m, 0.25m, 0.3m, 0.5m, 1.0m, 2.0m];

    public static TheoryData<string> Keys => [.. Oracles.Keys];

    [Fact]
    public void Every_predicate_has_an_oracle() =>
        Assert.Equal(FlatFloats.Table.Select(predicate => predicate.Name).Order(), Oracles.Keys.Select(key => key.Split(' ')[0]).Order());

    // A function's result is declared as a mere range, so its scale must be found, and must miss no value.
    [Theory, MemberData(nameof(Keys))]
    public void Scaled_floats_have_the_solutions_of_the_oracle(string key)
    {
        foreach (int seed in Enumeration.Seeds(24))
        {
            var (random, words, text) = (new Random(seed), key.Split(' '), "");
            bool isReified = seed % 3 == 0, isFunction = !isReified && words[0] != "float_dom"
                && FlatPredicate.Find(words[0])![0].Predicate.Scale is not null;
            List<decimal[]> domains = [];
            List<Func<decimal[], decimal>> operands = [];
            string Variable(string type, IEnumerable<decimal> values)
            {
                int index = domains.Count;
                domains.Add([.. values]);
                operands.Add(all => all[index]);
                text += $"var {type}: v{index} :: output_var;\n";
                return $"v{index}";
            }
            string Constant(decimal value)
            {
                operands.Add(_ => value);
                return FormattableString.Invariant($"{value}");
            }
            string Operand(char kind) => kind switch
            {
                'W' => $"[{Constant(Numbers[random.Next(10)])},{Constant(Numbers[random.Next(10)])}]",
                'R' => $"[{Operand('r')},{Operand('r')}]",
                'C' => $"[{Operand('b')},true]",
                'b' => Variable("bool", [0, 1]),
                'i' => Variable("-1..2", [-1, 0, 1, 2]),
                'f' => Variable("-0.75..1.5", Enumerable.Range(-300, 901).Select(step => step / 400m)),
                _ when random.Next(4) == 0 => Constant(Numbers[random.Next(10)]),
                _ => random.GetItems(Numbers, 3).Distinct().Order().ToArray() is var values
                    ? Variable($"{{{string.Join(',', values.Select(value => FormattableString.Invariant($"{value}")))}}}", values)
                    : "",
            };
            int result = words[1].LastIndexOf('r');
            string kinds = words[1][..result] + (isFunction ? 'f' : 'r') + words[1][(result + 1)..] + (isReified ? "b" : "");
            string arguments = string.Join(',', kinds.Select(Operand));
            text += $"constraint {words[0]}{(isReified ? "_reif" : "")}({arguments});\nsolve satisfy;";

            IEnumerable<decimal[]> expected = Flat.Product(domains)
                .Where(all => operands.Select(operand => operand(all)).ToArray() is var a && Oracles[key](a) == (!isReified || a[^1] == 1));
            FlatZincFile file = Flat.Read(text);
            var options = new SolveOptions { Compile = new() { Simplify = seed % 2 == 0 } };
            IEnumerable<IEnumerable<decimal>> found = file.Model.Solutions(options, Flat.Cancellation)
                .Select(solution => Flat.Printed(file, solution).Split(";\n")[..^1].Select(line => ValueOf(line.Split(" = ")[1])));
            Assert.True(InSteps(expected).SequenceEqual(InSteps(found)), text);
        }
    }

    [Theory]
    [InlineData("0.1", 1, 10)]
    [InlineData("-2.5e-3", -1, 400)]
    [InlineData("0x1.8p1", 3, 1)]
    [InlineData("0.3333333333", 3333333333, 10000000000)]
    [InlineData("0.3333333333333333", 1, 3)]
    [InlineData("-1.433333333333333", -43, 30)]
    [InlineData("0.30000000000000004", 3, 10)]
    [InlineData("0.1000000000000227", 1, 10)]
    [InlineData("1.000000000000001e-12", 1, 1000000000000)]
    [InlineData("-2.999999999999999e-15", -3, 1000000000000000)]
    [InlineData("12.34567890000001", 123456789, 10000000)]
    [InlineData("1.414213562373095", 1414213562373095, 1000000000000000)]
    public void A_short_literal_is_exact_and_a_long_one_may_stand_for_a_simple_fraction(string text, long numerator, long denominator)
    {
        var (value, error) = Fraction.Parse(text)!.Value;
        Assert.Equal(new(numerator, denominator), value.Unrounded(error));
    }

    [Theory]
    [InlineData("5.551115123125783e-17")]
    [InlineData("3.333333333333333e-14")]
    [InlineData("1.000000033333333e-5")]
    public void A_tiny_number_is_not_taken_for_a_simpler_one(string text)
    {
        var (value, error) = Fraction.Parse(text)!.Value;
        Assert.Equal(value, value.Unrounded(error));
        Assert.Equal(value, Fraction.Parse(value.ToString())!.Value.Value);
    }

    [Theory]
    [InlineData("var float: f", "constraint float_le(5e-12, f);")]
    [InlineData("var 5.000000000000004e-12..1.0: f", "")]
    public void A_tiny_weight_counts(string declaration, string bound)
    {
        FlatZincFile file = Flat.Read($"""
            var 0..9: n :: output_var; var float: real; {declaration}; {bound}
            constraint int2float(n, real); constraint float_times(1.000000000000001e-12, real, f); solve minimize n;
            """);
        Assert.Equal("n = 5;\n", Flat.Printed(file, file.Model.Solve(null, Flat.Cancellation).Solution));
    }

    [Fact]
    public void A_printed_number_is_rounded_and_keeps_its_digits_however_small() => Assert.Equal(
        ["0.666666666666666666666666666667", "-0.00000000000666666666666666666666666666667", "12.5", "0.0"],
        new Fraction[] { new(2, 3), new(-2, 300_000_000_000), new(25, 2), 0 }.Select(number => number.ToString()));

    [Fact]
    public void A_bound_that_was_rounded_inward_loses_no_solution()
    {
        FlatZincFile file = Flat.Read("""
            var 0..4: k; var 0.0..4.0: real; var 0.1..1.433333333333333: cost :: output_var;
            constraint float_lin_eq([1.0, -0.3333333333333333], [cost, real], 0.1); constraint int2float(k, real);
            solve maximize cost;
            """);
        Solution best = file.Model.Solve(null, Flat.Cancellation).Solution;
        Assert.StartsWith("cost = 1.43333333333333333", Flat.Printed(file, best));
        Assert.Equal(43, Assert.Single(file.ReadSolution(Flat.Printed(file, best), "s")).Value);
        Assert.Equal(43, Assert.Single(file.ReadSolution("cost = 1.433333333333333;", "s")).Value);
        Assert.Throws<InputException>(() => file.ReadSolution("cost = 1.43;", "s"));
    }

    [Theory]
    [InlineData("constraint float_le(f, 0.5);")]
    [InlineData("constraint float_abs(f, 0.5);")]
    [InlineData("constraint float_times(f, f, 0.5);")]
    [InlineData("constraint float_max(f, 0.5, f);")]
    [InlineData("constraint float_lin_eq([1.0, -1.0], [f, f], 0.0);")]
    [InlineData("var bool: b; constraint float_eq_reif(f, 0.5, b);")]
    [InlineData("var bool: b; constraint fzn_if_then_else_float([b], [0.5], f);")]
    [InlineData("var 0.0..1.0: g; constraint float_plus(f, g, 1.0);")]
    public void A_continuous_variable_is_refused_by_name(string items) => Assert.StartsWith(
        "m.fzn:1:15: error: 'f' is a continuous variable",
        Assert.Throws<InputException>(() => Flat.Read($"var 0.0..1.0: f; {items} solve satisfy;")).Diagnostics[0].ToString());

    private static decimal Dot(decimal[] a) => a[0] * a[2] + a[1] * a[3];

    private static bool IsElement(decimal[] a) => a[0] is 1 or 2 && a[(int)a[0]] == a[3];

    private static decimal ValueOf(string text) =>
        text == "true" ? 1 : text == "false" ? 0 : decimal.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static string[] InSteps(IEnumerable<IEnumerable<decimal>> rows) =>
        Flat.Sorted(rows.Select(row => row.Select(value => (long)(value * 1_000_000))));
}
