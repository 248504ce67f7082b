using BeeSharp.Kinds;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// Any k different items add up to at least the k least values that they share.
/// A point comes nearest to breaking that with its k least items.
/// </summary>
/// <param name="items">They differ. No sum of them comes near overflow.</param>
/// <param name="least">The least values that any of them can take, rising, and as many as there are items.</param>
internal sealed class DistinctSeparator(ScaledColumn[] items, long[] least) : ISeparator
{
    private const int MostCuts = 4;

    private readonly double[] values = new double[items.Length];

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        for (int i = 0; i < items.Length; i++) values[i] = items[i].ValueAt(point);
        Array.Sort(values, items);
        program.Charge(30L * items.Length);

        List<(int Count, double Depth)> violated = [];
        double shortfall = 0;
        for (int count = 1; count <= items.Length; count++)
        {
            shortfall += least[count - 1] - values[count - 1];
            if (shortfall > 0.01) violated.Add((count, shortfall / Math.Sqrt(count)));
        }
        foreach (var (count, _) in violated.OrderByDescending(cut => cut.Depth).Take(MostCuts))
        {
            cuts.Add(ScaledColumn.AtLeast(items[..count], least.Take(count).Sum()));
            program.Charge(40L * count);
        }
    }
}
