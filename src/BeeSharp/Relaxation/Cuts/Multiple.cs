namespace BeeSharp.Relaxation.Cuts;

/// <summary>A row times an integer, as a part of a combination.</summary>
internal readonly record struct Multiple(Row Row, long Factor)
{
    /// <summary>See <see cref="Box.Magnitude(Row)"/>.</summary>
    public double Magnitude(Box root) => Math.Abs((double)Factor) * root.Magnitude(Row);
}
