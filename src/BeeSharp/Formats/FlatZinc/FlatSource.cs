using System.Text;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// What is remembered of a streamed file so that messages can quote it: its first 64 million characters and its latest blocks.
/// </summary>
internal sealed class FlatSource(string name)
{
    private const int KeptLength = 64 << 20, KeptLatestBlocks = 4, LongestLine = 1 << 16;

    private readonly List<int> starts = [];
    private readonly List<byte[]?> blocks = [];

    public string Name => name;

    public int Length { get; private set; }

    public void Append(ReadOnlySpan<char> text)
    {
        byte[] bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        Encoding.UTF8.GetBytes(text, bytes);
        starts.Add(Length);
        blocks.Add(bytes);
        Length += text.Length;
        if (blocks.Count > KeptLatestBlocks && starts[^(KeptLatestBlocks + 1)] > KeptLength) blocks[^(KeptLatestBlocks + 1)] = null;
    }

    /// <summary>The text from <paramref name="start"/>, as far as it has been read; null if it is forgotten.</summary>
    public string? Slice(int start, int length)
    {
        int found = starts.BinarySearch(start), first = found >= 0 ? found : ~found - 1;
        if (first < 0) return null;
        var text = new StringBuilder();
        for (int block = first; block < blocks.Count && starts[block] - start < length; block++)
        {
            if (blocks[block] is not { } bytes) return null;
            text.Append(Encoding.UTF8.GetString(bytes));
        }
        return text.ToString(start - starts[first], Math.Min(length, Length - start));
    }

    public InputException Error(SourceSpan span, string message) => new(Diagnose(span, isError: true, message));

    public Diagnostic Diagnose(SourceSpan span, bool isError, string message)
    {
        string? text = span.IsKnown && span.Column < LongestLine ? Slice(span.Start - span.Column + 1, span.Column + 1000) : null;
        return new(name, span, isError, message, text?.Split('\n', 2)[0]);
    }
}
