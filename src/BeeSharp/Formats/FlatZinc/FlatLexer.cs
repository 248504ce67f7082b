using System.Buffers;
using System.Text;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>A kind of token. Punctuation has the code of its first character.</summary>
internal enum FlatToken
{
    End,
    Name,
    Integer,
    Float,
    String,
    DoubleColon,
    DotDot,
    OpenParen = '(',
    CloseParen = ')',
    Comma = ',',
    Colon = ':',
    Semicolon = ';',
    Assign = '=',
    OpenBracket = '[',
    CloseBracket = ']',
    OpenBrace = '{',
    Bar = '|',
    CloseBrace = '}',
}

/// <summary>Cuts FlatZinc into tokens through a window of fixed size. A token's text is valid until the next one is read.</summary>
internal sealed class FlatLexer(TextReader reader, FlatSource source, CancellationToken cancellation)
{
    /// <summary>The magnitude that stands for <c>infinity</c>. A literal that is merely too large stays one below it.</summary>
    public const long Infinity = long.MaxValue;

    private const int LongestToken = 1024;

    private static readonly SearchValues<char> NameCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");

    private readonly char[] window = new char[1 << 15];
    private int windowStart, next, end, line = 1, lineStart, tokenStart, previousEnd;
    private bool exhausted;

    /// <summary>For text that was made from the source, and is not the source: where each of its lines is from.</summary>
    public List<SourceSpan>? Origins { get; init; }

    public FlatToken Kind { get; private set; }

    /// <summary>False once a token could not be read, so that what follows it cannot be trusted.</summary>
    public bool CanGoOn { get; private set; }

    /// <summary>The value of an integer.</summary>
    public long Number { get; private set; }

    public ReadOnlySpan<char> Text =>
        Kind is FlatToken.String or FlatToken.End ? [] : window.AsSpan(tokenStart - windowStart, Position - tokenStart);

    public SourceSpan Span =>
        Origins?[Math.Min(line, Origins.Count) - 1] ?? new(line, tokenStart - lineStart + 1, tokenStart, Position - tokenStart);

    private int Position => windowStart + next;

    /// <summary>From the start of <paramref name="first"/> to the end of the token before the current one.</summary>
    public SourceSpan Since(SourceSpan first) =>
        Origins is not null ? first : first with { Length = Math.Max(previousEnd - first.Start, 0) };

    public bool Is(string keyword) => Kind == FlatToken.Name && Text.SequenceEqual(keyword);

    public bool Accept(FlatToken kind) => Kind == kind && Advance();

    public bool Accept(string keyword) => Is(keyword) && Advance();

    public void Expect(FlatToken kind)
    {
        if (!Accept(kind)) throw Unexpected(kind == FlatToken.DotDot ? "'..'" : $"'{(char)kind}'");
    }

    /// <summary>Steps over what follows an item of a list, and tells whether another item comes. A last comma is allowed.</summary>
    public bool HasNextItem(FlatToken closer, bool isFirst)
    {
        if (!isFirst && Kind != closer && !Accept(FlatToken.Comma)) throw Unexpected($"',' or '{(char)closer}'");
        return !Accept(closer);
    }

    public InputException Error(SourceSpan span, string message) => source.Error(span, message);

    public InputException Unexpected(string expected, params string[] keywords)
    {
        string found = Kind switch { FlatToken.End => "the end of the file", FlatToken.String => "a string", _ => $"'{Text}'" };
        return Error(Span, $"expected {expected}, found {found}{(Kind == FlatToken.Name ? Suggestion(Text.ToString(), keywords) : "")}");
    }

    public static string Suggestion(string word, IEnumerable<string> candidates) =>
        Spelling.Nearest(word, candidates) is { } nearest ? $"; did you mean '{nearest}'?" : "";

    /// <summary>Right after the first token: the text from there on, behind blanks that keep it in its place.</summary>
    public string ReadToEnd()
    {
        var text = new StringBuilder().Append(' ', lineStart - line + 1).Append('\n', line - 1).Append(' ', tokenStart - lineStart);
        for (next = tokenStart - windowStart; next < end || Refill(); next = end) text.Append(window, next, end - next);
        return text.ToString();
    }

    /// <summary>Reads the next token. Always true, so that it can follow a test.</summary>
    public bool Advance()
    {
        (previousEnd, CanGoOn) = (Position, false);
        SkipBlanks();
        tokenStart = Position;
        if (end - next <= LongestToken + 1) Refill();
        Kind = next == end ? FlatToken.End : Scan(window[next]);
        if (Kind != FlatToken.String && Position - tokenStart > LongestToken)
            throw Error(Span, $"a name or number is longer than the limit of {LongestToken} characters");
        return CanGoOn = true;
    }

    private FlatToken Scan(char first)
    {
        if (char.IsAsciiLetter(first) || first == '_') return ScanName(sign: 1);
        if (char.IsAsciiDigit(first)) return ScanNumber(sign: 1);
        next++;
        switch (first)
        {
            case ':' or '.' when Peek(0) == first:
                next++;
                return first == ':' ? FlatToken.DoubleColon : FlatToken.DotDot;
            case '(' or ')' or ',' or ':' or ';' or '=' or '[' or ']' or '{' or '|' or '}':
                return (FlatToken)first;
            case '"':
                return SkipString();
            case '-' or '+' when char.IsAsciiDigit(Peek(0)):
                return ScanNumber(first == '-' ? -1 : 1);
            case '-' or '+' when window.AsSpan(next..end).StartsWith("infinity") && !NameCharacters.Contains(Peek("infinity".Length)):
                return ScanName(first == '-' ? -1 : 1);
            default:
                throw Error(Span, "unexpected character " + (first is > ' ' and <= '~' ? $"'{first}'" : $"U+{(int)first:X4}")
                    + ("<>+-*/\\!".Contains(first)
                        ? "; FlatZinc has no operators, so run a MiniZinc model with 'minizinc --solver bee'"
                        : ""));
        }
    }

    private FlatToken ScanName(int sign)
    {
        ReadOnlySpan<char> rest = window.AsSpan(next..end);
        int length = rest.IndexOfAnyExcept(NameCharacters) is var stop and >= 0 ? stop : rest.Length;
        next += length;
        Number = sign * Infinity;
        return rest[..length] is "infinity" ? FlatToken.Integer : FlatToken.Name;
    }

    private FlatToken ScanNumber(int sign)
    {
        int radix = (Peek(0), Peek(1)) switch { ('0', 'x' or 'X') => 16, ('0', 'o') => 8, _ => 10 };
        if (radix != 10) next += 2;
        int firstDigit = next;
        long value = 0;
        for (int digit; (digit = DigitOf(Peek(0))) < radix; next++)
            value = value < 1L << 58 ? value * radix + digit : (long)Int128.Min((Int128)value * radix + digit, Infinity - 1);
        Number = sign * value;

        bool isFloat = (Peek(0) == '.' && Peek(1) != '.')
            || (Peek(0) is 'e' or 'E' or 'p' or 'P' && Peek(1) is '+' or '-' or (>= '0' and <= '9'));
        int lastDigit = next;
        while (NameCharacters.Contains(Peek(0)) || (isFloat && (Peek(0) is '+' or '-' || (Peek(0) == '.' && Peek(1) != '.')))) next++;
        return isFloat ? FlatToken.Float
            : firstDigit < lastDigit && next == lastDigit ? FlatToken.Integer
            : throw Error(Span, "this is neither a number nor a name");
    }

    private static int DigitOf(char c) => char.IsAsciiDigit(c) ? c - '0' : char.IsAsciiHexDigit(c) ? (c | ' ') - 'a' + 10 : int.MaxValue;

    private FlatToken SkipString()
    {
        for (bool escaped = false; (next < end || Refill()) && window[next] != '\n';)
        {
            char c = window[next++];
            if (c == '"' && !escaped) return FlatToken.String;
            escaped = c == '\\' && !escaped;
        }
        throw Error(Span, "this string has no closing quote");
    }

    private void SkipBlanks()
    {
        for (bool inComment = false; next < end || Refill(); next++)
        {
            char c = window[next];
            if (c == '\n') (line, lineStart, inComment) = (line + 1, Position + 1, false);
            else if (c == '%') inComment = true;
            else if (!inComment && !char.IsWhiteSpace(c)) return;
        }
    }

    private char Peek(int ahead) => next + ahead < end ? window[next + ahead] : '\0';

    /// <summary>Slides the window, and tells whether anything is left to read.</summary>
    private bool Refill()
    {
        if (exhausted) return next < end;
        cancellation.ThrowIfCancellationRequested();
        window.AsSpan(next..end).CopyTo(window);
        (windowStart, end, next) = (Position, end - next, 0);
        Span<char> free = window.AsSpan(end);
        int count = reader.ReadBlock(free);
        if (count > 0 && Origins is null) source.Append(free[..count]);
        (end, exhausted) = (end + count, count < free.Length);
        return next < end;
    }
}
