using System.Text.RegularExpressions;

namespace BeeSharp.Bench;

/// <summary>Flattens with one build's MiniZinc library, and keeps each result until the model, the data or the library changes.</summary>
internal sealed partial class Flattener
{
    private readonly string solver, folder;
    private readonly string[] library;

    public Flattener(BeeBuild bee, string folder)
    {
        Child.Require(bee.Command("minizinc", "install", "--dir", Path.Combine(folder, "library")));
        solver = Path.Combine(folder, "library/solvers/bee.msc");
        library = [.. Directory.GetFiles(Path.Combine(folder, "library/bee")).Order(StringComparer.Ordinal)];
        this.folder = Directory.CreateDirectory(Path.Combine(folder, "flat")).FullName;
    }

    /// <summary>The path of the FlatZinc file, which prints the objective and all of the model's own decisions.</summary>
    public string Flatten(Problem problem)
    {
        string path = Path.Combine(folder, problem.Name.Replace('/', '-') + ".fzn"), keyFile = path + ".key";
        string key = Shared.Digest([.. problem.Files, .. library]);
        if (File.Exists(path) && File.Exists(keyFile) && File.ReadAllText(keyFile) == key) return path;

        Console.Error.WriteLine($"Flattening {problem.Name}");
        File.Delete(keyFile);
        Child.Require(["minizinc", "-c", "--solver", solver, "--output-mode", "dzn", "--output-objective", "--no-output-ozn",
            "--fzn", path, .. problem.Files]);
        File.WriteAllText(path, PrintingObjective(File.ReadAllText(path)));
        File.WriteAllText(keyFile, key);
        return path;
    }

    /// <summary>MiniZinc does not ask for an objective that it can work out from the other variables.</summary>
    private static string PrintingObjective(string flat)
    {
        if (Goal().Match(flat) is not { Success: true } goal) return flat;
        var declaration = new Regex($@"^var [^:\n]*: {goal.Groups[1].Value}\b(?!.*output_var)", RegexOptions.Multiline);
        return declaration.Replace(flat, "$0 :: output_var", count: 1);
    }

    [GeneratedRegex(@"(?:minimize|maximize) (\w+);\s*\z", RegexOptions.RightToLeft)]
    private static partial Regex Goal();
}
