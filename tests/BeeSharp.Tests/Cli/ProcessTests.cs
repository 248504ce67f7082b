using System.Diagnostics;

namespace BeeSharp.Tests;

/// <summary>What only a real process can show: signals, pipes and devices.</summary>
public sealed class ProcessTests : Sandbox
{
    private static readonly string Endless = string.Concat(Enumerable.Range(0, 40).Select(index => $"new_bool(b{index})\n"));

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_keeps_the_best_solution_and_claims_no_more(string signal)
    {
        Write("m.bee", "new_int(x,0,1)\nint_eq_reif(x,1,easy)\n" + Pigeons(6, unless: "easy") + "solve minimize x\n");
        WriteScript("answers-once", "test -e asked && exec sleep 600; touch asked; exec cadical \"$@\"");

        // A shell's background jobs ignore SIGINT, and so would the children of a test run that is one.
        using Process bee = Start("env", "--default-signal=INT", Executable, "solve", "m.bee", "--solver", "./answers-once");
        Assert.Equal("x = 1", NextLine(bee, bee.StandardOutput));
        Signal(bee, signal);
        Assert.Equal(new(0, "----------\n", ""), Finish(bee));
    }

    [Fact]
    public void A_signal_never_cuts_a_solution_in_half()
    {
        NeedUnix();
        using Process bee = Start(Executable, "solve", Write("m.bee", Endless), "--all");
        string first = NextLine(bee, bee.StandardOutput) + "\n";
        Signal(bee, "TERM");
        Ran ran = Finish(bee).Succeeded();
        ran = ran with { Output = first + ran.Output };
        Assert.Equal("", ran.Status);
        Assert.All(ran.Solutions, solution => Assert.Equal(40, solution.Count(c => c == '=')));
    }

    [Fact]
    public void The_time_limit_holds_while_waiting_for_input()
    {
        using Process bee = Start(Executable, "solve", "-", "--time-limit", "0.3");
        Assert.Equal(new(0, Unknown + "\n", ""), Finish(bee));
    }

    [Fact]
    public void An_interrupted_compilation_leaves_no_file()
    {
        // Nobody reads the map's pipe, so the program stalls with the CNF's temporary file open.
        Write("m.bee", Sum);
        Shell("mkfifo map").Succeeded();
        using Process bee = Start(Executable, "compile", "m.bee", "-o", "m.cnf", "--map", "map");
        WaitUntil(() => FileNames.Length == 3);
        Signal(bee, "TERM");
        Assert.Equal(130, Finish(bee).Code);
        Assert.Equal(["m.bee", "map"], FileNames);
    }

    [Fact]
    public void A_closed_pipe_ends_an_enumeration_in_silence()
    {
        Write("m.bee", Endless);
        Ran ran = Shell("bee solve m.bee --all | head -n 1; exit ${PIPESTATUS[0]}");
        Assert.Equal((141, ""), (ran.Code, ran.Error));
    }

    [Theory]
    [InlineData("bee solve m.bee > /dev/full")]
    [InlineData("bee compile m.bee > /dev/full")]
    [InlineData("bee compile m.bee -o m.cnf --map /dev/full")]
    public void A_full_disk_is_an_error(string command)
    {
        Write("m.bee", Sum);
        Shell(command).Failed(1, "No space left on device");
        Assert.Equal(["m.bee"], FileNames);
    }

    [Theory]
    [InlineData("bee solve - <&-", "cannot read standard input")]
    [InlineData("echo 'new_bool(b)' | bee solve - >&-", "cannot write to standard output")]
    public void A_stream_that_is_closed_from_the_start_is_an_error(string command, string message) => Shell(command).Failed(1, message);

    [Fact]
    public void Output_takes_its_turn_in_a_shared_file_and_flows_into_pipes()
    {
        string cnf = Bee("compile", Write("m.bee", Sum)).Output;
        Shell("{ echo before; bee compile m.bee -o /dev/stdout; echo after; } > log").Succeeded();
        Assert.Equal($"before\n{cnf}after\n", File.ReadAllText(At("log")));
        Assert.Equal(cnf, Shell("mkfifo pipe; cat pipe & bee compile <(cat m.bee) -o pipe; wait; test -p pipe").Succeeded().Output);
    }

    [Fact]
    public void The_model_is_not_overwritten_even_when_it_is_standard_input()
    {
        Write("m.bee", Sum);
        Shell("bee compile - -o m.bee < m.bee").Failed(2, "would overwrite the model");
        Assert.Equal(Sum, File.ReadAllText(At("m.bee")));
    }

    [Fact]
    public void Compiling_solving_and_decoding_form_a_pipeline()
    {
        Write("m.bee", Sum);
        Assert.Contains(
            Assert.Single(Shell("bee compile m.bee --map m.map | cadical | bee decode m.map -").Succeeded().Solutions), SumSolutions);
    }
}
