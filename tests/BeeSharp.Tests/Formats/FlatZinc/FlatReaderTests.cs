using BeeSharp.Formats.FlatZinc;
using BeeSharp.Modeling;

namespace BeeSharp.Tests;

public class FlatReaderTests
{
    private const string Sample = """
        % A little of everything.
        predicate bee_table(array [int] of var int: xs, int: rows, array [int] of int: cells);
        int: n = 0x10;
        bool: yes = true;
        set of int: odd = {1, 3, 5};
        array [1..2] of int: weights = [1, -0o7];
        array [1..2] of float: unused = [1.5e3, 2.0];
        array [1..2] of set of int: sets = [1..3, {}];
        var 1..9: x :: output_var :: mzn_path("a \"quoted\" ; string");
        var int: y :: var_is_introduced :: is_defined_var;
        var {1, 3, 5, 12}: alias :: output_var = x;
        var bool: b;
        var bool: fixed :: output_var = yes;
        array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [x, n, y, x];
        array [1..0] of var int: none :: output_array([1..0, 1..3]) = [];
        constraint int_lin_eq(weights, [y, x], 2) :: defines_var(y) :: domain;
        constraint set_in_reif(grid[1], -infinity..1 union 4..infinity, b) :: "named";
        constraint bool_clause([], [b]);
        constraint bee_table([x], 2, [3, 4]);
        constraint bee_regular([x], 1, 3..4, [1, 0], 1, {1});
        constraint int_pow(x, 2, 9);
        solve :: seq_search([warm_start_array([warm_start([x, 3, b], [5, 3, true])]), other([| 1, 2 | 3, 4 |], 0.5, "s"),
                 int_search(grid, first_fail, indomain_max, complete)]) :: restart_luby(10) maximize y;
        """;

    [Fact]
    public void Every_output_is_printed_whether_fixed_aliased_or_empty()
    {
        FlatZincFile file = Flat.Read(Sample);
        using var text = new StringWriter();
        file.WriteSolution(text, file.Model.Solve(null, Flat.Cancellation).Solution!.ValueOf);
        Assert.Equal("""
            x = 3;
            alias = 3;
            fixed = true;
            grid = array2d(0..1, -1..0, [3, 16, 23, 3]);
            none = array2d(1..0, 1..3, []);

            """, text.ToString());
        Assert.Equal(["x", "grid[1,-1]", "alias", "fixed", "grid[0,-1]", "grid[0,0]", "grid[1,0]"],
            file.Model.Variables.Select(variable => variable.Name));
    }

    [Fact]
    public void Warm_starts_are_hints_and_search_annotations_are_kept_apart()
    {
        FlatZincFile file = Flat.Read(Sample);
        Assert.Equal([("x", 5), ("b", 1)], file.Model.Hints.Select(hint => (hint.Variable.Name, hint.Value)));
    }

    [Fact]
    public void A_constraint_is_quoted_as_written()
    {
        FlatZincFile file = Flat.Read(Sample);
        SourceSpan last = file.Model.Constraints[^1].Origin;
        Assert.Equal((21, "constraint int_pow(x, 2, 9);"), (last.Line, file.Quote(last)));
    }

    [Theory]
    [InlineData("constraint int_lin_eq([2, -1, 3], [x, z, y], 4) :: defines_var(z); solve satisfy;", 2, 3, -4)]
    [InlineData("constraint int_lin_eq([2, 1, 3], [x, z, y], 4); solve minimize z;", -2, -3, 4)]
    public void A_linear_equation_is_solved_for_the_variable_that_it_defines(string items, long x, long y, long constant)
    {
        BoolExpr equation = Flat.Read("var 0..9: x; var 0..9: y; var 0..9: z;" + items).Model.Constraints[0].Condition;
        Assert.Equal("z", Assert.IsType<IntVar>(equation.Int(0)).Name);
        Assert.Equal([x, y, constant], equation.Int(1).Numbers);
    }

    [Theory]
    [InlineData("var 1..3: x = 4; solve satisfy;")]
    [InlineData("var 1..3: x; var 4..5: y = x; solve satisfy;")]
    [InlineData("var 1..3: x; array [1..2] of var 0..2: a = [x, 3]; solve satisfy;")]
    [InlineData("var 1..0: x; solve minimize 3;")]
    public void An_assignment_outside_the_declared_domain_has_no_solution(string text) =>
        Assert.Equal(SolveStatus.Unsatisfiable, Flat.Read(text).Model.Solve(null, Flat.Cancellation).Status);

    [Theory]
    [InlineData("constraint int_tims(x, 2);", "2:12: error: unknown constraint 'int_tims'; did you mean 'int_times'?")]
    [InlineData("constraint gecode_nooverlap(x);", "2:12: error: unknown constraint 'gecode_nooverlap'; flatten the model for this solver")]
    [InlineData("constraint int_le(totl, 2);", "2:19: error: 'totl' is not declared; did you mean 'total'?")]
    [InlineData("constraint int_le(x);", "2:12: error: 'int_le' takes 2 arguments, but has 1")]
    [InlineData("constraint int_le(x, true);", "2:22: error: argument 2 of 'int_le' must be an integer, but is a Boolean constant")]
    [InlineData("constraint int_lin_le([x], [x], 1);", "2:23: error: argument 1 of 'int_lin_le' must be an array of integer constants")]
    [InlineData("constraint int_lin_le([1, 2], [x], 1);", "2:12: error: in 'int_lin_le', arguments 1 and 2 must have one length")]
    [InlineData("constraint int_le(x, 2) constraint int_le(x, 2);", "2:25: error: expected ';', found 'constraint'")]
    [InlineData("constraint int_le(x, 99999999999999999999);", "2:22: error: this integer is past the supported range")]
    [InlineData("constraint int_le(x, 2) :: a(b[);", "2:32: error: expected ']', found ')'")]
    [InlineData("constraint int_le(x, 2) :: \"open;", "2:28: error: this string has no closing quote")]
    [InlineData("constraint int_le(x, 1x);", "2:22: error: this is neither a number nor a name")]
    [InlineData("constraint int_le(x, 1.5);", "2:22: error: argument 2 of 'int_le' must be an integer, but is a float")]
    [InlineData("constraint float_sin(1.0, 1.0);", "2:12: error: 'float_sin' is not supported")]
    [InlineData("constraint fzn_table_int([x, x], [1, 2, 3]);", "2:12: error: in 'fzn_table_int', read as 'bee_table', argument 3")]
    [InlineData("constrain int_le(x, 2);",
        "2:1: error: expected a declaration, 'constraint' or 'solve', found 'constrain'; did you mean 'constraint'?")]
    [InlineData("var 0.0..1.0e99999: f;", "2:10: error: expected a float")]
    [InlineData("var set of float: f;", "2:12: error: sets of floats are not supported")]
    [InlineData("array [1..999999999] of var bool: b;", "2:35: error: 'b' has more than the limit")]
    [InlineData("var 0..4611686018427387904: big;", "2:29: error: a bound of 'big' is past the supported range")]
    [InlineData("var bool: x;", "2:11: error: 'x' is declared twice")]
    [InlineData("array [1..2000000000] of var int: a = [x];", "2:39: error: 'a' must have 2000000000 items, but has 1")]
    [InlineData("array [1..1] of var int: a :: output_array([1..2]) = [x];", "2:26: error: the index sets of output_array do not fit")]
    [InlineData("include \"globals.mzn\";", "2:1: error: this is MiniZinc and not FlatZinc")]
    [InlineData("solve satisfy;", "3:1: error: expected the end of the file after the solve item")]
    public void A_mistake_is_located_and_explained(string item, string message)
    {
        var error = Assert.Throws<InputException>(() => Flat.Read($"var 1..3: x; var 1..3: total;\n{item}\nsolve satisfy;"));
        Assert.StartsWith("m.fzn:" + message, error.Message, StringComparison.Ordinal);
        Assert.Equal(error.Diagnostics[0].Line == 2 ? item : "solve satisfy;", error.Diagnostics[0].SourceLine);
    }

    [Fact]
    public void Faulty_constraints_are_reported_together()
    {
        const string Text = "constraint a(1);\nconstraint int_le(1, 2);\nconstraint int_le(b, 2);\nsolve satisfy;";
        var error = Assert.Throws<InputException>(() => Flat.Read(Text));
        Assert.Equal([1, 3], error.Diagnostics.Select(diagnostic => diagnostic.Line));
    }

    [Fact]
    public void Deep_annotations_and_long_strings_are_skipped()
    {
        static string Many(string text, int times) => string.Concat(Enumerable.Repeat(text, times));
        string nested = $"{Many("f([", 200_000)}\"{Many("é", 100_000)}\"{Many("])", 200_000)}", comment = Many("%", 100_000);
        FlatZincFile file = Flat.Read($"var bool: b :: {nested} :: output_var; % {comment}\nconstraint bool_eq(b, true); solve satisfy;");
        Assert.Single(file.Model.Variables);
        Assert.Equal("constraint bool_eq(b, true);", file.Quote(file.Model.Constraints[0].Origin));
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => FlatZincFile.Read(new StringReader(Sample), "m.fzn", new(canceled: true)));

    [Fact]
    public void Mutated_files_are_read_or_refused_cleanly()
    {
        string[] pieces =
        [
            .. "()[]{},;:=\"-.|%\n\0é".Select(c => $"{c}"), "..", "::", "0", "-1", "4611686018427387903", "-4611686018427387903",
            "9223372036854775808", "infinity", "[]", "{}", "1..0", "x", "grid", "b", "1.0", "int", "var", "warm_start", "defines_var",
        ];
        string[] keys = [.. FlatOracles.All.Keys];
        var random = new Random(1);
        int refused = 0;
        const int Trials = 6000;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = trial % 3 == 0
                ? Sample
                : new RandomCall(keys[random.Next(keys.Length)], FlatForm.Plain, trial, leavesOneUnbounded: true).Text;
            for (int edits = random.Next(1, 3); edits > 0; edits--) text = Mutate(text, random.GetItems(pieces, 1)[0], random);
            Exception? error = Record.Exception(() => Flat.Read(text));
            if (error is not (null or InputException { Diagnostics: [{ Line: > 0 }, ..] })) Assert.Fail($"{error}\n{text}");
            if (error is not null) refused++;
        }
        Assert.InRange(refused, Trials / 10, Trials * 9 / 10);
    }

    /// <summary>Half of the edits replace a number, which often leaves the file well formed.</summary>
    private static string Mutate(string text, string piece, Random random)
    {
        int at = random.Next(text.Length), digit = text.AsSpan(at).IndexOfAnyInRange('0', '9');
        return random.Next(2) == 0 && digit >= 0
            ? text.Remove(at + digit, 1).Insert(at + digit, random.GetItems(["0", "7", "4611686018427387903", "3037000500", piece], 1)[0])
            : text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, piece);
    }
}
