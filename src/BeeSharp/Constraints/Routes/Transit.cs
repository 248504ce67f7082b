using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Kinds;

/// <summary>
/// A <see cref="TransitNode"/> over the store's integers. Its rules refute what no plan could meet, and rely on the tour that comes with
/// it. Local search gets it as a statement. The other engines get the node's expansion beside it.
/// </summary>
internal sealed class Transit(TransitNode node, IntView[] next, IntView[] levels, IntView[] ends, IntView[] breakStarts)
    : CoreConstraint, IStated
{
    // Sums along a route then stay far from overflow.
    private const long Largest = 1L << 44;

    private readonly Legs legs = node.Legs;

    public override bool IsCostly => true;

    public bool Fits => CanKeep(legs) && node.BreakLengths.All(length => length <= Largest)
        && levels.Concat(ends).Concat(breakStarts).All(level => level.Bounds.Magnitude <= Largest << 14);

    private IEnumerable<int> Required => Enumerable.Range(0, legs.Stops).Where(stop => !next[stop].Contains(stop));

    private IEnumerable<int> Depots => Enumerable.Range(legs.Stops, next.Length - legs.Stops);

    public static bool CanKeep(Legs legs) => legs.Bounds.Magnitude <= Largest;

    // Its rules run once, after the bounds that the model states.
    public override void Watch(Store store)
    {
    }

    public override Outcome Simplify(Store store)
    {
        if (ends is [] || legs.Bounds.Min < 0) return Outcome.Keep;
        if (legs.IsOfOneEnd && IsOverloaded()) store.Assign(Literal.False, Rule.RouteOverload);
        if (Required.All(stop => HasOwnRoute(stop, store))) return Outcome.Keep;
        long[] earliest = ShortestPaths(store, sign: 1), latest = ShortestPaths(store, sign: -1);
        return Required.Any(stop => earliest[stop] > -latest[stop]) ? store.Assign(Literal.False, Rule.RouteUnreachable) : Outcome.Keep;
    }

    public void State(StatementSink sink)
    {
        if (!sink.Store.Options.KeepsRoutes) return;
        sink.Add(new TransitStatement(sink.AffinesOf(next), sink.AffinesOf(levels), sink.AffinesOf(ends), legs)
        {
            IsExact = node.IsExact,
            Absent = node.Absent,
            BreakStarts = sink.AffinesOf(breakStarts),
            BreakLengths = node.BreakLengths,
        });
    }

    private bool IsOverloaded() => Required.Aggregate((Int128)0, (sum, stop) => sum + legs.DemandOf(stop))
        > Depots.Aggregate((Int128)0, (sum, depot) => sum + ends[depot - legs.Stops].Max - levels[depot].Min);

    // The quick test that spares the shortest paths.
    private bool HasOwnRoute(int stop, Store store) => Depots.Any(depot =>
    {
        store.Budget.Charge(8);
        int end = depot + 1 < next.Length ? depot + 1 : legs.Stops;
        long arrival = Math.Max(levels[stop].Min, levels[depot].Min + legs[depot, stop]);
        return arrival <= levels[stop].Max && arrival + legs[stop, end] <= ends[end - legs.Stops].Max;
    });

    /// <summary>By Dijkstra's method, each stop's least level coming from a depot; or with sign -1, the negative of its greatest.</summary>
    private long[] ShortestPaths(Store store, int sign)
    {
        IntView[] signed = [.. levels.Select((level, i) => sign > 0 ? level : -(i < legs.Stops ? level : ends[i - legs.Stops]))];
        long[] lows = Array.ConvertAll(signed, level => level.Min);
        long[] least = [.. lows.Select((low, i) => i < legs.Stops ? Largest << 16 : low)];
        for (List<int> open = [.. Enumerable.Range(0, next.Length)]; open.Count > 0;)
        {
            store.Budget.Charge(4L * open.Count);
            int from = open.MinBy(each => least[each]);
            open.Remove(from);
            if (least[from] > signed[from].Max) continue;
            foreach (int to in open)
                if (to < legs.Stops)
                    least[to] = Math.Min(least[to], Math.Max(lows[to], least[from] + (sign > 0 ? legs[from, to] : legs[to, from])));
        }
        return [.. least.Select((level, i) => level > signed[i].Max ? Largest << 16 : level)];
    }
}
