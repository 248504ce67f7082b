namespace BeeSharp.Problems;

/// <summary>
/// A simplified constraint as plain data, over numbered variables. The engines that need no formula all work from these.
/// </summary>
internal abstract record Statement;

/// <summary>One of the atoms holds.</summary>
internal sealed record Clause(Atom[] Atoms) : Statement;

/// <summary>Result ⇔ all inputs hold. Only the named halves are needed, but making the other one true as well loses no solution.</summary>
internal sealed record ConjunctionStatement(Atom Result, Atom[] Inputs, bool ImpliesInputs, bool FollowsFromInputs) : Statement;

/// <summary>An odd number of the atoms hold. If this defines one of them, that is the first.</summary>
internal sealed record ParityStatement(Atom[] Atoms) : Statement;

/// <summary>At most one of the atoms holds, or exactly one.</summary>
internal sealed record AtMostOneStatement(Atom[] Atoms, bool IsExact) : Statement;

/// <summary>Holds ⇔ the variable has the value.</summary>
internal sealed record MemberStatement(Atom Holds, int Variable, long Value) : Statement;

/// <summary>Guard → low &lt;= the sum &lt;= high. No variable occurs twice, and a bound that says nothing is null.</summary>
internal sealed record LinearStatement(Atom Guard, Addend[] Terms, Int128? Low, Int128? High) : Statement;

/// <summary>Guard → x ≠ y.</summary>
internal sealed record NotEqualStatement(Atom Guard, Affine X, Affine Y) : Statement;

/// <summary>The result is the greatest item.</summary>
internal sealed record MaximumStatement(Affine Result, Affine[] Items) : Statement;

/// <summary>Result = a * b.</summary>
internal sealed record ProductStatement(Affine Result, Affine A, Affine B) : Statement;

/// <summary>The quotient and remainder of a dividend that is not negative and a positive divisor.</summary>
internal sealed record DivisionStatement(Affine Quotient, Affine Remainder, Affine Dividend, Affine Divisor) : Statement;

/// <summary>The index is one of the keys, which rise, and the result is the item beside that key. Items are often all constants.</summary>
internal sealed record ElementStatement(Affine Result, Affine Index, long[] Keys, Affine[] Items) : Statement;

/// <summary>Result = cells[row + column]. That sum is always in range.</summary>
internal sealed record MatrixElementStatement(Affine Result, Affine Row, Affine Column, long[] Cells) : Statement;

/// <summary>No two items are equal, except in the one value.</summary>
internal sealed record AllDifferentStatement(Affine[] Items, long? Except) : Statement;

/// <summary>
/// The successors, which lie in 0..n-1 and are different by other statements, make one tour. If nodes are optional, one that is its
/// own successor is left out.
/// </summary>
internal sealed record CircuitStatement(Affine[] Next, bool NodesAreOptional) : Statement;

/// <summary>Each total is the weight of the items that have the value beside it: a cardinality constraint, or the loads of bins.</summary>
internal sealed record CardinalityStatement(Affine[] Items, long[] Weights, long[] Values, Affine[] Totals) : Statement;

/// <summary>The running tasks never demand more than the capacity. A task of duration 0 never runs, so it is absent.</summary>
/// <remarks>No amount is negative, and the capacity times any span of time, like the sum of all energies, is far from overflow.</remarks>
internal sealed record CumulativeStatement(Activity[] Tasks, Affine Capacity) : Statement;

/// <summary>Of any two boxes, one ends before the other begins, across or down. Sizes may be 0 or negative.</summary>
internal sealed record NoOverlapStatement(Rectangle[] Boxes) : Statement;

/// <summary>A positive factor times a side.</summary>
internal readonly record struct Addend(long Factor, Side Side)
{
    public int Variable => Side.Variable;

    public bool IsNegated => Side.IsNegated;

    /// <summary>The factor of the variable itself.</summary>
    public long SignedFactor => IsNegated ? -Factor : Factor;

    public static Addend Of(long factor, int variable) => new(Math.Abs(factor), Side.Of(variable).NegatedIf(factor <= 0));

    public static Addend operator -(Addend term) => term with { Side = -term.Side };
}

internal readonly record struct Activity(Affine Start, Affine Duration, Affine Demand);

internal readonly record struct Rectangle(Affine X, Affine Y, Affine Width, Affine Height);
