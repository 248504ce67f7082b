using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Formats;

/// <summary>An exact rational number, in lowest terms.</summary>
internal sealed partial record Fraction
{
    private const int MostExponent = 1100, ExactDigits = 14, MostSimpleDenominator = 100_000, ShortDigits = 9;

    // How far rounding may have moved a number, and the most, as a part of it, that mending that may change it.
    private static readonly Fraction Noise = Power(10, -13), MostChange = Power(10, -9);

    public Fraction(BigInteger numerator, BigInteger denominator)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, Denominator) = (numerator / common, denominator / common);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public BigInteger Floor => (Numerator.Sign < 0 ? Numerator - Denominator + 1 : Numerator) / Denominator;

    public BigInteger Ceiling => -(-this).Floor;

    public BigInteger Rounded => (this + new Fraction(1, 2)).Floor;

    private Fraction Size => Numerator.Sign < 0 ? -this : this;

    // After the decimal point.
    private int LeadingZeros => Numerator.IsZero ? 0 : (1 / Size).Floor.ToString(CultureInfo.InvariantCulture).Length - 1;

    public static implicit operator Fraction(BigInteger value) => new(value, 1);

    public static implicit operator Fraction(long value) => new(value, 1);

    public static Fraction operator -(Fraction a) => new(-a.Numerator, a.Denominator);

    public static Fraction operator +(Fraction a, Fraction b) =>
        new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Fraction operator -(Fraction a, Fraction b) => a + -b;

    public static Fraction operator *(Fraction a, Fraction b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Fraction operator /(Fraction a, Fraction b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static Fraction Of(decimal value) =>
        new((BigInteger)(value * (decimal)BigInteger.Pow(10, value.Scale)), BigInteger.Pow(10, value.Scale));

    public static BigInteger CommonDenominator(IEnumerable<Fraction> fractions) => fractions.Aggregate(BigInteger.One,
        (common, each) => common / BigInteger.GreatestCommonDivisor(common, each.Denominator) * each.Denominator);

    /// <summary>
    /// A number as it is written, and how far off that may be. MiniZinc computes with doubles and prints 16 digits, so one that has
    /// nearly so many has been rounded. Null if the text is no number.
    /// </summary>
    public static (Fraction Value, Fraction Error)? Parse(string text)
    {
        if (Literal().Match(text) is not { Success: true, Groups: var parts }) return null;
        string places = parts["places"].Value, digits = parts["whole"].Value + places;
        int exponent = 0;
        if (parts["exponent"].Success && !int.TryParse(parts["exponent"].Value, CultureInfo.InvariantCulture, out exponent)) return null;
        if (exponent is < -MostExponent or > MostExponent) return null;

        bool isHexadecimal = parts["hexadecimal"].Success;
        Fraction size = isHexadecimal
            ? BigInteger.Parse("0" + digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture) * Power(2, exponent - 4 * places.Length)
            : BigInteger.Parse(digits, CultureInfo.InvariantCulture) * Power(10, exponent - places.Length);
        bool isExact = isHexadecimal || size.Denominator.IsOne || digits.Trim('0').Length <= ExactDigits;

        // Noise would swamp a tiny number, so that is known by its leading digits.
        if (!isExact && size.LeadingZeros > 0 && size.Nearest(BigInteger.Pow(10, size.LeadingZeros + ShortDigits)) is var rounded
            && size.IsNear(rounded, Noise * size / 10))
            (size, isExact) = (rounded, true);
        return (text[0] == '-' ? -size : size, isExact ? 0 : Noise * (size + 10));
    }

    /// <summary>The simple fraction or short decimal that rounding has made this of, such as 1/3 or 0.3; otherwise this.</summary>
    public Fraction Unrounded(Fraction error)
    {
        if (error.Numerator.IsZero) return this;
        error = Least(error, MostChange * Size);

        // The denominators of the continued fraction's convergents.
        (BigInteger before, BigInteger denominator) = (0, 1);
        for (Fraction rest = this - Floor; denominator <= MostSimpleDenominator; rest -= rest.Floor)
        {
            if (IsNear(Nearest(denominator), error)) return Nearest(denominator);
            rest = 1 / rest;
            (before, denominator) = (denominator, rest.Floor * denominator + before);
        }
        return Nearest(BigInteger.Pow(10, ShortDigits)) is var rounded && IsNear(rounded, error / 100) ? rounded : this;
    }

    /// <summary>With a decimal point, and exact unless that takes over 30 places after the leading zeros.</summary>
    public override string ToString()
    {
        int places = 30 + LeadingZeros;
        string digits = (Size * Power(10, places)).Rounded.ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return $"{(Numerator.Sign < 0 ? "-" : "")}{digits[..^places]}.{digits[^places..].TrimEnd('0').PadRight(1, '0')}";
    }

    private static Fraction Power(int radix, int n) => n < 0 ? new Fraction(1, BigInteger.Pow(radix, -n)) : BigInteger.Pow(radix, n);

    private static Fraction Least(Fraction a, Fraction b) => (a - b).Numerator.Sign < 0 ? a : b;

    private bool IsNear(Fraction other, Fraction by) => (by - (this - other).Size).Numerator.Sign >= 0;

    private Fraction Nearest(BigInteger denominator) => new((this * denominator).Rounded, denominator);

    [GeneratedRegex(@"^[-+]?((?<whole>[0-9]+)(\.(?<places>[0-9]*))?([eE](?<exponent>[-+]?[0-9]+))?"
        + @"|(?<hexadecimal>0[xX])(?<whole>[0-9a-fA-F]*)(\.(?<places>[0-9a-fA-F]*))?[pP](?<exponent>[-+]?[0-9]+))$")]
    private static partial Regex Literal();
}
