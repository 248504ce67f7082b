namespace BeeSharp.Tests;

public sealed class CompileCommandTests : Sandbox
{
    [Fact]
    public void The_same_model_gives_the_same_bytes_and_no_other_files()
    {
        foreach (string name in new[] { "a", "b" })
            Assert.Equal(new(0, "", ""), Bee("compile", Write($"{name}.bee", Sum), "-o", At($"{name}.cnf"), "--map", At($"{name}.map")));
        Assert.Equal(["a.bee", "a.cnf", "a.map", "b.bee", "b.cnf", "b.map"], FileNames);
        Assert.Equal(File.ReadAllBytes(At("a.cnf")), File.ReadAllBytes(At("b.cnf")));
        Assert.Equal(File.ReadAllBytes(At("a.map")), File.ReadAllBytes(At("b.map")));
    }

    [Fact]
    public void A_refuted_model_is_one_empty_clause() =>
        Assert.Equal("p cnf 0 1\n0\n", BeeWithInput(Sum + "int_gt(x,3)", "compile", "-").Output);

    [Fact]
    public void A_failure_keeps_the_earlier_files()
    {
        string cnf = Write("m.cnf", "precious");
        Bee("compile", Write("bad.bee", "new_int(x"), "-o", cnf).Failed(1, "bad.bee:1:");
        Bee("compile", Write("m.bee", Sum), "-o", cnf, "--map", At("missing/m.map")).Failed(1, "there is no such folder");
        Bee("compile", At("m.bee"), "-o", cnf, "--map", Folder).Failed(1, "it is a folder");
        Bee("compile", At("m.bee"), "-o", cnf, "--map", cnf).Failed(2, "two outputs");
        Assert.Equal("precious", File.ReadAllText(cnf));
        Assert.Equal(["bad.bee", "m.bee", "m.cnf"], FileNames);
    }

    [Fact]
    public void The_model_is_never_overwritten_by_any_of_its_names()
    {
        string model = Write("m.bee", Sum);
        string[] aliases = OperatingSystem.IsWindows()
            ? ["M.BEE", @"x\..\m.bee"]
            : [File.CreateSymbolicLink(At("link"), "m.bee").Name, Directory.CreateSymbolicLink(At("here"), ".").Name + "/here/m.bee"];
        foreach (string name in aliases.Concat(["m.bee", "./m.bee"]))
        {
            Bee("compile", model, "-o", At(name)).Failed(2, "would overwrite the model");
            Bee("compile", model, "--map", At(name)).Failed(2, "would overwrite the model");
            Bee("solve", model, "--proof", At(name)).Failed(2, "would overwrite the model");
            Bee("bumblebee", model, "-dimacs", At("m.cnf"), At(name)).Failed(2, "would overwrite the model");
        }
        Assert.Equal(Sum, File.ReadAllText(model));
    }

    [Fact]
    public void A_link_is_followed_and_a_files_mode_is_kept()
    {
        string model = Write("m.bee", Sum);
        Shell("echo old > real; chmod 640 real; ln -s real link; ln -s new dangling; ln -s loop loop").Succeeded();
        Bee("compile", model, "-o", At("link"), "--map", At("dangling")).Succeeded();
        Assert.Equal("640\np cnf", Shell("test -L link -a -L dangling -a -s new && stat -c %a real && head -c 5 real").Succeeded().Output);
        Bee("compile", model, "-o", At("loop")).Failed(1, "loop");
    }

    [Fact]
    public void Bits_and_the_trace_stay_out_of_the_formula()
    {
        string model = Write("m.bee", "new_int(a,1,8)\nnew_int(b,1,8)\nint_plus(a,b,14)\n");
        Ran toFile = Bee("compile", model, "-o", At("m.cnf"), "--show-bits", "--trace").Succeeded();
        Assert.Matches(@"(?m)^a = \[1,1,", toFile.Output);
        Assert.Matches(@"(?m)^line 3: \S", toFile.Output);
        Assert.Equal(new(0, File.ReadAllText(At("m.cnf")), toFile.Output), Bee("compile", model, "--show-bits", "--trace"));
    }

    [Fact]
    public void Xor_clauses_are_written_on_request_and_CryptoMiniSat_reads_them()
    {
        string model = Write("m.bee", string.Concat("abcde".Select(name => $"new_bool({name})\n")) + "bool_array_xor([a,b,c,d,e])\n");
        Assert.DoesNotContain("\nx", Bee("compile", model).Output);
        Bee("compile", model, "--xor", "-o", At("m.cnf"), "--map", At("m.map")).Succeeded();
        Assert.Contains("\nx", File.ReadAllText(At("m.cnf")));
        Ran decoded = BeeWithInput(Run("cryptominisat5", "m.cnf").Output, "decode", At("m.map"), "-").Succeeded();
        Assert.Equal(1, decoded.Output.AsSpan().Count("true") % 2);
    }
}
