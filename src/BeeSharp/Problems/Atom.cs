using System.Runtime.InteropServices;

namespace BeeSharp.Problems;

/// <summary>The fact that a side is at least a value. A Boolean is a variable from 0 to 1.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Atom(Side Side, long Value)
{
    public static Atom True => AtLeast(0, 0);

    public static Atom False => AtMost(0, -1);

    public int Variable => Side.Variable;

    public bool IsUpper => Side.IsNegated;

    public static Atom AtLeast(int variable, long value) => new(Side.Of(variable), value);

    public static Atom AtMost(int variable, long value) => new(-Side.Of(variable), -value);

    public static Atom operator !(Atom atom) => new(-atom.Side, unchecked(1 - atom.Value));

    public static Atom operator ^(Atom atom, bool negate) => negate ? !atom : atom;

    public bool HoldsIn(ReadOnlySpan<long> values) => Side.Given(values[Variable]) >= Value;

    public override string ToString() => IsUpper ? $"v{Variable} <= {-Value}" : $"v{Variable} >= {Value}";
}
