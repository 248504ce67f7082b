using System.Globalization;
using BeeSharp.Compiler;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// A set of some of its <see cref="FlatVariable.Values"/>. Its parts are a Boolean for each of those; or, if it has a
/// <see cref="Capacity"/>, its size and then its members in order, followed by copies of the least value.
/// </summary>
internal sealed class SetVariable(string name, FlatSet universe, SourceSpan span) : FlatVariable(name, universe, span)
{
    private FlatVariable[] parts = [];

    public override FlatType Type => FlatType.SetVariable;

    /// <summary>Null unless it is a list.</summary>
    public int? Capacity { get; private set; }

    public List<FlatCall> BoundedBy { get; } = [];

    public override IReadOnlyList<FlatCall> Premises => BoundedBy;

    public override IReadOnlyList<FlatVariable> Parts => parts;

    public SetTerm Term => field ??= Capacity is null
        ? SetTerm.OfFlags(Values.Domain, [.. parts.Select(flag => (BoolExpr)flag.Declared)])
        : SetTerm.OfList((IntExpr)parts[0].Declared, [.. parts[1..].Select(member => (IntExpr)member.Declared)]);

    /// <summary>What gives each set one spelling as a list.</summary>
    public BoolExpr IsTidy => Constraints.All(parts[1..].Select((member, i) => Constraints.If(
        (IntExpr)parts[0].Declared > i,
        i == 0 ? true : (IntExpr)parts[i].Declared < (IntExpr)member.Declared,
        (IntExpr)member.Declared == Filler)));

    private long Filler => Values.IsBounded ? Values.Domain.Min : Values.Domain.Ceiling(Math.Min(Values.Domain.Max, 0));

    public void LayOut(int? capacity)
    {
        FlatVariable Part(string suffix, FlatSet? values) => new(Name + suffix, values, Span) { IsOutput = IsOutput };
        Capacity = capacity;
        parts = capacity is { } most
            ? [Part(".size", FlatSet.Of(Domain.Range(0, most))), .. Enumerable.Range(1, most).Select(i => Part($".{i}", Values))]
            : [.. Values.Domain.Values.Select(value => Part(string.Create(CultureInfo.InvariantCulture, $"{{{value}}}"), null))];
    }

    public override void Write(TextWriter output, Func<FlatVariable, long> valueOf)
    {
        IEnumerable<long> members = Capacity is null
            ? Values.Domain.Values.Where((_, i) => valueOf(parts[i]) == 1)
            : parts.Skip(1).Take((int)valueOf(parts[0])).Select(valueOf);
        output.Write($"{{{string.Join(',', members.Select(member => member.ToString(CultureInfo.InvariantCulture)))}}}");
    }

    public override long[] Parse(string text)
    {
        long End(string number) => ParseInteger(number) is >= -Domain.Limit and <= Domain.Limit and var end
            ? end
            : throw new FormatException($"'{Name}' cannot be {text}");
        (long, long) Range(string[] ends) => (End(ends[0]), End(ends[^1]));
        if (!text.Contains('{') && !text.Contains("..", StringComparison.Ordinal)) throw new FormatException("expected a set");
        string[] items = text.Split(["{", "}", ",", "union"], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return Spell(Domain.OfRanges(items.Select(item => Range(item.Split("..", 2, StringSplitOptions.TrimEntries)))))
            ?? throw new FormatException($"'{Name}' cannot be {text}");
    }

    /// <summary>What its parts are if it is this set; null if it cannot be.</summary>
    public long[]? Spell(Domain set) =>
        set.Intersect(Values.Domain).Count < set.Count || set.Count > Capacity ? null
        : Capacity is { } most ? [set.Count, .. set.Values, .. Enumerable.Range(0, most - (int)set.Count).Select(_ => Filler)]
        : [.. Values.Domain.Values.Select(value => set.Contains(value) ? 1 : 0)];
}
