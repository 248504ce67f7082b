using System.Text.RegularExpressions;

namespace BeeSharp.Examples;

/// <summary>A piece of an input file that knows where it stands.</summary>
internal readonly record struct Word(string Text, string File, int Line = 0, int Column = 0)
{
    /// <summary>
    /// The words of each line that has any. <c>#</c> starts a comment, and a word is a match of <paramref name="pattern"/>.
    /// </summary>
    public static List<Word[]> ReadLines(string file, string pattern = @"\S+")
    {
        if (!System.IO.File.Exists(file)) throw new ExampleException(Directory.Exists(file) ? "this is a folder" : "no such file", file);
        var words = new Regex(pattern);
        var lines = new List<Word[]>();
        foreach (var (index, line) in System.IO.File.ReadLines(file).Index())
        {
            string text = line.Split('#')[0];
            if (Regex.Match(text, @"[\p{Cc}\uFFFD-\uFFFF-[\t]]") is { Success: true } stray)
                throw new Word(stray.Value, file, index + 1, stray.Index + 1).Error("this is not text in UTF-8 or UTF-16");
            if (words.Matches(text) is { Count: > 0 } matches)
                lines.Add([.. matches.Select(match => new Word(match.Value, file, index + 1, match.Index + 1))]);
        }
        return lines.Count > 0 ? lines : throw new ExampleException("the file is empty", file);
    }

    public Word[] Characters()
    {
        Word whole = this;
        return [.. Text.Select((character, i) => whole with { Text = character.ToString(), Column = whole.Column + i })];
    }

    public Word From(int offset) => this with { Text = Text[offset..], Column = Column + offset };

    public int Number(int min = 0, int max = 1_000_000_000) => int.TryParse(Text, out int value) && value >= min && value <= max
        ? value
        : throw Error($"expected a whole number from {min} to {max}, but found '{Text}'");

    public ExampleException Error(string message) => new(message, Line > 0 ? $"{File}:{Line}:{Column}" : File);
}
