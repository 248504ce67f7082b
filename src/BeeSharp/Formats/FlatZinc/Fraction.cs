using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>An exact rational number, in lowest terms.</summary>
internal sealed partial record Fraction
{
    private const int MostExponent = 1100, ExactDigits = 14, MostSimpleDenominator = 100_000, MostPlaces = 9;

    private static readonly Fraction Noise = new(1, BigInteger.Pow(10, 13));

    public Fraction(BigInteger numerator, BigInteger denominator)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, Denominator) = (numerator / common, denominator / common);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public BigInteger Floor => (Numerator.Sign < 0 ? Numerator - Denominator + 1 : Numerator) / Denominator;

    public BigInteger Ceiling => -(-this).Floor;

    public static implicit operator Fraction(BigInteger value) => new(value, 1);

    public static implicit operator Fraction(long value) => new(value, 1);

    public static Fraction operator -(Fraction a) => new(-a.Numerator, a.Denominator);

    public static Fraction operator +(Fraction a, Fraction b) =>
        new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Fraction operator -(Fraction a, Fraction b) => a + -b;

    public static Fraction operator *(Fraction a, Fraction b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Fraction operator /(Fraction a, Fraction b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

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
        static Fraction Power(int radix, int n) => n < 0 ? new Fraction(1, BigInteger.Pow(radix, -n)) : BigInteger.Pow(radix, n);
        Fraction size = isHexadecimal
            ? BigInteger.Parse("0" + digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture) * Power(2, exponent - 4 * places.Length)
            : BigInteger.Parse(digits, CultureInfo.InvariantCulture) * Power(10, exponent - places.Length);
        bool isExact = isHexadecimal || size.Denominator.IsOne || digits.Trim('0').Length <= ExactDigits;
        return (text[0] == '-' ? -size : size, isExact ? 0 : Noise * (size + 10));
    }

    /// <summary>The simple fraction or short decimal that rounding has made this of, such as 1/3 or 0.3; otherwise this.</summary>
    public Fraction Unrounded(Fraction error)
    {
        if (error.Numerator.IsZero) return this;
        bool IsNear(Fraction other, Fraction by) => (this - other + by).Numerator.Sign >= 0 && (other - this + by).Numerator.Sign >= 0;
        Fraction Nearest(BigInteger denominator) => new((this * denominator + new Fraction(1, 2)).Floor, denominator);

        // The denominators of the continued fraction's convergents.
        (BigInteger before, BigInteger denominator) = (0, 1);
        for (Fraction rest = this - Floor; denominator <= MostSimpleDenominator; rest -= rest.Floor)
        {
            if (IsNear(Nearest(denominator), error)) return Nearest(denominator);
            rest = 1 / rest;
            (before, denominator) = (denominator, rest.Floor * denominator + before);
        }
        return Nearest(BigInteger.Pow(10, MostPlaces)) is var rounded && IsNear(rounded, error / 100) ? rounded : this;
    }

    /// <summary>With a decimal point, and exact unless that takes over 30 places.</summary>
    public override string ToString()
    {
        const int Places = 30;
        string digits = (BigInteger.Abs(Numerator) * BigInteger.Pow(10, Places) / Denominator).ToString(CultureInfo.InvariantCulture)
            .PadLeft(Places + 1, '0');
        return $"{(Numerator.Sign < 0 ? "-" : "")}{digits[..^Places]}.{digits[^Places..].TrimEnd('0').PadRight(1, '0')}";
    }

    [GeneratedRegex(@"^[-+]?((?<whole>[0-9]+)(\.(?<places>[0-9]*))?([eE](?<exponent>[-+]?[0-9]+))?"
        + @"|(?<hexadecimal>0[xX])(?<whole>[0-9a-fA-F]*)(\.(?<places>[0-9a-fA-F]*))?[pP](?<exponent>[-+]?[0-9]+))$")]
    private static partial Regex Literal();
}
