namespace BeeSharp.Bench;

/// <summary>The scoring of the MiniZinc Challenge, and distances between objective values.</summary>
internal static class Points
{
    /// <summary>
    /// The better answer gets 1: a proof beats none, and then the objective decides. Equal answers share the point in inverse
    /// proportion to their times. No answer gets nothing.
    /// </summary>
    public static double Of(Row ours, Row theirs)
    {
        if (!ours.HasAnswer) return 0;
        if (!theirs.HasAnswer) return 1;
        if (ours.IsClosed != theirs.IsClosed) return ours.IsClosed ? 1 : 0;
        if (ours.Cost != theirs.Cost) return ours.Cost < theirs.Cost ? 1 : 0;
        double total = ours.Charged + theirs.Charged;
        return total == 0 ? 0.5 : theirs.Charged / total;
    }

    /// <summary>Our part of the points that either side takes; null if neither takes any.</summary>
    public static double? Share(IEnumerable<(Row Ours, Row Theirs)> pairs)
    {
        double ours = 0, theirs = 0;
        foreach (var pair in pairs)
        {
            ours += Of(pair.Ours, pair.Theirs);
            theirs += Of(pair.Theirs, pair.Ours);
        }
        return ours + theirs == 0 ? null : ours / (ours + theirs);
    }

    /// <summary>How far a run ends behind the best of the others, as a fraction of that value or of 1; negative if it is ahead.</summary>
    public static double? Gap(Row row, IEnumerable<Row> others) =>
        row is { HasAnswer: true, Cost: { } cost } && others.Where(other => other.HasAnswer).Min(other => other.Cost) is { } best
            ? ((double)cost - best) / Math.Max(Math.Abs(best), 1)
            : null;
}
