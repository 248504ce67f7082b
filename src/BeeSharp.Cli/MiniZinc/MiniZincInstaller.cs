using System.Reflection;
using System.Text;
using BeeSharp.Formats;

namespace BeeSharp.Cli;

/// <summary>
/// Writes what MiniZinc needs to find this program: <c>solvers/bee.msc</c>, and the library <c>bee/</c> beside that folder.
/// </summary>
internal static class MiniZincInstaller
{
    private const string ResourcePrefix = "minizinc/", MarkedFile = "redefinitions.mzn", Mark = "% BeeSharp's library";

    /// <summary>The words that start this program: itself, or the .NET host and its assembly.</summary>
    public static string[] ThisProgram()
    {
        string process = Environment.ProcessPath ?? throw new BeeException("cannot tell where this program is");
        return Path.GetFileNameWithoutExtension(process) == "dotnet"
            ? [process, Path.Combine(AppContext.BaseDirectory, "bee.dll")]
            : [process];
    }

    /// <summary>Returns the path of the solver's configuration.</summary>
    /// <param name="folder">The folder that holds <c>solvers</c>.</param>
    /// <param name="program">The words that start the solver.</param>
    /// <param name="relocatable">Whether a program in <c>PREFIX</c> gets a relative path, if the folder is <c>PREFIX/a/b</c>.</param>
    public static string Install(string folder, string[] program, bool relocatable)
    {
        try
        {
            DirectoryInfo solvers = Directory.CreateDirectory(Path.Combine(folder, "solvers"));
            string library = Path.Combine(solvers.Parent!.FullName, "bee"), path = Path.Combine(solvers.FullName, "bee.msc");
            if (relocatable && program is [var executable] && SharesPrefix(solvers, executable))
                program = [Path.GetRelativePath(solvers.FullName, executable)];

            // Behind a symbolic link, ".." is somewhere else.
            string text = Configuration(program, solvers.LinkTarget is null ? "../bee" : library);
            using var configuration = new OutputFile(path);
            configuration.Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));
            ReplaceLibrary(library);
            configuration.Commit();
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BeeException($"cannot install into '{folder}': {OutputFile.Reason(error)}", error);
        }
    }

    /// <summary>The name and text of each file.</summary>
    public static IEnumerable<(string Name, string Text)> Library()
    {
        Assembly assembly = typeof(MiniZincInstaller).Assembly;
        static bool IsOfLibrary(string resource) => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal);
        foreach (string resource in assembly.GetManifestResourceNames().Where(IsOfLibrary))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            (string name, string text) = (resource[ResourcePrefix.Length..], reader.ReadToEnd());
            yield return (name, text);

            // MiniZinc looks for a reified form in a file of its own, and would otherwise find the standard one too.
            string reified = Path.GetFileNameWithoutExtension(name) + "_reif";
            if (text.Contains($"predicate {reified}(", StringComparison.Ordinal)) yield return (reified + ".mzn", $"include \"{name}\";\n");
        }
    }

    private static bool SharesPrefix(DirectoryInfo solvers, string executable) =>
        solvers is { LinkTarget: null, Parent: { LinkTarget: null, Parent: { LinkTarget: null, Parent: { Parent: not null } prefix } } }
        && executable.StartsWith(prefix.FullName + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>The library is written aside and renamed, so none is ever partial and no file of an older one stays.</summary>
    private static void ReplaceLibrary(string library)
    {
        if (Path.Exists(library) && !IsReplaceable(library))
            throw new IOException($"'{library}' is in the way, and is not this program's library");
        string aside = Path.Combine(Path.GetDirectoryName(library)!, $".bee-{Guid.NewGuid():N}.tmp");
        string fresh = Path.Combine(aside, "new"), old = Path.Combine(aside, "old");
        Directory.CreateDirectory(fresh);
        try
        {
            foreach (var (name, text) in Library()) File.WriteAllText(Path.Combine(fresh, name), text);
            if (Directory.Exists(library)) Directory.Move(library, old);
            Directory.Move(fresh, library);
        }
        finally
        {
            if (Directory.Exists(old) && !Directory.Exists(library)) Directory.Move(old, library);
            Directory.Delete(aside, recursive: true);
        }
    }

    private static bool IsReplaceable(string library) => Path.Combine(library, MarkedFile) is var marked && File.Exists(marked)
        ? File.ReadAllText(marked).StartsWith(Mark, StringComparison.Ordinal)
        : Directory.Exists(library) && !Directory.EnumerateFileSystemEntries(library).Any();

    private static string Configuration(string[] program, string library) => $$"""
        {
          "id": "org.beesharp.bee",
          "name": "BeeSharp",
          "description": "Compiles finite-domain constraints to SAT",
          "version": "{{typeof(Model).Assembly.GetName().Version!.ToString(3)}}",
          "executable": [{{string.Join(", ", program.Append("fzn").Select(Quoted))}}],
          "mznlib": {{Quoted(library)}},
          "tags": ["bee", "sat", "int"],
          "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
          "extraFlags": [
            {{string.Join(",\n    ", new OwnFlags().Declarations.Select(flag => $"[{string.Join(", ", flag.Select(Quoted))}]"))}}
          ],
          "supportsMzn": false,
          "supportsFzn": true,
          "needsSolns2Out": true
        }

        """;

    // MiniZinc 2.6 does not read the \u escapes that a JSON writer would use.
    private static string Quoted(string text) =>
        '"' + string.Concat(text.Select(c => c switch { '"' or '\\' => $"\\{c}", '\n' => "\\n", '\t' => "\\t", _ => $"{c}" })) + '"';
}
