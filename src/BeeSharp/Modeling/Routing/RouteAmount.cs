namespace BeeSharp;

/// <summary>An amount that is handed on along <see cref="Routes"/>, such as the load or the time.</summary>
public sealed class RouteAmount
{
    private readonly IntExpr[] atPlaces;

    internal RouteAmount(IntExpr[] atPlaces, IntExpr[] atEnds, IntExpr[] breakStarts) =>
        (this.atPlaces, AtEnd, BreakStart) = (atPlaces, atEnds.AsReadOnly(), breakStarts.AsReadOnly());

    /// <summary>For each vehicle, the amount at the end of its route.</summary>
    public IReadOnlyList<IntExpr> AtEnd { get; }

    /// <summary>
    /// For a time, if any vehicle has a break: when each one's starts. There is no break if that is at or after its end.
    /// </summary>
    public IReadOnlyList<IntExpr> BreakStart { get; }

    /// <summary>The amount at a place; 0 at a depot.</summary>
    public IntExpr this[int place] =>
        place >= 0 && place < atPlaces.Length ? atPlaces[place] : throw new ArgumentOutOfRangeException(nameof(place));
}
