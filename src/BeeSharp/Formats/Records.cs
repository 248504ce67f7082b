using System.Globalization;
using System.Text;

namespace BeeSharp.Formats;

/// <summary>
/// Writes the layout that maps and job files share: a line <c>beesharp KIND VERSION</c>, then lines that each hold a key and its fields,
/// then <c>end CHECKSUM</c>. The checksum shows up a file that was cut short, edited or damaged.
/// </summary>
internal sealed class RecordWriter
{
    private const int BufferSize = 1 << 16;

    private readonly StreamWriter output;
    private Checksum checksum = new();

    private RecordWriter(StreamWriter output) => this.output = output;

    public static void WriteFile(Stream stream, string kind, int version, Action<RecordWriter> writeRecords)
    {
        using var output = new StreamWriter(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true) { NewLine = "\n" };
        var records = new RecordWriter(output);
        records.Write("beesharp", $"{kind} {version}");
        writeRecords(records);
        output.WriteLine($"end {records.checksum}");
    }

    public void Write(string key, string text)
    {
        string line = text.Length == 0 ? key : $"{key} {text}";
        checksum = checksum.With(line);
        output.WriteLine(line);
    }

    public void Write(string key, params IEnumerable<long> numbers) =>
        Write(key, string.Join(' ', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))));
}

/// <summary>Reads what a <see cref="RecordWriter"/> wrote. Whatever else it meets is an <see cref="InputException"/>.</summary>
internal sealed class RecordReader
{
    private readonly TextReader input;
    private readonly string name;
    private Checksum checksum = new();
    private string? next;
    private int linesRead;

    /// <summary>It reads the versions from 1 to the <paramref name="latest"/>.</summary>
    public RecordReader(TextReader input, string name, string kind, int latest)
    {
        (this.input, this.name, next) = (input, name, input.ReadLine());
        string? found = Optional($"beesharp {kind}") ?? throw Mistake($"this is not a {kind} file of BeeSharp");
        Version = int.TryParse(found, NumberStyles.None, CultureInfo.InvariantCulture, out int version) && version >= 1 && version <= latest
            ? version
            : throw Mistake($"this {kind} file has version {found}, but this release reads {(latest > 1 ? "up to " : "")}version {latest}");
    }

    public int Version { get; }

    /// <summary>The rest of the next line if it has this key, else null.</summary>
    public string? Optional(string key)
    {
        if (next is not { } line || !line.StartsWith(key, StringComparison.Ordinal)) return null;
        if (line.Length > key.Length && line[key.Length] != ' ') return null;
        (checksum, next) = (checksum.With(line), input.ReadLine());
        linesRead++;
        return line[Math.Min(key.Length + 1, line.Length)..];
    }

    public string Required(string key) => Optional(key) ?? throw Mistake(
        next is null ? $"the file is cut short: '{key}' is missing" : $"the file is damaged: expected '{key}'", linesRead + 1);

    public long[]? OptionalNumbers(string key) => Optional(key) is { } text ? Numbers(text) : null;

    public long[] Numbers(string text) => Array.ConvertAll(text.Split(' ', StringSplitOptions.RemoveEmptyEntries), Number);

    public long Number(string text) => long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number)
        ? number
        : throw Mistake("the file is damaged: expected a number");

    /// <summary>Checks the last line, and returns the checksum, which identifies the contents.</summary>
    public string End()
    {
        string expected = checksum.ToString();
        if (Required("end") != expected) throw Mistake("the file was changed or damaged: its checksum is wrong");
        while (next is not null && string.IsNullOrWhiteSpace(next)) next = input.ReadLine();
        return next is null ? expected : throw Mistake("the file is damaged: there is text after its end");
    }

    /// <summary>An error at the line that was read last.</summary>
    public InputException Mistake(string message) => Mistake(message, Math.Max(linesRead, 1));

    private InputException Mistake(string message, int line) => new(new Diagnostic(name, new(line, 1, 0, 0), isError: true, message));
}

/// <summary>The 64-bit FNV-1a hash of the UTF-16 units of some lines. It guards against accidents, not against forgery.</summary>
internal readonly record struct Checksum(ulong Hash)
{
    private const ulong Basis = 0xCBF29CE484222325, Prime = 0x100000001B3;

    public Checksum() : this(Basis)
    {
    }

    public Checksum With(string line)
    {
        ulong hash = Hash;
        foreach (char c in line) hash = unchecked((hash ^ c) * Prime);
        return new(unchecked((hash ^ '\n') * Prime));
    }

    public override string ToString() => Hash.ToString("x16", CultureInfo.InvariantCulture);
}
