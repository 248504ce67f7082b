using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Sat;

/// <summary>A Boolean variable or its negation. Variable 0 is the constant true.</summary>
internal readonly record struct Literal(int Code)
{
    public static Literal True => new(0);

    public static Literal False => new(1);

    /// <summary>Marks a bit that has not been made, or the end of a clause.</summary>
    public static Literal None => new(-1);

    public int Variable => Code >> 1;

    public bool IsNegative => (Code & 1) != 0;

    public bool IsConstant => Code >> 1 == 0;

    /// <summary>For a literal over DIMACS numbers.</summary>
    public int Dimacs => IsNegative ? -Variable : Variable;

    public static Literal Of(int variable) => new(2 * variable);

    public static Literal OfDimacs(int number) => Of(Math.Abs(number)) ^ number < 0;

    public static Literal Of(bool value) => value ? True : False;

    public static Literal operator !(Literal literal) => new(literal.Code ^ 1);

    public static Literal operator ^(Literal literal, bool negate) => new(literal.Code ^ (negate ? 1 : 0));

    /// <summary>Puts constants first, and repeated or opposite literals next to each other.</summary>
    public static void Sort(Span<Literal> literals) => MemoryMarshal.Cast<Literal, int>(literals).Sort();

    public static Literal[] Negated(ReadOnlySpan<Literal> literals)
    {
        var negated = new Literal[literals.Length];
        for (int i = 0; i < negated.Length; i++) negated[i] = !literals[i];
        return negated;
    }
}
