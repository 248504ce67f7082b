namespace BeeSharp;

/// <summary>Sums in the manner of LINQ.</summary>
/// <remarks>None takes a selector: numbers convert to expressions, so it would capture calls that were meant for LINQ's own.</remarks>
public static class ExprSums
{
    /// <summary>The sum; 0 if there are no items.</summary>
    public static IntExpr Sum(this IEnumerable<IntExpr> items) => Constraints.Sum(items);

    /// <summary>How many hold.</summary>
    public static IntExpr Sum(this IEnumerable<BoolExpr> items) => Constraints.Count(items);
}
