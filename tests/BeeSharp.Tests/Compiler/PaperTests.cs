using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>The paper's worked examples, by the bits that are left. Only its own rules are at work.</summary>
public class PaperTests
{
    private static readonly CompileOptions PaperRules = new() { OrderBitsForAll = true, Without = (Technique)~0 };

    [Fact]
    public void Bounds_fix_the_leading_and_trailing_bits() =>
        AssertBits("new_int(x,0,9) int_geq(x,3) int_leq(x,5)", "x = [1,1,1,x4,x5,0,0,0,0]");

    [Fact]
    public void A_hole_is_a_repeated_bit() =>
        AssertBits("new_int(x,0,9) int_neq(x,2) int_neq(x,5) int_neq(x,7)", "x = [x1,x2,x2,x4,x5,x5,x7,x7,x9]");

    [Fact]
    public void Two_integers_that_add_up_to_a_constant_are_mirror_images() =>
        AssertBits("new_int(a,0,5) new_int(b,0,5) int_plus(a,b,5)", "a = [a1,a2,a3,a4,a5]", "b = [-a5,-a4,-a3,-a2,-a1]");

    [Fact]
    public void Neq_1_equates_the_bits_round_a_constant() => AssertBits("new_int(x,0,4) int_neq(x,2)", "x = [x1,x2,x2,x4]");

    [Fact]
    public void Neq_2_equates_a_mirrored_pair_of_bits() => AssertBits(
        "new_int(x,0,4) new_int(y,0,4) int_order2bool_array(x,[a,p,q,b],0) int_order2bool_array(y,[c,-q,-p,d],0) int_neq(x,y)",
        "x = [x1,x2,x2,x4]", "y = [y1,-x2,-x2,y4]");

    [Fact]
    public void Neq_2_does_not_apply_where_the_pair_is_at_different_values() => AssertBits(
        "new_int(x,0,4) new_int(y,0,4) int_order2bool_array(x,[a,p,q,b],0) int_order2bool_array(y,[-q,-p,c,d],0) int_neq(x,y)",
        "x = [x1,x2,x3,x4]", "y = [-x3,-x2,y3,y4]");

    [Theory]
    [InlineData("new_int(x,[0,1,3,4]) new_int(y,[0,1,3,4])", 4)] // neq_3: no clause for the hole
    [InlineData("new_int(x,2,5) new_int(y,0,3)", 2)] // neq_4: none for the leading ones and trailing zeros
    public void Neq_has_one_clause_for_each_value_in_common(string declarations, int common)
    {
        const int Ordering = 4;
        Assert.Equal(Ordering + common,
            Compile(declarations + " allDiff([x,y])", PaperRules with { AllDifferent = AllDifferentEncoding.Order }).Statistics.Clauses);
    }

    [Fact]
    public void Plus_with_a_constant_operand_shifts_the_bits() =>
        AssertBits("new_int(a,0,3) new_int(c,0,9) int_plus(a,2,c)", "a = [a1,a2,a3]", "c = [1,1,a1,a2,a3,0,0,0,0]");

    [Fact]
    public void A_plus_b_is_14_leaves_two_variables_and_one_clause()
    {
        const string Text = "new_int(a,1,8) new_int(b,1,8) int_plus(a,b,14)";
        AssertBits(Text, "a = [1,1,1,1,1,1,a7,a8]", "b = [1,1,1,1,1,1,-a8,-a7]");
        Statistics statistics = Compile(Text, new()).Statistics;
        Assert.Equal((2, 1), (statistics.Variables, statistics.Clauses));
    }

    [Theory]
    [InlineData("[a,b,true,d,e],3", "[a,b,d,e],2")]
    [InlineData("[a,b,false,d,e],3", "[a,b,d,e],3")]
    [InlineData("[c,a,b,-c,d,e],3", "[a,b,d,e],2")]
    public void Cardinality_drops_constants_and_opposite_literals(string before, string after)
    {
        static int[][] Clauses(string arguments) =>
            [.. Compile($"new_bool(a) new_bool(b) new_bool(d) new_bool(e) bool_array_sum_leq({arguments})", PaperRules).Clauses];
        Assert.Equal(Clauses(after), Clauses(before));
    }

    [Fact]
    public void AllDiff_1_takes_a_pair_of_values_from_the_others() => AssertBits(
        "new_int(a,0,1) new_int(b,0,1) new_int(c,0,7) new_int(d,0,7) new_int(e,0,7) allDiff([a,b,c,d,e])",
        "a = [a1]", "b = [-a1]", "c = [1,1,c3,c4,c5,c6,c7]", "d = [1,1,d3,d4,d5,d6,d7]", "e = [1,1,e3,e4,e5,e6,e7]");

    [Fact]
    public void AllDiff_2_gives_two_values_to_their_only_candidates() => AssertBits(
        "new_int(a,0,4) new_int(b,0,4) new_int(c,2,4) new_int(d,2,4) new_int(e,2,4) allDiff([a,b,c,d,e])",
        "a = [a1,0,0,0]", "b = [-a1,0,0,0]", "c = [1,1,c3,c4]", "d = [1,1,d3,d4]", "e = [1,1,e3,e4]");

    [Fact]
    public void The_four_vertex_labelling_simplifies_as_in_the_paper()
    {
        const string Labels = "new_int(v4,1,8) new_int(e4,1,8) new_int(v1,1,8) new_int(v2,1,8) new_int(v3,1,8) "
            + "new_int(e1,1,8) new_int(e2,1,8) new_int(e3,1,8)"
            + " int_array_plus([v4,e4],14) allDiff([v1,v2,v3,v4,e1,e2,e3,e4])";
        const string Third = " int_array_plus([v3,e2,e3,e4],14)", Others = " int_array_plus([v1,e1,e2],14) int_array_plus([v2,e1,e3],14)";
        Assert.Equal(
            ["v4 = [1,1,1,1,1,1,v4_7,v4_7]", "e4 = [1,1,1,1,1,1,-v4_7,-v4_7]", "v1 = [1,v1_2,v1_3,v1_4,v1_5,v1_6,v1_6,0]"],
            Compile(Labels, PaperRules).ShowBits().Take(3));
        Assert.Contains("v3 = [1,v3_2,v3_3,v3_4,v3_5,0,0,0]", Compile(Labels + Third, PaperRules).ShowBits());

        Statistics statistics = Compile(Labels + Third + Others, new()).Statistics;
        Assert.InRange(statistics.Variables, 0, 48);
        Assert.InRange(statistics.Clauses, 0, 301);
    }

    [Fact]
    public void A_comparator_with_different_outputs_has_opposite_inputs() =>
        Assert.Equal(["a = a", "b = -a"], Compile("new_bool(a) new_bool(b) comparator(a,b,true,false)", new()).ShowBits());

    [Fact]
    public void A_quasigroup_needs_no_order_bits()
    {
        var model = new Model();
        IntVar[][] rows = [.. Enumerable.Range(0, 4).Select(row => model.NewInts($"r{row}", 4, 1, 4))];
        for (int i = 0; i < 4; i++) model.Add(AllDifferent(rows[i]) & AllDifferent(rows.Select(row => row[i])));
        Assert.Equal(4 * 4 * 4, model.Compile().Statistics.Variables);
    }

    private static CompiledModel Compile(string text, CompileOptions options) => BeeFormat.Parse(text).Compile(options);

    private static void AssertBits(string text, params string[] expected) => Assert.Equal(expected, Compile(text, PaperRules).ShowBits());
}
