using System.Text;
using System.Text.RegularExpressions;
using BeeSharp.Formats.Bee;
using BeeSharp.Formats.FlatZinc;
using BeeSharp.Modeling;

namespace BeeSharp.Formats;

/// <summary>The text of a model in either language, as maps and jobs carry it.</summary>
internal sealed partial record ModelSource(string Name, string Text, bool IsFlatZinc)
{
    /// <summary>The bounds within which the formula or the cases were made; null if their file does not say.</summary>
    public IReadOnlyList<InventedBound>? Invented { get; init; } = [];

    /// <summary>Takes the language from the name, or where that says nothing, from the first statement.</summary>
    public static ModelSource Of(string name, string text) =>
        new(name, text, HasExtension(name, ".fzn") || (!HasExtension(name, ".bee") && StartsLikeFlatZinc(text)));

    public static bool HasExtension(string name, string extension) =>
        name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)
        || name.EndsWith(extension + ".gz", StringComparison.OrdinalIgnoreCase);

    public static ModelSource ReadFrom(RecordReader records, string name)
    {
        long[]? invented = records.OptionalNumbers("invented");
        if (invented is not null && (invented.Length % 3 != 0 || invented.Chunk(3).Any(bound => bound[0] is < 0 or > int.MaxValue)))
            throw records.Mistake("the file is damaged: expected variables and their bounds");
        string language = records.Required("model");
        if (language is not ("bee" or "flatzinc")) throw records.Mistake("the model is in an unknown language");
        var text = new StringBuilder();
        while (records.Optional("|") is { } line) text.Append(line).Append('\n');
        return new(name, text.ToString(), language == "flatzinc")
        {
            Invented = invented?.Chunk(3).Select(bound => new InventedBound((int)bound[0], bound[1], bound[2])).ToArray(),
        };
    }

    public void WriteTo(RecordWriter records)
    {
        if (IsFlatZinc && Invented is not null)
            records.Write("invented", Invented.SelectMany(bound => new[] { bound.Variable, bound.Min, bound.Max }));
        records.Write("model", IsFlatZinc ? "flatzinc" : "bee");
        using var lines = new StringReader(Text);
        while (lines.ReadLine() is { } line) records.Write("|", line);
    }

    public ModelFile Parse(CancellationToken cancellation)
    {
        if (!IsFlatZinc) return BeeFile.Read(Text, Name, cancellation);
        var file = FlatZincFile.Read(new StringReader(Text), Name, cancellation);
        file.InventedEarlier = Invented ?? file.FirstReleaseBounds;
        return file.InventedEarlier.All(bound => bound.Variable < file.Model.AllVariables.Count)
            ? file
            : throw new BeeException($"'{Name}' is damaged: it has a bound for a variable that it lacks");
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
