using System.CommandLine;
using BeeSharp.Formats;
using BeeSharp.Formats.Bee;

namespace BeeSharp.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = Arguments.Model();
        Argument<string> solution =
            Arguments.Path("SOLUTION", "'name = value' lines for a .bee model. Of several solutions, the last is checked.");
        solution.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command("check", "Report all of a file's mistakes, or the constraints that a solution breaks.")
        {
            file, solution,
        };
        command.Runs(parsed => Supervisor.RunWhole(terminal, cancellation =>
        {
            var (path, solutionPath) = (parsed.GetRequiredValue(file), parsed.GetValue(solution));
            Files.RequireOneStandardInput(path, solutionPath);
            ModelFile model = Files.ReadModel(terminal, path, cancellation);
            if (solutionPath is not null) RequireSolution(terminal, model, solutionPath, cancellation);
            terminal.Print(
                solutionPath is null ? $"{model.Name}: no mistakes\n" : $"{Files.NameOf(solutionPath)}: a solution of {model.Name}\n");
            return ExitCode.Success;
        }));
        return command;
    }

    private static void RequireSolution(Terminal terminal, ModelFile model, string path, CancellationToken cancellation)
    {
        if (model is not BeeFile)
            throw new UsageException("only solutions of .bee models can be checked; MiniZinc checks those of its own");
        SolutionFiles.Read(terminal, model, path, new(), cancellation);
    }
}
