using System.Text;
using System.Text.RegularExpressions;
using BeeSharp.Formats.Bee;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Formats;

/// <summary>The text of a model in either language, as maps and jobs carry it.</summary>
internal sealed partial record ModelSource(string Name, string Text, bool IsFlatZinc)
{
    /// <summary>Takes the language from the name, or where that says nothing, from the first statement.</summary>
    public static ModelSource Of(string name, string text) =>
        new(name, text, HasExtension(name, ".fzn") || (!HasExtension(name, ".bee") && StartsLikeFlatZinc(text)));

    public static bool HasExtension(string name, string extension) =>
        name.EndsWith(extension, StringComparison.OrdinalIgnoreCase) || name.EndsWith(extension + ".gz", StringComparison.OrdinalIgnoreCase);

    public static ModelSource ReadFrom(RecordReader records, string name)
    {
        string language = records.Required("model");
        if (language is not ("bee" or "flatzinc")) throw records.Mistake("the model is in an unknown language");
        var text = new StringBuilder();
        while (records.Optional("|") is { } line) text.Append(line).Append('\n');
        return new(name, text.ToString(), language == "flatzinc");
    }

    public void WriteTo(RecordWriter records)
    {
        records.Write("model", IsFlatZinc ? "flatzinc" : "bee");
        using var lines = new StringReader(Text);
        while (lines.ReadLine() is { } line) records.Write("|", line);
    }

    public ModelFile Parse(CancellationToken cancellation) =>
        IsFlatZinc ? FlatZincFile.Read(new StringReader(Text), Name, cancellation) : BeeFile.Read(Text, Name, cancellation);

    private static bool StartsLikeFlatZinc(string text)
    {
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
            if (line.Trim() is [not '%', ..] first) return FlatZincItem().IsMatch(first);
        return false;
    }

    [GeneratedRegex(@"^((var|predicate|constraint|set)\s+[^\s(]|array\s*\[|(int|bool|float)\s*:|solve\b.*;)")]
    private static partial Regex FlatZincItem();
}
