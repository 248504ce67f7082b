using BeeSharp.Formats;

namespace BeeSharp.Tests;

public sealed class OpenDomainCommandTests : Sandbox
{
    private const string Open = "var int: x :: output_var;\nvar int: y :: output_var;\n";

    /// <summary>The best is 3, and whatever beats 3 is small.</summary>
    private const string Cover = Open + "var int: n;\nconstraint int_le(0, x);\nconstraint int_le(0, y);\n"
        + "constraint int_lin_le([-4, -7], [x, y], -20);\nconstraint int_plus(x, y, n);\nsolve minimize n;\n";

    /// <summary>(h = d and h * d = 5) or e, where h has no bounds if e holds.</summary>
    private const string Guarded = """
        var 1..3: d :: output_var; var bool: e :: output_var; var int: h; var int: p; var bool: b1; var bool: b2; var bool: b;
        constraint int_eq_FORM(h, d, b1); constraint int_times(h, d, p); constraint int_eq_FORM(p, 5, b2);
        constraint array_bool_and_FORM([b1, b2], b); constraint bool_clause([b, e], []);
        """;

    /// <summary>Its only solution is past the invented bounds.</summary>
    private const string Far = Open + "var int: z;\nconstraint int_lin_eq([1, -1000000], [x, y], 0);\n"
        + "constraint int_lin_eq([1, -1000000], [y, z], 0);\nconstraint int_ne(z, 0);\nsolve satisfy;\n";

    [Fact]
    public void An_explanation_keeps_the_constraints_that_gave_the_bounds()
    {
        string model = Open + "constraint int_le(x, 3);\nconstraint int_le(0, y);\nconstraint int_le(5, x);\nsolve satisfy;\n";
        Ran ran = Bee("explain", Write("m.fzn", model)).Succeeded();
        Assert.Equal($"3: constraint int_le(x, 3);\n5: constraint int_le(5, x);\n{Unsatisfiable}\n", ran.Output);
        Assert.Equal("", ran.Error);
    }

    [Fact]
    public void An_explanation_says_where_it_rests_on_invented_bounds()
    {
        const string Cycle = Open + "constraint int_lt(x, y);\nconstraint int_lt(y, x);\n";
        Ran ran = Bee("explain", Write("m.fzn", Cycle + "solve satisfy;\n")).Succeeded();
        Assert.EndsWith(Unknown + "\n", ran.Output);
        Assert.Contains("conflict only as far as is known", ran.Error);

        ran = Bee("explain", Write("m.fzn", Cycle + "constraint set_in(x, 1..2);\nsolve satisfy;\n")).Succeeded();
        Assert.EndsWith($"5: constraint set_in(x, 1..2);\n{Unsatisfiable}\n", ran.Output);
        Assert.Contains("only within invented bounds, so some of these constraints may not be needed", ran.Error);
    }

    [Theory]
    [InlineData("reif")]
    [InlineData("imp")]
    public void A_helper_variable_under_a_disjunction_blocks_no_proof(string form)
    {
        string model = Guarded.Replace("FORM", form, StringComparison.Ordinal);
        Ran ran = Bee("solve", Write("m.fzn", model + "solve satisfy;"), "--all").Succeeded();
        Assert.Equal((3, Complete, ""), (ran.Solutions.Length, ran.Status, ran.Error));
        Assert.Equal(Unsatisfiable, Bee("fzn", Write("m.fzn", model + "constraint bool_eq(e, false); solve satisfy;")).Succeeded().Status);
    }

    [Fact]
    public void A_best_value_that_confines_the_better_ones_is_proved_with_its_bound()
    {
        string model = Write("m.fzn", Cover);
        Assert.Matches("\"status\":\"optimal\".*\"objective\":3,\"bound\":3", Bee("solve", model, "--json").Succeeded().Output);
        Bee("split", model, "-o", At("job"), "--cases", "4").Succeeded();
        Bee("work", At("job")).Succeeded();
        Assert.Equal(Complete, Bee("collect", At("job")).Succeeded().Status);
    }

    [Fact]
    public void No_command_claims_a_proof_where_a_solution_lies_outside()
    {
        string model = Write("m.fzn", Far);
        Assert.Equal(Unknown, Bee("solve", model, "--confirm").Succeeded().Status);
        Assert.DoesNotContain(Unsatisfiable, Bee("explain", model).Succeeded().Output);
        Bee("compile", model, "-o", At("m.cnf"), "--map", At("m.map")).Succeeded();
        Assert.Equal(Unknown, BeeWithInput("s UNSATISFIABLE\n", "decode", At("m.map"), "-").Succeeded().Status);
        Bee("split", model, "-o", At("job"), "--cases", "2").Succeeded();
        Bee("work", At("job")).Succeeded();
        Assert.Equal(Unknown, Bee("collect", At("job")).Succeeded().Status);

        string endless = Bee("solve", Write("m.fzn", Open + "constraint int_le(x, y);\nsolve minimize x;\n"), "--json").Succeeded().Output;
        Assert.Contains("\"status\":\"satisfiable\"", endless);
        Assert.DoesNotContain("bound", endless);
    }

    [Theory]
    [InlineData(9, Unsatisfiable)]
    [InlineData(9_000_000_000, Unknown)]
    public void A_map_that_records_no_invented_bounds_refutes_only_what_its_formula_surely_held(long value, string status)
    {
        string model = $"var int: x :: output_var; var bool: a; var bool: b; constraint int_eq_reif(x, 1, a); "
            + $"constraint int_eq_reif(x, {value}, b); constraint bool_or(a, b); solve satisfy;";
        Assert.Equal(status, BeeWithInput("s UNSATISFIABLE\n", "decode", OldMap(model, 0), "-").Succeeded().Status);
    }

    [Fact]
    public void A_map_made_within_other_bounds_still_decodes()
    {
        string map = OldMap("var int: x :: output_var; var int: y; constraint int_lt(x, y); solve satisfy;", 9_000_000_000);
        Assert.Equal(["x = 9000000000;"], BeeWithInput("s SATISFIABLE\nv 1 0\n", "decode", map, "-").Succeeded().Solutions);
    }

    private string OldMap(string model, long value)
    {
        using FileStream file = File.Create(At("old.map"));
        RecordWriter.WriteFile(file, "map", 1, records =>
        {
            records.Write("variables", 1);
            records.Write("options", "simplify=True");
            records.Write("bits", value);
            records.Write("model", "flatzinc");
            records.Write("|", model);
        });
        return At("old.map");
    }
}
