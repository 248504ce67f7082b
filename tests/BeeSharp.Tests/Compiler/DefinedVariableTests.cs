using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Hidden variables whose domains are tighter than the expressions that the compiler puts in their place.</summary>
public class DefinedVariableTests
{
    // Each is total, or in range, only while its first operand keeps to its domain.
    private static readonly Func<IntExpr, IntExpr, BoolExpr, BoolExpr>[] Uses =
    [
        (d, k, flag) => flag == (d * k % d == 0),
        (d, k, flag) => flag == (k / d == k),
        (d, k, flag) => flag == (Pow(d, k - 2) == 1),
        (d, k, flag) => flag == (Element([k, 1, 2], d) >= 1),
        (d, k, flag) => Element([k == 0, flag, k == 2], d),
        (d, k, flag) => flag == (Max(d, 0) + k <= 2),
        (d, k, flag) => flag == (Abs(d) <= k),
    ];

    private static readonly Domain[] Domains =
        [Domain.Range(1, 2), Domain.Range(0, 2), Domain.Of(0, 2), Domain.Range(-1, 2), Domain.Of(-1, 1, 2)];

    public static TheoryData<int> EachUse => [.. Enumerable.Range(0, Uses.Length)];

    [Theory]
    [MemberData(nameof(EachUse))]
    public void Groups_that_differ_only_in_a_defined_domain_keep_their_own_solutions(int use)
    {
        foreach (var (first, second) in Domains.SelectMany(_ => Domains, (first, second) => (first, second)))
        {
            Model pair = Copies(use, first, second);
            SolutionSet solutions = pair.Solutions(pair.Variables.TakeLast(4));
            IEnumerable<string> expected = Enumeration.ByBruteForce(Copies(use, second)).Select(values => string.Join(' ', values[..4]));
            Assert.Equal(expected.Order(), solutions.Select(solution => string.Join(' ', solution.Values[5..9])).Order());
        }
    }

    [Theory]
    [MemberData(nameof(EachUse))]
    public void A_tight_domain_holds_under_every_setting(int use)
    {
        foreach (Domain domain in Domains) Enumeration.AssertSameSolutions(Copies(use, domain), Enumeration.Settings, $"domain {domain}");
    }

    [Fact]
    public void A_boolean_element_takes_an_index_whose_definition_reaches_below_zero()
    {
        var model = new Model();
        IntVar up = model.NewInt("up", 0, 4), down = model.NewInt("down", 0, 4);
        IntVar index = model.DeclareInt("index", Domain.Range(0, 2), hidden: true, default);
        model.Add(model.NewBool("picked") == Element(model.NewBools("item", 3), index));
        model.Add(index == up - down);
        Enumeration.AssertSameSolutions(model, Enumeration.Settings, "an element before its index's definition");
    }

    [Fact]
    public void An_element_takes_an_index_whose_bits_are_in_range_before_its_domain_is()
    {
        var model = new Model();
        IntVar index = model.NewInt("index", 0, 2), item = model.NewInt("item", 0, 2);
        model.Add(Inverse([1, 0, 2], [index, 0, 2]));
        model.Add(model.NewBool("isLarge") == (Element([item, 2], index) > 1));
        Enumeration.AssertSameSolutions(model, Enumeration.Settings, "an index that an earlier constraint confines");
    }

    [Fact]
    public void The_integer_of_a_defined_variable_lies_in_its_domain_before_any_rule_runs()
    {
        Model model = Copies(0, Domain.Of(0, 2));
        var compilation = Compilation.For(model, model.Constraints, new(), optimizes: false);
        IVariable defined = model.AllVariables[^1];
        Assert.True(compilation.Definitions.Defines(defined));
        IntView view = compilation.ViewOf(defined);
        Assert.Equal([0, 2], view.ToArray());
    }

    [Fact]
    public void A_compilation_of_part_of_a_model_draws_nothing_from_the_rest_of_a_group()
    {
        var model = new Model();
        BoolVar a = model.NewBool("a"), b = model.NewBool("b");
        Constraint either = model.Add(a | b);
        model.Group(either, model.Add(!a), model.Add(!b));
        var compilation = Compilation.For(model, [either], new(), optimizes: false);
        Assert.True(compilation.Attempt(() =>
        {
            compilation.Add([either], []);
            compilation.Flush();
        }));
    }

    // For each domain: four variables, a hidden difference with that domain, and a group of one constraint that uses it.
    private static Model Copies(int use, params Domain[] domains)
    {
        var model = new Model();
        foreach (Domain domain in domains)
        {
            IntVar a = model.NewInt("a", 0, 2), b = model.NewInt("b", 0, 1), k = model.NewInt("k", 0, 3);
            BoolVar flag = model.NewBool("flag");
            IntVar difference = model.DeclareInt("difference", domain, hidden: true, default);
            model.Add(difference == a - b);
            model.Group(model.Add(Uses[use](difference, k, flag)));
        }
        return model;
    }
}
