using System.Text.RegularExpressions;
using BeeSharp.Formats.Bee;
using static BeeSharp.Tests.BeeTesting;

namespace BeeSharp.Tests;

public partial class BeeLanguageTests
{
    public static TheoryData<string> ConstraintNames => [.. BeeLanguage.Forms.OfType<BeeConstraint>().Select(form => form.Name)];

    [Theory]
    [MemberData(nameof(ConstraintNames))]
    public void Every_form_of_a_constraint_agrees_with_brute_force(string name)
    {
        var random = new Random(name.Sum(letter => letter));
        foreach (string suffix in new[] { "", "_reif", "_implied" })
        {
            for (int round = 0; round < 7; round++)
            {
                var statement = new RandomStatement(BeeLanguage.Find(name, out _), suffix, random);
                string expected = Show(statement.Solutions);
                AssertSolutions(expected, statement.Text);
                if (round < 1) AssertSolutions(expected, Read(statement.Text).Model.ToBee());
            }
        }
    }

    [Theory]
    [InlineData("new_int(x,[4,(-5)-(-4),1-2,-1--1,])", "-1; -4; -5; 1; 2; 4")]
    [InlineData("new_int_direct(x,1,2) new_int_dual(y,[3])", "1 3; 2 3")]
    [InlineData("new_int(x,3,1)", "")]
    [InlineData("new_temp_int(x,[]) new_bool(b)", "")]
    [InlineData("new_bool(b) new_temp_bool(c) new_direct(d,1,2) new_temp_int_direct(e,1,2) new_temp_int_dual(f,[1,5])", "0; 1")]
    [InlineData("new_int(x,[1,4]) new_int_plusK(y,x,-2) new_int_direct_plusK(z,-y,1) new_int_dual_plusK(w,3,4)", "1 -1 2 7; 4 2 -1 7")]
    [InlineData("new_int(x,[-7,5]) new_int_mulK(y,x,-3) new_int_mulK(z,x,0)", "-7 21 0; 5 -15 0")]
    [InlineData("new_int(x,[-7,5]) new_int_divK(y,x,2) new_int_divK(z,x,-2)", "-7 -3 3; 5 2 -2")]
    [InlineData("new_int(x,1,2) new_int_divK(y,x,0)", "")]
    [InlineData("new_int(x,1,2) int_eq(x,1) new_int_plusK(x,x,5) int_gt(x,3)", "1 6")]
    [InlineData("new_int(x,-1,1) new_int(y,-1,1) int_eq(x,true) int_eq(y,false)", "1 0")]
    [InlineData("new_bool(a) bool_or(a,h) bool_eq(h,false)", "1")]
    [InlineData("new_bool(a) bool2int(a,-i) int_eq(i,-1)", "1")]
    [InlineData("new_bool(a) new_bool(b) int_order2bool_array(i,[a,b],5) int_geq(i,6)", "1 0; 1 1")]
    [InlineData("new_bool(a) new_bool(b) int_direct2bool_array(i,[a,b],5) int_geq(i,6)", "0 1")]
    [InlineData("new_bool(z) int_direct2bool_array_reif(i,[],5,z)", "0")]
    [InlineData("new_bool(a) new_bool(z) bool2int_reif(a,i,z) int_eq(i,1)", "0 0; 1 1")]
    [InlineData("new_int(x,-9,9) new_int(y,-9,9) int_mod(5,-3,x) int_mod(-5,-3,y)", "-2 2")]
    [InlineData("new_int(x,[-4611686018427387903,0]) int_array_allDiffCond([x,0],[true,true])", "-4611686018427387903")]
    [InlineData("new_bool(a) new_bool(d) begin_group bool_xor_reif(a,b,c) bool_xor_reif(c,b,d) end_group", "0 0; 1 1")]
    public void Declarations_and_hidden_names_mean_what_the_reference_says(string text, string solutions) =>
        AssertSolutions(solutions, text);

    [Theory]
    [InlineData("new_bool(a) new_int(x,1,2) new_int(s,0,7) int_array_sumCond_eq([a],[x],s)", "0 1 0; 0 2 0; 1 1 1; 1 2 2")]
    [InlineData("new_int(s,-1,5) bool_array_sum_eq([a],s)", "0; 1")]
    [InlineData("new_int(x,0,4) direct_lt(2,x)", "3; 4")]
    [InlineData("new_int_direct(x,1,4)", "1; 2; 3; 4")]
    [InlineData("new_bool(a) bool_array_sum_eq([a,b,c,d],-3)", "")]
    [InlineData("new_bool(a) int_arrays_neq([],[])", "")]
    public void What_BumbleBEE_gets_wrong_comes_out_right(string text, string solutions) => AssertSolutions(solutions, text);

    [Theory]
    [InlineData("new_int(a,-7,7) int_mod(a,3,-1)", "-1; -4; -7")]
    [InlineData("new_int(d,-2,2) new_int(q,-9,9) int_div(-7,d,q)", "-1 7; -2 3; 1 -7; 2 -3")]
    [InlineData("new_int(d,-2,2) new_bool(b) int_div_reif(6,d,3,b)", "-1 0; -2 0; 0 0; 1 0; 2 1")]
    [InlineData("new_int(i,-1,3) new_bool(b) int_array_element_reif(i,[5,7,5],5,b)", "-1 0; 0 1; 1 0; 2 1; 3 0")]
    [InlineData("new_int(z,-9,9) int_pow(-1,-2,z)", "1")]
    [InlineData("new_int(x,[0,4294967296]) new_int(y,[0,4294967296]) allDiff([x,y])", "0 4294967296; 4294967296 0")]
    [InlineData("new_int(a,0,1) new_int(b,0,1) int_array_lin_leq([-3,2],[a,b],-1)", "1 0; 1 1")]
    [InlineData("new_int(x,1,3) new_int(y,1,3) allDiff([x,y,x])", "")]
    [InlineData("new_bool(a) new_bool(b) bool_array_sum_leq([a,a,a,b,-b],3)", "0 0; 0 1")]
    [InlineData("new_int(a,-20,20) new_int_mulK(c,a,2) int_in(c,[-4,1,6])", "-2 -4; 3 6")]
    [InlineData("new_bool(a) new_bool(b) new_bool(p) bool_array_pb_eq_implied([2,4],[a,b],3,p)", "0 0 0; 0 1 0; 1 0 0; 1 1 0")]
    public void Edge_cases_have_the_right_solutions(string text, string solutions) => AssertSolutions(solutions, text);

    [Theory]
    [InlineData("new_int(x,-2,2) new_int(y,-2,2) new_int(z,-9,9) int_pow(x,y,z)", 23)]
    [InlineData("new_bool(a) new_bool(b) new_bool(c) new_bool(e) "
        + "bool_array_pb_leq_implied([1500000000,1500000001,1500000002],[a,b,c],2000000000,e)", 12)]
    [InlineData("new_int(x,0,3) new_int(y,0,3) new_bool(p) int_array_lin_eq_implied([3,4],[x,y],7,p)", 17)]
    public void Edge_cases_have_the_right_number_of_solutions(string text, int count) => Assert.Equal(count, Solve(Read(text).Model).Count);

    [Theory]
    [InlineData("new_int(a,0,1000000) new_int(b,0,1000000) new_int(c,0,1000000) allDiff([a,b,c]) "
        + "new_int(s,0,3000000) int_array_plus([a,b,c],s) solve minimize s", 3)]
    [InlineData("new_int(x,1,1152921504606846976) int_mod(x,1000,7) solve minimize x", 7)]
    [InlineData("new_int(x,[2,5]) solve minimize -x", -5)]
    [InlineData("new_temp_int(x,[2,5]) solve maximize(x).", 5)]
    [InlineData("solve maximize 4", 4)]
    public void Goals_are_reached(string text, long best) => Assert.Equal([best], Read(text).Model.Solve(null, Token).ObjectiveValues);

    [Theory]
    [InlineData("queens", 92)]
    [InlineData("sum14", 3)]
    [InlineData("meetings", 0)]
    public void The_examples_have_the_solutions_that_they_claim(string name, int count) =>
        Assert.Equal(count, Solve(BeeFormat.Load(PathOf($"examples/{name}.bee"))).Count);

    [Fact]
    public void The_knapsack_is_worth_what_it_claims() =>
        Assert.Equal([36], BeeFormat.Load(PathOf("examples/knapsack.bee")).Solve(null, Token).ObjectiveValues);

    [Fact]
    public void The_reference_lists_exactly_the_forms_of_the_language()
    {
        string[] relations = ["eq", "neq", "leq", "geq", "lt", "gt"];
        var listed = ListedForm().Matches(File.ReadAllText(PathOf("docs/language.md")))
            .SelectMany(match => relations.Select(relation => match.Groups[1].Value.Replace("REL", relation)));
        Assert.Equal(BeeLanguage.Forms.Select(form => $"{form.Name}({form.Signature})").Order(), listed.Distinct().Order());
    }

    [Fact]
    public void The_models_in_the_reference_are_clean_and_satisfiable()
    {
        string[] blocks = [.. File.ReadAllText(PathOf("docs/language.md")).Split("```bee\n").Skip(1).Select(rest => rest.Split("```")[0])];
        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.True(Read(block).Warnings.Count == 0 && Solve(Read(block).Model).Count > 0));
    }

    /// <summary>A call in the first cell of a table's row.</summary>
    [GeneratedRegex(@"(?<=^\|[^|\n]*)`(\w+\([\w,]+\))`", RegexOptions.Multiline)]
    private static partial Regex ListedForm();
}
