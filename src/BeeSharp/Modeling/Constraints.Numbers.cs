using System.Numerics;
using System.Runtime.CompilerServices;
using BeeSharp.Kinds;

namespace BeeSharp;

// Data mostly comes in arrays of int, which C# converts neither to lists of long nor to lists of expressions.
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

    /// <inheritdoc cref="Disjunctive(IEnumerable{IntExpr}, IEnumerable{IntExpr})"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr Disjunctive<T>(IEnumerable<IntExpr> starts, IEnumerable<T> durations) where T : IBinaryInteger<T> =>
        Disjunctive(starts, Constants(durations));

    /// <inheritdoc cref="Cumulative(IEnumerable{IntExpr}, IEnumerable{IntExpr}, IEnumerable{IntExpr}, IntExpr)"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr Cumulative<T>(
        IEnumerable<IntExpr> starts, IEnumerable<T> durations, IEnumerable<IntExpr> demands, IntExpr capacity)
        where T : IBinaryInteger<T> => Cumulative(starts, Constants(durations), demands, capacity);

    /// <inheritdoc cref="Cumulative(IEnumerable{IntExpr}, IEnumerable{IntExpr}, IEnumerable{IntExpr}, IntExpr)"/>
    [OverloadResolutionPriority(-2)]
    public static BoolExpr Cumulative<T>(
        IEnumerable<IntExpr> starts, IEnumerable<IntExpr> durations, IEnumerable<T> demands, IntExpr capacity)
        where T : IBinaryInteger<T> => Cumulative(starts, durations, Constants(demands), capacity);

    /// <inheritdoc cref="Cumulative(IEnumerable{IntExpr}, IEnumerable{IntExpr}, IEnumerable{IntExpr}, IntExpr)"/>
    [OverloadResolutionPriority(-3)]
    public static BoolExpr Cumulative<TTime, TAmount>(
        IEnumerable<IntExpr> starts, IEnumerable<TTime> durations, IEnumerable<TAmount> demands, IntExpr capacity)
        where TTime : IBinaryInteger<TTime>
        where TAmount : IBinaryInteger<TAmount> => Cumulative(starts, Constants(durations), Constants(demands), capacity);

    // A matrix repeats its values, and each of many lookups has a list of all its cells.
    private static IntExpr[] Constants<T>(IEnumerable<T> values) where T : IBinaryInteger<T>
    {
        Dictionary<long, IntExpr> known = [];
        IntExpr Constant(long value) => known.TryGetValue(value, out IntExpr? constant) ? constant : known[value] = value;
        return [.. values.Select(value => Constant(long.CreateSaturating(value)))];
    }

    private static IEnumerable<long> Widened(IEnumerable<int> values) => values.Select(value => (long)value);
}
