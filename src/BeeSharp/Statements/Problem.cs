using BeeSharp.Modeling;

namespace BeeSharp.Statements;

/// <summary>A simplified model as statements. It never changes, so threads share it. An assignment is a value for each variable.</summary>
/// <param name="Domains">The values of each variable. Variable 0 is the constant 0.</param>
/// <param name="Statements">What must hold.</param>
internal sealed record Problem(Domain[] Domains, Statement[] Statements)
{
    /// <summary>What to minimise; null if any solution will do.</summary>
    public CostSum? Cost { get; init; }

    /// <summary>The variables that the model declares and does not define. The others are the compiler's own.</summary>
    public int[] Declared { get; init; } = [];

    /// <summary>Values to try first.</summary>
    public (int Variable, long Value)[] Hints { get; init; } = [];

    /// <summary>How the modeller would search.</summary>
    public SearchStep<Affine>[] Plan { get; init; } = [];
}

/// <summary>A constant plus terms, in which no variable occurs twice. In a solution it is never less than the objective's true value.</summary>
internal sealed record CostSum(Addend[] Terms, Int128 Constant)
{
    public long ValueIn(ReadOnlySpan<long> values)
    {
        Int128 total = Constant;
        foreach (Addend term in Terms) total += Math.BigMul(term.SignedFactor, values[term.Variable]);
        return long.CreateSaturating(total);
    }
}
