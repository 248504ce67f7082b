using BeeSharp.Formats;
using BeeSharp.Formats.Maps;

namespace BeeSharp.Cli;

/// <summary>Solutions that the user hands in, as <c>bee solve</c> prints them.</summary>
internal static class SolutionFiles
{
    /// <summary>The file's last solution. Its hidden variables come from a search, compiled with the given options.</summary>
    /// <exception cref="InputException">It is no solution; this lists what it lacks or breaks.</exception>
    public static Solution Read(Terminal terminal, ModelFile file, string path, CompileOptions options, CancellationToken cancellation)
    {
        var given = file.ReadSolution(Files.ReadText(terminal, path), Files.NameOf(path));
        IVariable[] missing = [.. file.Model.Variables.Except(given.Select(pair => pair.Variable))];

        // With values missing, a search would be for the model's answer and not for a fault, so only evident faults are added.
        SolutionCheck check = missing.Length > 0
            ? SolutionCheck.Evident(file.Model, given)
            : Errors.Locating(file, () => SolutionCheck.Of(file.Model, given, cancellation, options));
        string broken = check.IsJoint && check.Broken.Count > 1
            ? "with this solution, no values of the hidden variables satisfy this constraint together with the others listed"
            : "the solution breaks this constraint";
        Diagnostic[] faults =
        [
            .. missing.DistinctBy(variable => variable.Declaration.Origin)
                .Select(variable => Errors.At(file, variable.Declaration.Origin, $"the solution has no value for '{variable.Name}'")),
            .. check.OutOfDomain.Select(pair => Errors.At(file, pair.Variable.Declaration.Origin,
                $"{pair.Variable.Name} = {file.Show(pair.Variable, pair.Value)} is outside its domain")),
            .. check.Broken.Select(constraint => constraint.Origin).Distinct().Select(origin => Errors.At(file, origin, broken)),
        ];
        if (faults.Length > 0) throw new InputException([.. faults.OrderBy(fault => fault.Line)]);
        return check.Solution ?? throw new InputException(Errors.At(file, default, "a hidden variable has no value that fits"));
    }
}
