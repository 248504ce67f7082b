using BeeSharp.Cli;

namespace BeeSharp.Tests;

public class MiniZincInstallTests : MiniZincSandbox
{
    private const string Model = "var 1..3: x; var 1..3: y; constraint x + y = 6;";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MiniZinc_finds_the_solver_in_the_home_folder(bool throughDotnet)
    {
        string[] bee = throughDotnet ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "bee.dll")] : [Executable];
        AtHome([.. bee, "minizinc", "install"]).Succeeded();
        Assert.Equal(["x = 3; y = 3;"], MiniZinc(Model).Succeeded().Solutions);
    }

    [Fact]
    public void A_tree_that_holds_the_program_can_be_moved()
    {
        Directory.CreateDirectory(At("dist/bin"));
        string program = WriteScript("dist/bin/bee", $"exec '{Executable.Replace("'", "'\\''")}' \"$@\"");
        MiniZincInstaller.Install(At("dist/share/minizinc"), [program], relocatable: true);
        Directory.Move(At("dist"), At("moved \"é\""));
        Directory.CreateDirectory(At(".minizinc"));
        Write(".minizinc/Preferences.json", $$"""{ "mzn_solver_path": ["{{Folder}}/moved \"é\"/share/minizinc/solvers"] }""");
        Assert.Equal(["x = 3; y = 3;"], MiniZinc(Model).Succeeded().Solutions);
    }

    [Fact]
    public void Installing_again_leaves_nothing_of_the_old_library()
    {
        Bee("minizinc", "install", "--dir", Folder).Succeeded();
        Write("bee/fzn_retired.mzn", "");
        Bee("minizinc", "install", "--dir", Folder).Succeeded();
        Assert.Equal(["bee", "solvers"], FileNames);
        Assert.Equal(MiniZincInstaller.Library().Select(file => At("bee/" + file.Name)).Order(), Directory.GetFiles(At("bee")).Order());
    }

    [Fact]
    public void Someone_elses_folder_is_left_alone()
    {
        Directory.CreateDirectory(At("bee"));
        string notes = Write("bee/notes.txt", "mine");
        Bee("minizinc", "install", "--dir", Folder).Failed(1, "is in the way");
        Assert.Equal([notes], Directory.GetFiles(Folder, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_file_is_no_folder() => Bee("minizinc", "install", "--dir", Write("file", "")).Failed(1, "cannot install into");
}
