using System.Text.RegularExpressions;

namespace BeeSharp.Tests;

public partial class LayerTests
{
    /// <summary>The library's folders. Each may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Compatibility", "Modeling", "Sat", "Statements", "Storage", "Dominance", "Encodings", "Core", "Compiling",
        "Relaxation", "Propagation", "LocalSearch", "Solving", "Formats", "Jobs",
    ];

    private static readonly string Root = BeeTesting.PathOf("src/BeeSharp");

    private static readonly Source[] Sources =
    [
        .. from path in Directory.EnumerateFiles(Root, "*.cs", SearchOption.AllDirectories)
           let code = Comment().Replace(File.ReadAllText(path), "")
           select new Source(Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar), code),
    ];

    [Fact]
    public void Internal_types_have_their_folders_namespace_and_public_ones_the_root()
    {
        foreach (Source source in Sources)
        {
            foreach (Match type in Declaration().Matches(source.Code))
            {
                string expected = type.Groups["access"].Value == "public" ? "BeeSharp" : "BeeSharp." + string.Join('.', source.Path[..^1]);
                Assert.True(source.Code.Contains($"namespace {expected};", StringComparison.Ordinal), $"{source} should be in {expected}");
            }
        }
    }

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        // Public types need no using directive, so they are found by name.
        Dictionary<string, int> layerOf = Layers.Index().ToDictionary(layer => "BeeSharp." + layer.Item, layer => layer.Index);
        foreach (Source source in Sources)
            foreach (Match type in Declaration().Matches(source.Code).Where(type => type.Groups["access"].Value == "public"))
                layerOf[type.Groups["name"].Value] = source.Layer;

        Assert.DoesNotContain(Sources, source => source.Layer < 0);
        Assert.Empty(
            from source in Sources
            from name in Name().Matches(source.Code).Select(match => match.Value).Distinct()
            where layerOf.GetValueOrDefault(name) > source.Layer
            select $"{source} uses {name}");
    }

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("bench")]
    [InlineData("examples")]
    public void No_line_passes_the_limit_that_the_formatter_does_not_enforce(string folder) => Assert.Empty(
        from path in Directory.EnumerateFiles(BeeTesting.PathOf(folder), "*.cs", SearchOption.AllDirectories)
        from line in File.ReadLines(path).Index()
        where line.Item.Length > 140
        select $"{path}:{line.Index + 1}");

    [GeneratedRegex("//.*|\"[^\"\n]*\"")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(?<access>public|internal) ([a-z]+ )+(?<name>\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![\w.])(BeeSharp\.)?\w+")]
    private static partial Regex Name();

    private sealed record Source(string[] Path, string Code)
    {
        public int Layer => Array.IndexOf(Layers, Path[0]);

        public override string ToString() => string.Join('/', Path);
    }
}
