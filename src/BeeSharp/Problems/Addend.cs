namespace BeeSharp.Problems;

/// <summary>A positive factor times a side.</summary>
internal readonly record struct Addend(long Factor, Side Side)
{
    public int Variable => Side.Variable;

    public bool IsNegated => Side.IsNegated;

    /// <summary>The factor of the variable itself.</summary>
    public long SignedFactor => Side.Given(Factor);

    public static Addend Of(long factor, int variable) => new(Math.Abs(factor), Side.Of(variable).NegatedIf(factor <= 0));

    public static Addend operator -(Addend term) => term with { Side = -term.Side };
}
