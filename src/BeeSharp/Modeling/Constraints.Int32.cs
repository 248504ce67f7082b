using System.Runtime.CompilerServices;

namespace BeeSharp;

// Data mostly comes in arrays of int, which C# does not convert to lists of long.
public static partial class Constraints
{
    /// <inheritdoc cref="WeightedSum(IEnumerable{long}, IEnumerable{IntExpr})"/>
    [OverloadResolutionPriority(-1)]
    public static IntExpr WeightedSum(IEnumerable<int> weights, IEnumerable<IntExpr> items) => WeightedSum(Widened(weights), items);

    /// <inheritdoc cref="WeightedSum(IEnumerable{long}, IEnumerable{BoolExpr})"/>
    [OverloadResolutionPriority(-1)]
    public static IntExpr WeightedSum(IEnumerable<int> weights, IEnumerable<BoolExpr> items) => WeightedSum(Widened(weights), items);

    /// <inheritdoc cref="Element(IEnumerable{long}, IntExpr)"/>
    [OverloadResolutionPriority(-1)]
    public static IntExpr Element(IEnumerable<int> items, IntExpr index) => Element(Widened(items), index);

    /// <inheritdoc cref="Table(IEnumerable{IntExpr}, IEnumerable{IEnumerable{long}})"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr Table(IEnumerable<IntExpr> items, IEnumerable<IEnumerable<int>> rows) => Table(items, rows.Select(Widened));

    /// <inheritdoc cref="BinPacking(IEnumerable{IntExpr}, IEnumerable{long}, IEnumerable{IntExpr})"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr BinPacking(IEnumerable<IntExpr> bins, IEnumerable<int> sizes, IEnumerable<IntExpr> loads) =>
        BinPacking(bins, Widened(sizes), loads);

    private static IEnumerable<long> Widened(IEnumerable<int> values) => values.Select(value => (long)value);
}
