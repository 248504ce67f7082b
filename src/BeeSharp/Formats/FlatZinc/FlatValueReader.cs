using System.Numerics;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// Reads the expressions of FlatZinc, and knows the names that are declared so far. Arrays do not nest, so nothing recurses.
/// </summary>
internal sealed class FlatValueReader(FlatLexer lexer)
{
    private readonly Dictionary<string, FlatValue> names = [];
    private readonly Dictionary<(long, long), FlatSet> sharedRanges = [];
    private readonly List<FlatValue> items = [];
    private readonly List<(long Min, long Max)> ranges = [];

    public bool TryDeclare(string name, FlatValue value) => names.TryAdd(name, value);

    public bool TryFind(ReadOnlySpan<char> name, out FlatValue value) => names.TryFind(name, out value);

    public FlatValue Read()
    {
        if (!lexer.Accept(FlatToken.OpenBracket)) return ReadSingle();
        for (items.Clear(); lexer.HasNextItem(FlatToken.CloseBracket, isFirst: items.Count == 0);)
        {
            SourceSpan start = lexer.Span;
            items.Add(ReadSingle());
            if (items[^1].Type.HasFlag(FlatType.Array)) throw lexer.Error(lexer.Since(start), "an array cannot hold an array");
        }
        return FlatValue.Of([.. items]);
    }

    /// <summary>An index set, as it is written: <c>1..0</c> and <c>5..4</c> print differently.</summary>
    public (long First, long Last) ReadIndexSet()
    {
        if (lexer.Accept(FlatToken.OpenBrace))
        {
            lexer.Expect(FlatToken.CloseBrace);
            return (1, 0);
        }
        long first = InRange(lexer.Span, ReadInteger());
        lexer.Expect(FlatToken.DotDot);
        return (first, InRange(lexer.Span, ReadInteger()));
    }

    /// <summary>A set of integers, whose values may be past the supported range, or one of floats.</summary>
    public FlatValue ReadSet()
    {
        bool isInBraces = lexer.Accept(FlatToken.OpenBrace);
        return lexer.Kind == FlatToken.Float
            ? ReadFloats(isInBraces, first: null)
            : new(FlatType.Set, Data: ReadSet(isInBraces, first: null));
    }

    private FlatValue ReadSingle()
    {
        SourceSpan start = lexer.Span;
        switch (lexer.Kind)
        {
            case FlatToken.Name:
                return ReadReference();
            case FlatToken.OpenBrace:
                return ReadSet();
            case FlatToken.Integer:
                long number = ReadInteger();
                return lexer.Kind == FlatToken.DotDot
                    ? new(FlatType.Set, Data: ReadSet(isInBraces: false, number))
                    : new(FlatType.Number, InRange(start, number));
            case FlatToken.Float:
                (Fraction Value, Fraction Error) real = ReadFloat();
                return lexer.Kind == FlatToken.DotDot
                    ? ReadFloats(isInBraces: false, real)
                    : new(FlatType.Float, Data: real.Value.Unrounded(real.Error));
            default:
                throw lexer.Unexpected("a value");
        }
    }

    private FlatValue ReadReference()
    {
        SourceSpan start = lexer.Span;
        if (lexer.Accept("true")) return new(FlatType.Truth, 1);
        if (lexer.Accept("false")) return new(FlatType.Truth, 0);
        if (!TryFind(lexer.Text, out FlatValue value))
            throw lexer.Error(start,
                $"'{lexer.Text}' is not declared{FlatLexer.Suggestion(lexer.Text.ToString(), names.Keys.Take(100_000))}");
        lexer.Advance();
        if (!value.Type.HasFlag(FlatType.Array) || !lexer.Accept(FlatToken.OpenBracket)) return value;

        long index = ReadInteger();
        lexer.Expect(FlatToken.CloseBracket);
        FlatValue[] array = value.Array.Items;
        return index >= 1 && index <= array.Length ? array[index - 1]
            : throw lexer.Error(lexer.Since(start), $"the index is not in 1..{array.Length}");
    }

    private FlatSet ReadSet(bool isInBraces, long? first)
    {
        ranges.Clear();
        do
        {
            if (isInBraces || (first is null && lexer.Accept(FlatToken.OpenBrace)))
            {
                isInBraces = false;
                for (bool isFirst = true; lexer.HasNextItem(FlatToken.CloseBrace, isFirst); isFirst = false)
                {
                    long value = ReadInteger();

                    // MiniZinc spells out every value of a domain that has one hole.
                    if (!isFirst && ranges[^1].Max == value - 1) ranges[^1] = (ranges[^1].Min, value);
                    else ranges.Add((value, value));
                }
                continue;
            }
            long min = first ?? ReadInteger();
            first = null;
            lexer.Expect(FlatToken.DotDot);
            ranges.Add((min, ReadInteger()));
        }
        while (lexer.Accept("union"));

        if (ranges is not [var only]) return SetOfRanges();
        return sharedRanges.TryGetValue(only, out FlatSet? known) ? known : sharedRanges[only] = SetOfRanges();
    }

    private FlatSet SetOfRanges()
    {
        static BigInteger End(long value) => Math.Abs(value) == FlatLexer.Infinity ? Math.Sign(value) * Interval.Infinity : value;
        return new(
            Domain.OfRanges(ranges.Select(range => (Math.Max(range.Min, -Domain.Limit), Math.Min(range.Max, Domain.Limit)))),
            ranges.Aggregate(Interval.Empty, (hull, range) => hull.Union(new(End(range.Min), End(range.Max)))));
    }

    private long ReadInteger()
    {
        long number = lexer.Number;
        return lexer.Accept(FlatToken.Integer) ? number : throw lexer.Unexpected("an integer");
    }

    // A bound that MiniZinc has computed may have been rounded inward, and must not cut off the value that it stands for.
    private FlatValue ReadFloats(bool isInBraces, (Fraction Value, Fraction Error)? first)
    {
        List<(Fraction?, Fraction?)> parts = [];
        void AddPoint((Fraction Value, Fraction Error) x) => parts.Add((x.Value.Unrounded(x.Error), x.Value.Unrounded(x.Error)));
        while (isInBraces && lexer.HasNextItem(FlatToken.CloseBrace, isFirst: parts.Count == 0)) AddPoint(ReadFloat());
        for (bool goesOn = !isInBraces; goesOn; goesOn = lexer.Accept("union"), first = null)
        {
            (Fraction Value, Fraction Error) min = first ?? ReadFloat();
            lexer.Expect(FlatToken.DotDot);
            bool isEndless = lexer.Number == FlatLexer.Infinity && lexer.Accept(FlatToken.Integer);
            (Fraction Value, Fraction Error)? max = isEndless ? null : ReadFloat();
            if (max == min) AddPoint(min);
            else parts.Add((min.Value - min.Error, max is { } end ? end.Value + end.Error : null));
        }
        return new(FlatType.FloatSet, Data: new FloatDomain([.. parts]));
    }

    private (Fraction Value, Fraction Error) ReadFloat()
    {
        (Fraction, Fraction) number = Fraction.Parse(lexer.Text.ToString()) ?? throw lexer.Unexpected("a float");
        lexer.Advance();
        return number;
    }

    private long InRange(SourceSpan span, long number) =>
        Math.Abs(number) <= Domain.Limit ? number : throw lexer.Error(span, LimitException.OutOfRange("this integer").Message);
}
