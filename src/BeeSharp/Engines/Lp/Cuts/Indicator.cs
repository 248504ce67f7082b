namespace BeeSharp.Engines.Lp;

/// <summary>A 0/1 column, or one minus it.</summary>
internal readonly record struct Indicator(int Column, bool Negated = false)
{
    public int Index => 2 * Column + (Negated ? 1 : 0);

    public static Indicator At(int index) => new(index / 2, index % 2 == 1);

    public double Value(ReadOnlySpan<double> point) => Negated ? 1 - point[Column] : point[Column];
}
