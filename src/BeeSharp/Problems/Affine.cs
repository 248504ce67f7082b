namespace BeeSharp.Problems;

/// <summary>scale * side + offset, where the scale is positive. A constant has the variable 0.</summary>
/// <remarks>
/// Its values lie within <see cref="Domain.Limit"/>. Unless it is a constant, its offset lies within <see cref="MaxOffset"/>.
/// </remarks>
internal readonly record struct Affine(Side Side, long Scale, long Offset)
{
    public const long MaxOffset = 1L << 61;

    public int Variable => Side.Variable;

    public bool IsConstant => Side.Index < 2;

    /// <summary>Whether it falls as its variable rises.</summary>
    public bool IsNegated => Side.IsNegated;

    public static Affine Of(int variable) => Of(Side.Of(variable));

    public static Affine Of(Side side) => new(side, 1, 0);

    public static Affine Constant(long value) => new(default, 1, value);

    public static Affine operator -(Affine x) => new(-x.Side, x.Scale, -x.Offset);

    public static Affine operator +(Affine x, long shift) => x with { Offset = x.Offset + shift };

    /// <summary>Its value where its side has <paramref name="sideValue"/>.</summary>
    public long At(long sideValue) => unchecked(Scale * sideValue + Offset);

    /// <summary>Its value where its variable has <paramref name="variableValue"/>.</summary>
    public long Given(long variableValue) => At(Side.Given(variableValue));

    public long ValueIn(ReadOnlySpan<long> values) => Given(values[Variable]);

    public Atom AtLeast(long value)
    {
        if (IsConstant) return Offset >= value ? Atom.True : Atom.False;
        long distance = value - Offset;
        return new(Side, Scale == 1 ? distance : distance > 0 ? (distance - 1) / Scale + 1 : distance / Scale);
    }

    public Atom AtMost(long value) => !AtLeast(value + 1);

    /// <summary>The value of its variable at which it has the given one, if there is such an integer.</summary>
    public long? VariableAt(long value) => Math.DivRem(value - Offset, Scale) is (long own, 0) ? Side.Given(own) : null;
}
