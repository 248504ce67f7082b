using System.Text.Json.Nodes;

namespace BeeSharp.Tests;

/// <summary>Choosing an engine, and learning who found what.</summary>
public sealed class EngineCommandTests : Sandbox
{
    private const string Best = Sum + "solve maximize x";

    [Theory]
    [InlineData("sat", "^(clause|fresh-start)")]
    [InlineData("propagation", "^(dive|propagation|relaxation|neighbourhoods)")]
    public void A_forced_engine_runs_only_its_own_strategies(string engine, string own)
    {
        string output = BeeWithInput(Best, "solve", "-", "--engine", engine, "--json", "--stats").Succeeded().Output;
        JsonNode result = JsonNode.Parse(output.TrimEnd().Split('\n')[^1])!;
        JsonObject strategies = result["statistics"]!["strategies"]!.AsObject();
        Assert.Equal(("optimal", 3), ((string)result["status"], (int)result["objective"]));
        Assert.All(strategies, strategy => Assert.Matches(own, strategy.Key));
        Assert.Equal((int)result["solutions"], strategies.Sum(strategy => (int)strategy.Value["solutions"]));
    }

    [Theory]
    [InlineData("sat")]
    [InlineData("propagation")]
    public void Each_engine_enumerates_and_explains(string engine)
    {
        Assert.Equal(SumSolutions, BeeWithInput(Sum, "solve", "-", "--all", "--engine", engine).Succeeded().Solutions.Order());
        Ran why = BeeWithInput(Sum + "int_neq(x,2)\nint_lt(y,2)\n", "explain", "-", "--engine", engine).Succeeded();
        Assert.Equal($"3: int_plus(x,y,5)\n5: int_lt(y,2)\n{Unsatisfiable}\n", why.Output);
    }

    [Theory]
    [InlineData("--solver", "managed")]
    [InlineData("--proof", "proof.drat")]
    public void The_propagating_engine_refuses_what_needs_a_SAT_solver(string option, string value) =>
        BeeWithInput(Sum, "solve", "-", "--engine", "propagation", option, value).Failed(2, option);

    [Theory]
    [InlineData("--gap", "900%")]
    [InlineData("--gap", "9")]
    [InlineData("--target", "-2000")]
    [InlineData("--stall-limit", "0")]
    public void A_search_that_is_content_early_claims_no_optimum(string option, string value)
    {
        const string Model = "new_int(x,10,99)\nnew_int(y,10,99)\nnew_int(z,0,9999)\nint_times(x,y,z)\nint_plus(x,y,101)\nsolve maximize z";
        Ran ran = BeeWithInput(Model, "solve", "-", option, value).Succeeded();
        Assert.NotEmpty(ran.Solutions);
        Assert.DoesNotContain(Complete, ran.Output);
        BeeWithInput(Model, "solve", "-", option, "soon").Failed(2, option);
    }

    [Fact]
    public void The_log_names_a_strategy_before_its_news_and_leaves_the_output_alone()
    {
        Ran ran = BeeWithInput(Best, "solve", "-", "-v").Succeeded();
        Assert.Equal(BeeWithInput(Best, "solve", "-").Output, ran.Output);
        Assert.Matches(@"^(% strategy [a-z-]+\n(% (solution of value|bound) \d+ after \d+\.\d{3} s\n)+)+$", ran.Error);
        Assert.Equal(ran.Solutions.Length, ran.Error.Split("% solution").Length - 1);
    }

    [Theory]
    [InlineData("int_search([x, y], input_order, indomain_max, complete)", "x = 9; y = 3;")]
    [InlineData("int_search([x, y], input_order, indomain_min)", "x = 7; y = 5;")]
    [InlineData("int_search([y, x], first_fail, indomain_min, complete)", "x = 9; y = 3;")]
    [InlineData("seq_search([bool_search([b], input_order, indomain_max), int_search([x], smallest, indomain_split)])", "x = 8; y = 4;")]
    [InlineData("restart_luby(100) :: int_search([3, y], unheard_of, indomain_reverse_split, complete)", "x = 7; y = 5;")]
    public void The_first_dive_follows_the_search_annotation(string annotation, string first)
    {
        string model = $"""
            var 0..9: x :: output_var;
            var 1..5: y :: output_var;
            var bool: b;
            constraint int_lin_le([1, 1], [x, y], 12);
            constraint int_lin_le([-1, -1], [x, y], -12);
            constraint int_le_imp(8, x, b);
            solve :: {annotation} satisfy;
            """;
        Assert.Equal([first], BeeWithInput(model, "fzn", "-", "--engine", "propagation").Succeeded().Solutions);
    }
}
