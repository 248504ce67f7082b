namespace BeeSharp.Engines.Lp;

/// <summary>
/// A row times an integer, as a part of a combination. For the row's magnitude, see <see cref="ColumnBounds.Magnitude(LpRow)"/>.
/// </summary>
internal readonly record struct Multiple(LpRow Row, double RowMagnitude, long Factor)
{
    public Multiple(in ActiveRow active, long factor) : this(active.Row, active.Magnitude, factor)
    {
    }

    public double Magnitude => Math.Abs((double)Factor) * RowMagnitude;

    public static Multiple operator *(long factor, Multiple part) => part with { Factor = factor * part.Factor };
}
