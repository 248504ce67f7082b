namespace BeeSharp.Tests;

/// <summary>Faults that other solvers have had, each as a model that goes through MiniZinc and back.</summary>
public class MiniZincEdgeCaseTests : MiniZincSandbox
{
    public MiniZincEdgeCaseTests() => Register();

    [Theory]
    [InlineData("var -7..7: a; constraint a mod 3 = -1;", "a", "-1|-4|-7")]
    [InlineData("var -2..2: d; var int: q = -7 div d;", "[d, q]", "[-1, 7]|[-2, 3]|[1, -7]|[2, -3]")]
    [InlineData("var -2..2: d; var bool: b; constraint b <-> (6 div d = 3);", "[d, b]", "[-1, 0]|[-2, 0]|[0, 0]|[1, 0]|[2, 1]")]
    [InlineData("var 0..4: i; var bool: b; constraint b <-> ([5, 7, 5][i] = 5);", "[i, b]", "[0, 0]|[1, 1]|[2, 0]|[3, 1]|[4, 0]")]
    [InlineData("var {0, 4294967296}: x; var {0, 4294967296}: y; constraint all_different([x, y]);",
        "[x, y]", "[0, 4294967296]|[4294967296, 0]")]
    [InlineData("var 0..1: a; var 0..1: b; constraint -3 * a + 2 * b <= -1;", "[a, b]", "[1, 0]|[1, 1]")]
    [InlineData("var 1..3: x; var 1..3: y; constraint all_different([x, y, x]);", "[x, y]", "")]
    [InlineData("var 1..3: x; var 1..3: y; constraint x = y /\\ table([x, y], [| 1, 2 | 2, 2 | 3, 1 |]);", "[x, y]", "[2, 2]")]
    [InlineData("var 0..1: a; var 0..1: b; constraint a + a + a + b + (1 - b) <= 3;", "[a, b]", "[0, 0]|[0, 1]")]
    [InlineData("var -20..20: a; var {-4, 1, 6}: c = 2 * a;", "a", "-2|3")]
    [InlineData("var 0..1: a; var 0..1: b; var bool: p; constraint p -> 2 * a + 4 * b = 3;",
        "[a, b, p]", "[0, 0, 0]|[0, 1, 0]|[1, 0, 0]|[1, 1, 0]")]
    [InlineData("var 0..1: s; var 0..1: d; constraint cumulative([0, s], [2, d], [1, 3], 2);", "[s, d]", "[0, 0]|[1, 0]")]
    [InlineData("array [1..0] of var 1..3: e; var bool: b; constraint all_different(e) /\\ circuit(e) /\\ inverse(e, e);",
        "e ++ [b]", "[0]|[1]")]
    [InlineData("array[1..0] of var set of 1..3: none; var 1..2: k;", "[k]", "[1]|[2]")]
    [InlineData("var 1..100000: a; var 1..100000: b; constraint card({a, b, 77}) = 1;", "[a, b]", "[77, 77]")]
    [InlineData("var set of 1..2: s; var set of 1..2: t; constraint s < t /\\ 2 in s;", "[s, t]", "[1..2, 2..2]")]
    [InlineData("var 0..9: a; var 0..9: b; constraint 0.1 * a + 0.2 * b = 0.3;", "[a, b]", "[1, 1]|[3, 0]")]
    [InlineData("var 1..9: a; var float: f = if a > 1 then a / 3 else 2.5 endif; constraint f > 2.4 /\\ f < 2.9;", "[a]", "[1]|[8]")]
    [InlineData("var {1.5, 2.25, 4.0}: f; var 1..4: n; constraint f * n = 4.5;", "[round(100 * fix(f)), n]", "[150, 3]|[225, 2]")]
    [InlineData("var 0.0..9.0: f; constraint f in {0.5, 2.25};", "[round(100 * fix(f))]", "[225]|[50]")]
    [InlineData("var 1..4: a; constraint not (a / 2 in {0.5, 2.0});", "[a]", "[2]|[3]")]
    [InlineData("var 1..9: a; var 0.5..1.0 union 3.0..3.5: f = a / 2;", "[a]", "[1]|[2]|[6]|[7]")]
    [InlineData("var set of 1..3: s; var opt 1..2: o; constraint card(s) = 2 /\\ (absent(o) <-> 1 in s) /\\ (occurs(o) -> deopt(o) in s);",
        "[sum(fix(s)), fix(o) default 0]", "[3, 0]|[4, 0]|[5, 2]")]
    public void The_solutions_are_these(string model, string shown, string solutions) =>
        Assert.Equal(solutions.Split('|', StringSplitOptions.RemoveEmptyEntries), All(model, shown).Order(StringComparer.Ordinal));

    [Theory]
    [InlineData("var -2..2: x; var -2..2: y; var int: z; constraint int_pow(x, y, z);", "[x, y, z]", 23, "[-1, -2, 1]")]
    [InlineData("array [1..3] of var 0..1: x; var bool: e; constraint e -> sum (i in 1..3) ((1499999999 + i) * x[i]) <= 2000000000;",
        "x ++ [e]", 12, "[0, 0, 1, 1]")]
    [InlineData("array [0..3] of var 0..3: x; constraint circuit(x);", "[x[i] | i in 0..3]", 6, "[1, 2, 3, 0]")]
    [InlineData("var 0..3: x; var 0..3: y; var bool: p; constraint p -> 3 * x + 4 * y = 7;", "[x, y, p]", 17, "[1, 1, 1]")]
    public void The_solutions_are_this_many(string model, string shown, int count, string one)
    {
        string[] solutions = All(model, shown);
        Assert.Equal((count, count), (solutions.Length, solutions.Distinct().Count()));
        Assert.Contains(one, solutions);
    }

    [Theory]
    [InlineData("include \"all_different.mzn\"; array [1..3] of var 0..1000000: x; constraint all_different(x); var int: v = sum(x);", "3")]
    [InlineData("var 1..1152921504606846976: v; constraint v mod 1000 = 7;", "7")]
    public void A_wide_domain_is_searched_to_its_optimum(string model, string least)
    {
        Ran ran = MiniZinc(model + "solve minimize v; output [\"\\(v)\"];").Succeeded();
        Assert.Equal((least, Complete), (Assert.Single(ran.Solutions), ran.Status));
    }

    [Fact]
    public void A_long_sum_is_solved() => Assert.Equal(
        ["1"],
        MiniZinc("array [1..100000] of var 0..1: b; constraint sum(b) = 1; output [show(sum(b))];", "-t", "100000").Succeeded().Solutions);

    [Fact]
    public void A_time_limit_keeps_the_best_solution()
    {
        Ran ran = MiniZinc("""
            array [1..15, 1..14] of var bool: sits;
            var bool: easy;
            constraint forall (p in 1..15) (easy \/ exists (h in 1..14 where not (h in {p, p + 1, p * p mod 14})) (sits[p, h]));
            constraint forall (h in 1..14, p, q in 1..15 where p < q) (not (sits[p, h] /\ sits[q, h]));
            solve minimize bool2int(easy);
            output ["\(easy)"];
            """, "-t", "3000").Succeeded();
        Assert.NotEqual(Complete, ran.Status);
        Assert.True(ran.Solutions is ["true"] || ran.Status == Unknown, ran.Output);
    }

    [Theory]
    [InlineData("var 0..5000000000000000000: big; var 0..9: y; constraint big > y;", "'big' is past the supported range")]
    [InlineData("var 0.0..1.0: f; var 0..1: i; constraint f + i <= 1.5;", "'f' is a continuous variable")]
    [InlineData("var 0.0..1.0 union {2.5}: f;", "'f' is a continuous variable")]
    public void What_is_past_the_limits_is_refused(string model, string message) => MiniZinc(model).Failed(1, message);

    [Fact]
    public void Our_options_are_MiniZincs_own()
    {
        const string Model = "var 1..9: x; var 1..9: y; constraint x * y = 12; solve maximize x;";
        Assert.Contains("managed", MiniZinc(Model, "--sat-solver", "managed", "--sums", "adder", "--no-simplify", "-v").Succeeded().Error);
        Assert.Contains("memory", MiniZinc(Model, "--memory-limit", "1B").Error);
    }

    private string[] All(string model, string shown)
    {
        string includes = string.Concat(new[] { "all_different", "table", "cumulative", "circuit", "inverse" }
            .Where(model.Contains).Select(global => $"include \"{global}.mzn\";"));
        Ran ran = MiniZinc($"{includes} {model} output [show({shown})];", "-a", "--non-unique").Succeeded();
        Assert.Equal(ran.Solutions.Length == 0 ? Unsatisfiable : Complete, ran.Status);
        return ran.Solutions;
    }
}
