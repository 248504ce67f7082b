using BeeSharp.Compiler;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

public class OpenDomainTests
{
    [Theory]
    [InlineData("int_lin_eq([2, -3], [x, a], 1)", "{-2..5}")]
    [InlineData("int_plus(y, y, x); constraint int_times(a, a, y)", "{0..18}")]
    [InlineData("int_le(0, x); constraint int_le(0, y); constraint int_lin_le([1, 2], [x, y], 5000000000000)", "{0..5000000000000}")]
    [InlineData("int_le_reif(a, x, true); constraint int_max(x, 0, a)", "{0..3}")]
    [InlineData("array_int_element(y, [4, -7], x)", "{-7..4}")]
    [InlineData("int_mod(a, 7, x)", "{-2..3}")]
    [InlineData("int_times(x, y, 12)", "{-12..12}")]
    [InlineData("int_times(x, x, y); constraint int_le(y, 49)", "{-7..7}")]
    [InlineData("int_pow(x, 3, y); constraint set_in(y, 0..63)", "{-3..3}")]
    [InlineData("fzn_member_int([a, 9], x)", "{-2..9}")]
    [InlineData("set_in(x, 5..infinity); constraint int_le(x, 6)", "{5..6}")]
    public void Bounds_follow_from_the_constraints(string constraints, string domain)
    {
        FlatZincFile file = Read(constraints);
        Assert.Equal(domain, file.Model.Variables[0].Domain.ToString());
        Assert.Empty(file.Model.Invented);
    }

    // Each cost is 0 or 5 above another number: a constant, a variable that all share, or the cost before or after it.
    [Theory]
    [InlineData("0")]
    [InlineData("shared")]
    [InlineData("before")]
    [InlineData("after")]
    public void Bounds_that_follow_by_cases_are_found_in_a_model_of_any_size(string under)
    {
        const int Count = 3000;
        IEnumerable<int> all = Enumerable.Range(1, Count);
        string Under(int i) => under switch
        {
            "before" => i > 1 ? $"c{i - 1}" : "0",
            "after" => i < Count ? $"c{i + 1}" : "0",
            _ => under,
        };
        FlatZincFile file = Flat.Read("var 0..9: shared; var int: total :: output_var;"
            + string.Concat(all.Select(i => $"var int: c{i} :: output_var; var bool: on{i}; var bool: off{i};"))
            + string.Concat(all.Select(i => $"""
                constraint int_lin_eq_reif([1, -1], [c{i}, {Under(i)}], 5, on{i});
                constraint int_lin_eq_reif([1, -1], [c{i}, {Under(i)}], 0, off{i});
                constraint bool_clause([on{i}, off{i}], []);
                """))
            + $"constraint int_lin_eq([{string.Concat(all.Select(_ => "1, "))}-1], [{string.Concat(all.Select(i => $"c{i}, "))}total], 0);"
            + "solve minimize total;");
        Assert.Empty(file.Model.Invented);
        long most = under switch { "0" => 5 * Count, "shared" => 14 * Count, _ => 5L * Count * (Count + 1) / 2 };
        Assert.Equal(Domain.Range(0, most), file.Model.Variables.First(variable => variable.Name == "total").Domain);
    }

    [Fact]
    public void A_contradiction_needs_no_invented_bound()
    {
        FlatZincFile file = Read("int_le(x, a); constraint int_le(4, x); constraint int_ne(x, y)");
        Assert.Empty(file.Model.Invented);
        Assert.Equal(SolveStatus.Unsatisfiable, file.Model.Solve(null, Flat.Cancellation).Status);
    }

    [Theory]
    [InlineData("int_lin_eq([1, 1], [x, y], 1000000000000); constraint int_lin_eq([1, -1], [x, y], 2)", 500000000001)]
    [InlineData("int_lin_eq([1000000000000, 999999999999], [x, y], 1000000000000)", 1)]
    [InlineData("int_le(4000000000, x); constraint int_lt(x, y); constraint int_lin_eq([2, -1], [x, y], 3999999999)", 4000000000)]
    [InlineData("int_times(x, x, y) :: defines_var(y); constraint int_lin_eq([1, -6], [y, x], -9)", 3)]
    public void Invented_bounds_are_announced_and_leave_room_for_the_arithmetic(string constraints, long leastX)
    {
        FlatZincFile file = Read(constraints, "minimize x");
        Assert.NotEmpty(file.Model.Invented);
        Assert.Matches(@"^m.fzn:1:\d+: warning: no bounds follow from the constraints for '[xy]'", Assert.Single(file.Warnings).ToString());
        Assert.Equal([leastX], file.Model.Solve(null, Flat.Cancellation).ObjectiveValues);
    }

    /// <summary>b only looks like a guard of y: the last of a long chain wants it false.</summary>
    [Fact]
    public void A_constraint_too_far_away_to_be_looked_at_still_counts()
    {
        IEnumerable<int> links = Enumerable.Range(1, 3000);
        FlatZincFile file = Flat.Read("var int: y; var bool: b0;" + string.Concat(links.Select(i => $"var bool: b{i};"))
            + "constraint int_eq_reif(y, 0, b0);" + string.Concat(links.Select(i => $"constraint bool_eq(b{i}, b{i - 1});"))
            + "constraint bool_eq(b3000, false); solve satisfy;");
        Assert.Equal(SolveStatus.Satisfiable, file.Model.Solve(null, Flat.Cancellation).Status);
    }

    [Fact]
    public void Bounds_do_not_creep_around_a_cycle_without_end() =>
        Assert.NotEmpty(Read("int_le(0, x); constraint int_lt(x, y); constraint int_lt(y, x)").Model.Invented);

    [Fact]
    public void Bounds_that_creep_out_of_range_are_no_mistake_of_the_file() =>
        Assert.NotEmpty(Read("int_le(1, x); constraint int_lin_le([9, -1], [x, y], 0); constraint int_le(y, x)").Model.Invented);

    [Theory]
    [InlineData("int_le(x, 10)", "maximize x", 4, 10, true)]
    [InlineData("int_le(x, 10)", "maximize x", 5, 10, false)]
    [InlineData("int_le(0, x)", "minimize x", 0, 2, true)]
    [InlineData("int_le(0, x)", "minimize x", 0, 1, false)]
    public void Bounds_must_hold_every_value_that_beats_the_best(string constraint, string goal, long min, long max, bool isEnough)
    {
        Model box = Read(constraint, goal).Model;
        Assert.Equal(isEnough, BoundedModel.HoldsOne(box, [new(0, min, max)], new(box, [3, 0, 0]), Flat.Cancellation));
    }

    [Fact]
    public void A_product_past_the_limit_has_its_small_solutions_and_no_proof_beyond_them()
    {
        static FlatZincFile Cube(long least) => Flat.Read($"""
            var {least}..4000000: x :: output_var; var int: square; var int: cube;
            constraint int_times(x, x, square); constraint int_times(square, x, cube); constraint int_le(30, cube);
            solve minimize cube;
            """);
        FlatZincFile small = Cube(1), large = Cube(3_000_000);
        Solution best = small.Model.Solve(null, Flat.Cancellation).Solution;
        Assert.Equal(("x = 4;\n", true), (Flat.Printed(small, best), small.AdmitsProof(best)));
        Assert.Equal((SolveStatus.Unsatisfiable, false), (large.Model.Solve(null, Flat.Cancellation).Status, large.AdmitsProof(null)));
    }

    private static FlatZincFile Read(string constraints, string goal = "satisfy") =>
        Flat.Read($"var int: x :: output_var; var int: y; var -2..3: a; constraint {constraints}; solve {goal};");
}
