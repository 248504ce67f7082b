using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Modeling;
using BeeSharp.Search;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>Rewrites FlatZinc's JSON form as its text form, an item a line, and remembers where in the JSON each line is from.</summary>
internal sealed partial class FlatJson(string json, FlatSource source, CancellationToken cancellation)
{
    // Any other is passed over, as a later MiniZinc may add some, unless it looks like a slip.
    private static readonly string[] SectionNames = ["variables", "arrays", "constraints", "output", "solve", "version"];

    private readonly Dictionary<string, List<Item>> sections = [];
    private readonly Dictionary<string, string> types = [];
    private readonly StringBuilder text = new();
    private readonly List<SourceSpan> origins = [];
    private readonly byte[] bytes = Encoding.UTF8.GetBytes(json);
    private HashSet<string> outputs = [];
    private (int Byte, int Char, int Line, int LineStart) reached = (0, 0, 1, 0);

    /// <exception cref="InputException">It is not FlatZinc's JSON.</exception>
    public FlatLexer ToLexer()
    {
        ReadSections();
        outputs = [.. Section("output").Select(item => Checked(item, () => Name(item.Value.GetString())))];

        foreach (Item variable in AliasesLast(Section("variables"))) Write(variable, Variable);
        foreach (Item array in Section("arrays")) Write(array, ArrayOf);
        foreach (Item constraint in Section("constraints")) Write(constraint, Constraint);
        if (Section("output").Find(item => !types.ContainsKey(item.Value.GetString()!)) is { } unknown)
            throw source.Error(unknown.Span, $"'{unknown.Value.GetString()}' is not declared");
        Write(Section("solve") is [var solve, ..] ? solve : throw source.Error(new(1, 1, 0, 1), "there is no \"solve\""), Solve);
        return new(new StringReader(text.ToString()), source, cancellation) { Origins = origins };
    }

    // An alias may name a variable that comes later, or another alias.
    private IEnumerable<Item> AliasesLast(List<Item> variables)
    {
        ILookup<string?, Item> aliases = variables.ToLookup(item => Checked(item, () =>
            item.Value.TryGetProperty("rhs", out JsonElement named) && named.ValueKind == JsonValueKind.String ? named.GetString() : null));
        List<Item> ordered = [.. aliases[null]];
        HashSet<string?> declared = [null];
        for (int i = 0; i < ordered.Count; i++)
            if (declared.Add(ordered[i].Name)) ordered.AddRange(aliases[ordered[i].Name]);
        return ordered.Concat(aliases.Where(group => !declared.Contains(group.Key)).SelectMany(group => group));
    }

    private static string Name(string? name) =>
        name is not null && Identifier().IsMatch(name) ? name : throw new FormatException($"\"{name}\" is not a name");

    private static JsonElement Member(JsonElement element, string name) =>
        element.TryGetProperty(name, out JsonElement member) ? member : throw new FormatException($"\"{name}\" is missing here");

    private static string List(JsonElement array) => string.Join(',', array.EnumerateArray().Select(Value));

    private static string Call(JsonElement call) => $"{Name(Member(call, "id").GetString())}({List(Member(call, "args"))})";

    private static string Value(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        JsonValueKind.String => Name(value.GetString()),
        JsonValueKind.Array => $"[{List(value)}]",
        _ when value.TryGetProperty("set", out JsonElement ranges) => Set(ranges, Value),
        _ when value.TryGetProperty("string", out _) => "\"\"",
        _ => Call(value),
    };

    private static string Set(JsonElement ranges, Func<JsonElement, string> number) => ranges.GetArrayLength() == 0
        ? "{}"
        : string.Join(" union ", ranges.EnumerateArray().Select(range =>
            range.GetArrayLength() == 2 ? $"{number(range[0])}..{number(range[1])}" : throw new FormatException("a range has two ends")));

    private static string Annotations(JsonElement item) =>
        item.TryGetProperty("ann", out JsonElement all) ? string.Concat(all.EnumerateArray().Select(each => $" :: {Value(each)}")) : "";

    private static string Constraint(Item item) => $"constraint {Call(item.Value)}{Annotations(item.Value)}"
        + (item.Value.TryGetProperty("defines", out JsonElement defined) ? $" :: defines_var({Value(defined)})" : "");

    private static string Solve(Item item) => Name(Member(item.Value, "method").GetString()) is var method && method == "satisfy"
        ? $"solve{Annotations(item.Value)} satisfy"
        : $"solve{Annotations(item.Value)} {method} {Value(Member(item.Value, "objective"))}";

    private static bool IsFloat(string number) => number.AsSpan().ContainsAny(".eE");

    private static string AsFloat(JsonElement end) =>
        end.ValueKind == JsonValueKind.Number && !IsFloat(end.GetRawText()) ? Value(end) + ".0" : Value(end);

    private string Variable(Item item)
    {
        string type = types[Name(item.Name)] = Member(item.Value, "type").GetString() ?? "";
        bool hasDomain = item.Value.TryGetProperty("domain", out JsonElement domain);
        string declared = type switch
        {
            "int" when hasDomain => Set(domain, Value),
            "set of int" when hasDomain => $"set of {Set(domain, Value)}",
            "float" when hasDomain => Set(domain, AsFloat),
            "bool" or "int" or "float" or "set of int" => type,
            _ => throw new FormatException("the type must be \"bool\", \"int\", \"float\" or \"set of int\""),
        };
        return $"var {declared}: {item.Name}{(outputs.Contains(item.Name!) ? " :: output_var" : "")}"
            + (item.Value.TryGetProperty("rhs", out JsonElement value) ? $" = {Value(value)}" : "");
    }

    private string ArrayOf(Item item)
    {
        JsonElement cells = Member(item.Value, "a");
        string TypeOf(JsonElement cell) => cell.ValueKind switch
        {
            JsonValueKind.String => types.GetValueOrDefault(cell.GetString()!, "int"),
            JsonValueKind.Number => IsFloat(cell.GetRawText()) ? "float" : "int",
            JsonValueKind.Object => "set of int",
            _ => "bool",
        };
        string type = types[Name(item.Name)] = cells.EnumerateArray().Select(TypeOf).FirstOrDefault(each => each != "int", "int");
        string range = $"[1..{cells.GetArrayLength()}]";
        string shown = !outputs.Contains(item.Name!) ? ""
            : Annotations(item.Value) is var own && own.Contains(":: output_array(", StringComparison.Ordinal) ? own
            : $" :: output_array({range})";
        return $"array {range} of var {type}: {item.Name}{shown} = {Value(cells)}";
    }

    private List<Item> Section(string name) => sections.GetValueOrDefault(name, []);

    private void Write(Item item, Func<Item, string> line)
    {
        cancellation.ThrowIfCancellationRequested();
        text.Append(Checked(item, () => line(item))).Append(";\n");
        origins.Add(item.Span);
    }

    private T Checked<T>(Item item, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw source.Error(item.Span, error is FormatException ? error.Message : "a value here is of the wrong kind for FlatZinc");
        }
    }

    private void ReadSections()
    {
        var reader = new Utf8JsonReader(bytes, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
            {
                string name = reader.GetString()!;
                if (Spelling.Nearest(name, SectionNames) is { } meant && meant != name)
                {
                    SourceSpan place = Locate((int)reader.TokenStartIndex, reader.ValueSpan.Length + 2);
                    throw source.Error(place, $"unknown section \"{name}\"; did you mean \"{meant}\"?");
                }
                List<Item> items = sections[name] = [];
                reader.Read();
                bool isList = name != "solve" && reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject;
                if (!isList) items.Add(ReadItem(ref reader));
                while (isList && reader.Read() && reader.CurrentDepth > 1) items.Add(ReadItem(ref reader));
            }
            reader.Read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            int start = (int)reader.TokenStartIndex;
            if (error is JsonException { LineNumber: { } line, BytePositionInLine: { } column })
            {
                for (start = 0; line-- > 0;) start = Array.IndexOf(bytes, (byte)'\n', start) + 1;
                start += (int)column;
            }
            throw source.Error(Locate(Math.Clamp(start, reached.Byte, bytes.Length), 0), "the JSON is invalid here, or cut short");
        }
    }

    private Item ReadItem(ref Utf8JsonReader reader)
    {
        cancellation.ThrowIfCancellationRequested();
        int start = (int)reader.TokenStartIndex;
        string? name = reader.TokenType == JsonTokenType.PropertyName ? reader.GetString() : null;
        JsonElement value = JsonElement.ParseValue(ref reader);
        return new(name, value, Locate(start, (int)reader.BytesConsumed - start));
    }

    /// <summary>Counts on from the last place.</summary>
    private SourceSpan Locate(int start, int length)
    {
        ReadOnlySpan<char> passed = json.AsSpan(reached.Char);
        passed = passed[..Math.Min(Encoding.UTF8.GetCharCount(bytes, reached.Byte, start - reached.Byte), passed.Length)];
        int lineStart = passed.LastIndexOf('\n') is >= 0 and var last ? reached.Char + last + 1 : reached.LineStart;
        reached = (start, reached.Char + passed.Length, reached.Line + passed.Count('\n'), lineStart);
        return new(reached.Line, reached.Char - lineStart + 1, reached.Char, Encoding.UTF8.GetCharCount(bytes, start, length));
    }

    [GeneratedRegex(@"^([A-Za-z_][A-Za-z0-9_]*|[-+]infinity)\z")]
    private static partial Regex Identifier();

    private sealed record Item(string? Name, JsonElement Value, SourceSpan Span);
}
