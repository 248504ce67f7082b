using System.CommandLine;
using BeeSharp.Formats;
using BeeSharp.Formats.Bee;
using BeeSharp.Formats.Maps;

namespace BeeSharp.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> file = Arguments.Model();
        Argument<string> solution =
            Arguments.Path("SOLUTION", "'name = value' lines for a .bee model. Of several solutions, the last is checked.");
        solution.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command("check", "Report all of a file's mistakes, or the constraints that a solution breaks.") { file, solution };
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
        if (model is not BeeFile file)
            throw new UsageException("only solutions of .bee models can be checked; MiniZinc checks those of its own");
        var given = file.ReadSolution(Files.ReadText(terminal, path), Files.NameOf(path));
        IVariable[] missing = [.. file.Model.Variables.Except(given.Select(pair => pair.Variable))];

        // With values missing, a search would be for the model's answer and not for a fault, so only evident faults are added.
        SolutionCheck check = missing.Length > 0
            ? SolutionCheck.Evident(file.Model, given)
            : Errors.Locating(file, () => SolutionCheck.Of(file.Model, given, cancellation));
        string broken = check.IsJoint && check.Broken.Count > 1
            ? "with this solution, no values of the hidden variables satisfy this constraint together with the others listed"
            : "the solution breaks this constraint";
        Diagnostic[] faults =
        [
            .. missing.Select(variable => Errors.At(file, variable.Declaration.Origin, $"the solution has no value for '{variable.Name}'")),
            .. check.OutOfDomain.Select(pair =>
                Errors.At(file, pair.Variable.Declaration.Origin, $"{pair.Variable.Name} = {pair.Value} is outside its domain")),
            .. check.Broken.Select(constraint => constraint.Origin).Distinct().Select(origin => Errors.At(file, origin, broken)),
        ];
        if (faults.Length > 0) throw new InputException([.. faults.OrderBy(fault => fault.Line)]);
        if (check.Solution is null) throw new InputException(Errors.At(file, default, "a hidden variable has no value that fits"));
    }
}
