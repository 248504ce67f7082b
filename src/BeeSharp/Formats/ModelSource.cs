using System.Text;
using BeeSharp.Compiler;
using BeeSharp.Modeling;

namespace BeeSharp.Formats;

/// <summary>The text of a model in any format, as maps and jobs carry it.</summary>
internal sealed record ModelSource(string Name, string Text, ModelFormat Format)
{
    /// <summary>The bounds within which the formula or the cases were made; null if their file does not say.</summary>
    public IReadOnlyList<InventedBound>? Invented { get; init; } = [];

    /// <summary>Takes the language from the name, or where that says nothing, from the first statement.</summary>
    public static ModelSource Of(string name, string text) => new(name, text,
        Array.Find(ModelFormat.All, format => format.IsNamedBy(name)) ?? ModelFormat.All.First(format => format.Recognises(text)));

    public ModelFile Parse(CancellationToken cancellation) => Format.Read(this, cancellation);

    public static ModelSource ReadFrom(RecordReader records, string name)
    {
        long[]? invented = records.OptionalNumbers("invented");
        if (invented is not null && (invented.Length % 3 != 0 || invented.Chunk(3).Any(bound => bound[0] is < 0 or > int.MaxValue)))
            throw records.Mistake("the file is damaged: expected variables and their bounds");
        string language = records.Required("model");
        ModelFormat format = Array.Find(ModelFormat.All, each => each.Name == language)
            ?? throw records.Mistake("the model is in an unknown language");
        var text = new StringBuilder();
        while (records.Optional("|") is { } line) text.Append(line).Append('\n');
        return new(name, text.ToString(), format)
        {
            Invented = invented?.Chunk(3).Select(bound => new InventedBound((int)bound[0], bound[1], bound[2])).ToArray(),
        };
    }

    public void WriteTo(RecordWriter records)
    {
        if (Format == ModelFormat.FlatZinc && Invented is not null)
            records.Write("invented", Invented.SelectMany(bound => new[] { bound.Variable, bound.Min, bound.Max }));
        records.Write("model", Format.Name);
        using var lines = new StringReader(Text);
        while (lines.ReadLine() is { } line) records.Write("|", line);
    }
}
