using BeeSharp.Problems;

namespace BeeSharp.Engines.Lp;

/// <summary>Low ≤ sum of coefficient × column ≤ High. The columns are distinct, and no coefficient is zero.</summary>
internal sealed class LpRow(int[] columns, long[] coefficients, long? low, long? high)
{
    public int[] Columns { get; } = columns;

    public long[] Coefficients { get; } = coefficients;

    public long? Low { get; } = low;

    public long? High { get; } = high;

    public int Length => Columns.Length;

    public double Norm { get; } = Math.Sqrt(coefficients.Sum(coefficient => (double)coefficient * coefficient));

    /// <summary>Merges repeated columns and drops zeros.</summary>
    public static LpRow Of(ReadOnlySpan<int> columns, ReadOnlySpan<long> coefficients, long? low, long? high)
    {
        int[] sorted = [.. columns];
        long[] merged = [.. coefficients];
        Array.Sort(sorted, merged);
        int count = 0;
        for (int k = 0; k < sorted.Length; k++)
        {
            if (k + 1 < sorted.Length && sorted[k + 1] == sorted[k])
            {
                merged[k + 1] += merged[k];
            }
            else if (merged[k] != 0)
            {
                (sorted[count], merged[count]) = (sorted[k], merged[k]);
                count++;
            }
        }
        Array.Resize(ref sorted, count);
        Array.Resize(ref merged, count);
        return new(sorted, merged, low, high);
    }

    public double Activity(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int k = 0; k < Columns.Length; k++)
            sum += Coefficients[k] * point[Columns[k]];
        return sum;
    }

    /// <summary>How far a point is outside the row; negative if it is inside.</summary>
    public double Violation(ReadOnlySpan<double> point)
    {
        double activity = Activity(point);
        return Math.Max(activity - High ?? double.NegativeInfinity, Low - activity ?? double.NegativeInfinity);
    }
}
