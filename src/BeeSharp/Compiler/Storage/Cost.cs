namespace BeeSharp.Compiler;

/// <summary>Estimated clauses for a constraint in each representation.</summary>
internal readonly record struct Cost(double Unary, double Binary)
{
    // Unary bits propagate better than binary digits, and are worth many times the clauses while that is still a modest number.
    private const double Worth = 100, WorthIfLarge = 20, WorthIfSparse = 10, Modest = 60_000;

    /// <summary>
    /// Whether the unary bits would mostly stand for values that never meet, so that they list cases and gain little by propagating.
    /// </summary>
    public bool IsSparse { get; init; }

    public bool IsWorthUnary => Unary <= Binary * (IsSparse ? WorthIfSparse : Unary > Modest ? WorthIfLarge : Worth);

    /// <summary>For a constraint that has no choice.</summary>
    public static Cost Of(double clauses) => new(clauses, clauses);

    public static Cost operator +(Cost a, Cost b) => new(a.Unary + b.Unary, a.Binary + b.Binary);
}
