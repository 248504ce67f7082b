using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>A bee program, native or a bee.dll, with flags that follow the arguments of each command.</summary>
internal sealed class BeeBuild(string program, params string[] flags)
{
    /// <inheritdoc cref="Row.Version"/>
    public string Version => field ??= Shared.Digest(Files(), flags);

    private string[] Host => program.EndsWith(".dll", StringComparison.Ordinal) ? ["dotnet"] : [];

    public string[] Command(params string[] arguments) => [.. Host, program, .. arguments, .. flags];

    public BeeBuild With(params string[] more) => new(program, [.. flags, .. more]);

    /// <summary>This build with more flags or, if the first word is no flag, the build that it names.</summary>
    public BeeBuild Varied(string[] words) => words is [[not '-', ..] other, .. var rest] ? new(other, rest) : With(words);

    /// <summary>A build that is not native has most of its code in the library beside it.</summary>
    private IEnumerable<string> Files()
    {
        string[] folders = program.Contains('/') ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string path = folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists)
            ?? throw new ExampleException($"there is no program {program}");
        string[] files = [path, Path.GetFullPath($"{path}/../bee.dll"), Path.GetFullPath($"{path}/../BeeSharp.dll")];
        return files.Where(File.Exists);
    }
}
