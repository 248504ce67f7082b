namespace BeeSharp.Tests;

public sealed class FlatJsonTests : Sandbox
{
    private const string Json = """

        {
          "constraints": [
            { "id": "int_lin_le", "args": ["weights", ["x", "y"], 13], "ann": [{ "id": "mzn_path", "args": [{ "string": "é;\n" }] }] },
            { "id": "int2float", "args": ["y", "real"], "defines": "real", "ann": ["ctx_pos"] },
            { "id": "float_lin_eq", "args": [[0.25, -1], ["real", "gain"], -1e0], "defines": "gain" },
            { "id": "set_card", "args": ["s", "x"] },
            { "id": "set_subset_reif", "args": [{ "set": [[1, 1], [3, 3]] }, "s", true] }
          ],
          "variables": {
            "same": { "type": "int", "rhs": "x" },
            "x": { "type": "int", "domain": [[0, 0], [2, 5]] },
            "y": { "type": "int", "domain": [[0, 9]] },
            "s": { "type": "set of int", "domain": [[1, 3]] },
            "real": { "type": "float", "defined": true },
            "gain": { "type": "float", "domain": [[0, 99.5]], "introduced": true }
          },
          "arrays": { "weights": { "a": [2, 3] }, "both": { "a": ["x", 7, "y"] }, "none": { "a": [] } },
          "output": ["same", "s", "gain", "both"],
          "solve": {
            "method": "maximize", "objective": "gain",
            "ann": [{ "id": "seq_search", "args": [[{ "id": "int_search", "args": ["both", "input_order", "indomain_min"] }]] }]
          },
          "version": "1.0"
        }
        """;

    private const string Best = "s = {1,3}; gain = 1.75; same = 2; both = array1d(1..3, [2, 7, 3]);";

    [Fact]
    public void It_is_solved_checked_compiled_and_split_like_the_text_form()
    {
        string model = Write("m.fzn.json", Json);
        Ran solved = Bee("solve", model).Succeeded();
        Assert.Equal((Best, Complete), (solved.Solutions[^1], solved.Status));
        Assert.Equal([Best], BeeWithInput(Json, "fzn", "-").Succeeded().Solutions);
        BeeWithInput(solved.Output, "check", model, "-").Succeeded();
        BeeWithInput(solved.Output.Replace("{1,3}", "{1,2}"), "check", model, "-").Failed(1, "m.fzn.json:8:5: error: the solution breaks");
        Assert.Contains("\"objective\":1.75,\"bound\":1.75", Bee("solve", model, "--json").Output);

        Bee("split", model, "-o", At("job"), "--cases", "3").Succeeded();
        Bee("work", At("job")).Succeeded();
        Assert.Equal(Best, Bee("collect", At("job")).Succeeded().Solutions[^1]);
    }

    [Fact]
    public void Aliases_come_in_any_order_and_an_array_may_give_its_shape()
    {
        const string Model = """
            { "variables": { "x": { "type": "int", "rhs": "y" }, "y": { "type": "int", "rhs": "z" }, "z": { "type": "int", "rhs": 2 } },
              "arrays": { "a": { "a": ["x", 3], "ann": [{ "id": "output_array", "args": [[{ "set": [[1, 1]] }, { "set": [[0, 1]] }]] }] } },
              "output": ["a"], "solve": { "method": "satisfy" } }
            """;
        Assert.Equal(["a = array2d(1..1, 0..1, [2, 3]);"], BeeWithInput(Model, "solve", "-").Succeeded().Solutions);
        BeeWithInput(Model.Replace("\"rhs\": 2", "\"rhs\": \"x\""), "solve", "-").Failed(1, "'y' is not declared");
    }

    [Theory]
    [InlineData("minimize", "0.6", "0.5")]
    [InlineData("maximize", "0.6", "0.75")]
    public void A_target_is_in_the_units_of_a_decimal_objective(string goal, string target, string reached)
    {
        string model = $"var {{0.5, 0.75}}: f :: output_var; solve {goal} f;";
        foreach (string command in (string[])["solve", "fzn"])
            Assert.Equal($"f = {reached};", BeeWithInput(model, command, "-", "--target", target).Succeeded().Solutions[^1]);
    }

    [Fact]
    public void A_check_does_not_reject_what_only_an_invented_bound_excludes()
    {
        string model = Write("m.fzn", "var 1..9000000000: a :: output_var; var int: p; constraint int_times(a, a, p); solve satisfy;");
        BeeWithInput("a = 9000000000;", "check", model, "-").Failed(1, "cannot tell");
        BeeWithInput("a = 90000;", "check", model, "-").Succeeded();
    }

    [Fact]
    public void An_explanation_quotes_the_json_and_what_its_floats_rest_on()
    {
        Ran why = BeeWithInput(Json.Replace("[[0, 99.5]]", "[[1.1, 1.2]]"), "explain", "-").Succeeded();
        Assert.EndsWith(Unsatisfiable + "\n", why.Output);
        Assert.Contains("5: { \"id\": \"int2float\"", why.Output);
        Assert.Contains("6: { \"id\": \"float_lin_eq\"", why.Output);
    }

    [Theory]
    [InlineData("\"set_card\"", "\"set_cart\"", "7:5: error: unknown constraint 'set_cart'")]
    [InlineData("[\"s\", \"x\"]", "[\"s\", \"z\"]", "7:5: error: 'z' is not declared")]
    [InlineData("[\"s\", \"x\"]", "[\"s\", \"x); solve\"]", "7:5: error: \"x); solve\" is not a name")]
    [InlineData("[\"s\", \"x\"]", "[\"s\", null]", "7:5: error: a value here is of the wrong kind")]
    [InlineData("[\"s\", \"x\"]", "[\"s\" \"x\"]", "7:38: error: the JSON is invalid")]
    [InlineData("\"args\": [\"s\", \"x\"]", "\"a\": 1", "7:5: error: \"args\" is missing")]
    [InlineData("[[0, 9]]", "[[0]]", "13:5: error: a range has two ends")]
    [InlineData("\"set of int\"", "\"set\"", "14:5: error: the type must be")]
    [InlineData("[\"same\",", "[\"other\",", "19:14: error: 'other' is not declared")]
    [InlineData("\"constraints\"", "\"constraint\"", "unknown section \"constraint\"; did you mean \"constraints\"?")]
    [InlineData("\"solve\"", "\"goal\"", "error: there is no \"solve\"")]
    public void A_mistake_is_located_in_the_json(string right, string wrong, string error) =>
        BeeWithInput(Json.Replace(right, wrong), "solve", "-").Failed(1, error);

    [Fact]
    public void A_file_cut_short_anywhere_is_refused()
    {
        for (int length = 2; length < Json.Length; length += 7) Assert.Throws<InputException>(() => Flat.Read(Json[..length]));
    }
}
