using System.Text.RegularExpressions;
using BeeSharp.Formats.Bee;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Formats;

/// <summary>A language of models. Every command finds it through <see cref="All"/>.</summary>
/// <param name="Name">As maps and jobs store it.</param>
/// <param name="Extension">A file with it has this format, whatever it holds.</param>
/// <param name="Recognises">For any other file: whether the text starts as this format does.</param>
/// <param name="Read">Builds the model.</param>
internal sealed partial record ModelFormat(
    string Name, string Extension, Func<string, bool> Recognises, Func<ModelSource, CancellationToken, ModelFile> Read)
{
    public static ModelFormat FlatZinc { get; } = new("flatzinc", ".fzn", StartsLikeFlatZinc, ReadFlatZinc);

    public static ModelFormat Bee { get; } = new("bee", ".bee", _ => true, (source, stop) => BeeFile.Read(source.Text, source.Name, stop));

    public static ModelFormat[] All { get; } = [FlatZinc, Bee];

    public bool IsNamedBy(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)
        || path.EndsWith(Extension + ".gz", StringComparison.OrdinalIgnoreCase);

    private static FlatZincFile ReadFlatZinc(ModelSource source, CancellationToken cancellation)
    {
        var file = FlatZincFile.Read(new StringReader(source.Text), source.Name, cancellation);
        file.InventedEarlier = source.Invented ?? file.FirstReleaseBounds;
        return file.InventedEarlier.All(bound => bound.Variable < file.Model.AllVariables.Count)
            ? file
            : throw new BeeException($"'{source.Name}' is damaged: it has a bound for a variable that it lacks");
    }

    private static bool StartsLikeFlatZinc(string text)
    {
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
            if (line.Trim() is [not '%', ..] first) return FlatZincItem().IsMatch(first);
        return false;
    }

    [GeneratedRegex(@"^((var|predicate|constraint|set)\s+[^\s(]|array\s*\[|(int|bool|float)\s*:|solve\b.*;|\{)")]
    private static partial Regex FlatZincItem();
}
