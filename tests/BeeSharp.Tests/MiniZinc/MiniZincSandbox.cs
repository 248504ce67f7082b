using BeeSharp.Cli;

namespace BeeSharp.Tests;

/// <summary>Runs the real <c>minizinc</c> with the sandbox as its home folder.</summary>
public abstract class MiniZincSandbox : Sandbox
{
    private static readonly bool HasMiniZinc =
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "minizinc")));

    protected void Register() => MiniZincInstaller.Install(At(".minizinc"), [Executable], relocatable: false);

    protected Ran AtHome(params string[] command) => Run("env", ["-u", "MZN_SOLVER_PATH", $"HOME={Folder}", .. command]);

    protected Ran MiniZinc(string model, params string[] flags)
    {
        Assert.SkipUnless(HasMiniZinc, "MiniZinc is not installed.");
        Write("model.mzn", model);
        return AtHome(["minizinc", "--solver", "bee", .. flags, "model.mzn"]);
    }
}
