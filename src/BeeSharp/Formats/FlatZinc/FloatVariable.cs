using System.Numerics;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>The values of a float; a missing end is infinite.</summary>
internal sealed record FloatDomain((Fraction? Min, Fraction? Max)[] Ranges)
{
    /// <summary>Null unless it is a list of numbers.</summary>
    public Fraction[]? Points =>
        Ranges.All(range => range.Min is not null && range.Min == range.Max) ? [.. Ranges.Select(r => r.Min!)] : null;

    /// <summary>The integers that lie in it once they are divided by the scale. An end past the supported range is no end.</summary>
    public FlatSet Times(BigInteger scale)
    {
        Interval[] parts =
        [
            .. Ranges.Select(range => new Interval(
                range.Min is { } min && (min * scale).Ceiling is var least && least >= -Domain.Limit ? least : -Interval.Infinity,
                range.Max is { } max && (max * scale).Floor is var most && most <= Domain.Limit ? most : Interval.Infinity)),
        ];
        IEnumerable<Interval> inRange = parts.Select(part => part.Intersect(Interval.Within(Domain.Limit))).Where(part => !part.IsEmpty);
        return new(
            Domain.OfRanges(inRange.Select(part => ((long)part.Min, (long)part.Max))),
            parts.Aggregate(Interval.Empty, (hull, part) => hull.Union(part)));
    }
}

/// <summary>A float that can only be a whole multiple of some fraction. In the model it is that multiple.</summary>
internal sealed class FloatVariable(string name, SourceSpan span) : FlatVariable(name, FlatSet.Everything, span)
{
    public override FlatType Type => FlatType.FloatVariable;

    /// <summary>Its own, and those of its aliases.</summary>
    public List<FloatDomain> Domains { get; } = [];

    /// <summary>What its value is multiplied by in the model; 0 until that is known.</summary>
    public BigInteger Scale { get; set; }

    /// <summary>The constraint from which the scale follows, unless the domain gives it.</summary>
    public FlatCall? Definition { get; set; }

    public override IReadOnlyList<FlatCall> Premises => Definition is null ? [] : [Definition];

    public override void Write(TextWriter output, Func<FlatVariable, long> valueOf) => output.Write(new Fraction(valueOf(this), Scale));

    public override long[] Parse(string text)
    {
        var (value, error) = Fraction.Parse(text) ?? throw new FormatException("expected a number");
        BigInteger multiple = (value * Scale).Rounded;
        return BigInteger.Abs(multiple) <= Domain.Limit && multiple >= ((value - error) * Scale).Ceiling
            && multiple <= ((value + error) * Scale).Floor
            ? [(long)multiple]
            : throw new FormatException($"'{Name}' cannot be {text}, but only multiples of {new Fraction(1, Scale)}");
    }
}
