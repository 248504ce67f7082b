using BeeSharp.Modeling;

namespace BeeSharp.Formats.Bee;

/// <summary>A stretch of text, by its offsets.</summary>
internal readonly record struct BeePlace(int Start, int End);

/// <summary>A mistake that ends the reading of one statement. The reader reports it and goes on with the next.</summary>
internal sealed class BeeMistakeException(BeePlace place, string message) : Exception(message)
{
    public BeePlace Place => place;
}

/// <summary>The text of a model or a solution, and the mistakes found in it so far.</summary>
internal sealed class BeeSource(string text, string name)
{
    public const int MaxErrors = 50, MaxWarnings = 20;

    private const int LongestQuote = 60, LongestSourceLine = 1 << 20, MostCandidates = 50_000;

    private readonly List<Diagnostic> diagnostics = [];
    private int warnings, cursor, line = 1, lineStart;

    public string Text => text;

    public int Errors { get; private set; }

    public bool TakesWarnings => warnings <= MaxWarnings;

    public ReadOnlySpan<char> this[BeePlace place] => text.AsSpan(place.Start, place.End - place.Start);

    /// <summary>The end of a message that offers the nearest candidate, or nothing.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates) =>
        Spelling.Nearest(word, candidates.Take(MostCandidates)) is { } nearest ? $"; did you mean '{nearest}'?" : "";

    /// <summary>The text in quotes, cut short for a message.</summary>
    public string Quote(BeePlace place)
    {
        ReadOnlySpan<char> whole = this[place], shown = whole[..Math.Min(whole.Length, LongestQuote)];
        if (shown.IndexOf('\n') is >= 0 and var end) shown = shown[..end];
        return $"'{shown}{(shown.Length < whole.Length ? "..." : "")}'";
    }

    /// <summary>Adds the line and column. Places in rising order cost one pass over the text in all.</summary>
    public SourceSpan Locate(BeePlace place)
    {
        if (place.Start < cursor) (cursor, line, lineStart) = (0, 1, 0);
        ReadOnlySpan<char> passed = this[new(cursor, place.Start)];
        if (passed.LastIndexOf('\n') is >= 0 and var last) (line, lineStart) = (line + passed.Count('\n'), cursor + last + 1);
        cursor = place.Start;
        return new(line, place.Start - lineStart + 1, place.Start, place.End - place.Start);
    }

    /// <exception cref="InputException">This is one error too many.</exception>
    public void Error(BeePlace place, string message)
    {
        if (++Errors > MaxErrors) Stop(place, $"more than {MaxErrors} errors; the rest of the file is not read");
        Add(place, isError: true, message);
    }

    /// <summary>Reports an error after which reading cannot go on.</summary>
    /// <exception cref="InputException">Always.</exception>
    public void Stop(BeePlace place, string message)
    {
        Add(place, isError: true, message);
        throw new InputException(Sorted());
    }

    public void Warn(BeePlace place, string message)
    {
        if (TakesWarnings) Add(place, isError: false, ++warnings > MaxWarnings ? message + " (further warnings are not shown)" : message);
    }

    /// <summary>The warnings, in the order of the file.</summary>
    /// <exception cref="InputException">There are errors.</exception>
    public Diagnostic[] Finish() => Errors == 0 ? Sorted() : throw new InputException(Sorted());

    private Diagnostic[] Sorted() => [.. diagnostics.OrderBy(diagnostic => diagnostic.Span.Start)];

    private void Add(BeePlace place, bool isError, string message)
    {
        SourceSpan span = Locate(place);
        int length = (text.IndexOf('\n', place.Start) is >= 0 and var end ? end : text.Length) - lineStart;
        diagnostics.Add(new(name, span, isError, message, length <= LongestSourceLine ? text.Substring(lineStart, length) : null));
    }
}
