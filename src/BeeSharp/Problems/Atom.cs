using System.Runtime.InteropServices;

namespace BeeSharp.Problems;

/// <summary>
/// The fact that a side is at least a value. Side 2v is variable v and side 2v + 1 is its negative, so an upper bound is a lower bound
/// too. A Boolean is a variable from 0 to 1, and variable 0 is the constant 0.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Atom(int Side, long Value)
{
    public static Atom True => new(0, 0);

    public static Atom False => new(1, 1);

    public int Variable => Side >> 1;

    public bool IsUpper => (Side & 1) != 0;

    public static Atom AtLeast(int variable, long value) => new(2 * variable, value);

    public static Atom AtMost(int variable, long value) => new(2 * variable + 1, -value);

    public static Atom operator !(Atom atom) => new(atom.Side ^ 1, unchecked(1 - atom.Value));

    public static Atom operator ^(Atom atom, bool negate) => negate ? !atom : atom;

    public bool HoldsIn(ReadOnlySpan<long> values) => (IsUpper ? -values[Variable] : values[Variable]) >= Value;

    public override string ToString() => IsUpper ? $"v{Variable} <= {-Value}" : $"v{Variable} >= {Value}";
}
