namespace BeeSharp.Bench;

/// <summary>Flattens with one build's MiniZinc library, and keeps each result until the model, the data or the library changes.</summary>
internal sealed class Flattener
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

    /// <summary>The path of the FlatZinc file. As in the Challenge, it prints the objective and the variables that the model leaves open.</summary>
    public string Flatten(Problem problem)
    {
        string path = Path.Combine(folder, problem.Name.Replace('/', '-') + ".fzn"), keyFile = path + ".key";
        string key = Shared.Digest([.. problem.Files, .. library]);
        if (File.Exists(path) && File.Exists(keyFile) && File.ReadAllText(keyFile) == key) return path;

        Console.Error.WriteLine($"Flattening {problem.Name}");
        File.Delete(keyFile);
        Child.Require(["minizinc", "-c", "--solver", solver, "--output-mode", "dzn", "--output-objective", "--no-output-ozn",
            "--fzn", path, .. problem.Files]);
        File.WriteAllText(keyFile, key);
        return path;
    }
}
