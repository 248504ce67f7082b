namespace BeeSharp.Problems;

/// <summary>
/// A variable or its negative, as a literal is a Boolean or its negation. An upper bound on one side is a lower bound on the other, so
/// the engines need only lower bounds. Variable 0 is the constant 0.
/// </summary>
/// <param name="Index">Its place in an array that has both sides of each variable.</param>
internal readonly record struct Side(int Index)
{
    public int Variable => Index >> 1;

    public bool IsNegated => (Index & 1) != 0;

    public static Side Of(int variable) => new(variable << 1);

    public static Side operator -(Side side) => new(side.Index ^ 1);

    public Side NegatedIf(bool condition) => condition ? -this : this;

    /// <summary>Its value where its variable has this one, and the other way round.</summary>
    public long Given(long value) => IsNegated ? unchecked(-value) : value;

    /// <summary>Its least value, given those of its variable.</summary>
    public long MinIn(Domain domain) => IsNegated ? -domain.Max : domain.Min;

    public long MaxIn(Domain domain) => IsNegated ? -domain.Min : domain.Max;

    /// <summary>Its first value from the bound up, given those of its variable.</summary>
    public long CeilingIn(Domain domain, long bound) => IsNegated ? -domain.Floor(-bound) : domain.Ceiling(bound);
}
