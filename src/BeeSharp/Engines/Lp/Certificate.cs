using BeeSharp.Support;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// Sum of Coefficients × Columns + Constant ≤ Scale × objective, which holds wherever the rows and root bounds do. It is an integer
/// combination of the rows, so it holds whatever the multipliers were. A scale of 0 leaves the objective out. Over the root bounds,
/// the sizes of all its terms, both sides together, add up to at most 2^61.
/// </summary>
internal sealed class Certificate(long[] costs, ColumnBounds root)
{
    /// <summary>A little under 2^60, which covers the rounding in the estimates. Rounding a multiplier at most doubles it.</summary>
    private const double Budget = 1.15e18;

    private readonly double costMagnitude = 1 + costs.Index().Sum(cost => Math.Abs((double)cost.Item) * root.Magnitude(cost.Index));
    private readonly long[] sums = new long[costs.Length];
    private readonly int[] columns = new int[costs.Length];
    private int count;

    public ReadOnlySpan<int> Columns => columns.AsSpan(0, count);

    /// <summary>None is zero. Columns that the root bounds fix are in the constant.</summary>
    public ReadOnlySpan<long> Coefficients => sums.AsSpan(0, count);

    public long Constant { get; private set; }

    public long Scale { get; private set; }

    /// <summary>The least value of the left side within the bounds of the solve.</summary>
    public long Least { get; private set; }

    /// <summary>The least objective that this allows within the bounds of the solve.</summary>
    public long Bound => Scale > 0 ? Least / Scale + (Least % Scale > 0 ? 1 : 0) : Least > 0 ? long.MaxValue : long.MinValue;

    /// <summary>Combines the rows, and returns the work. A positive multiplier uses its row's low side, a negative one the high.</summary>
    public long Derive(ReadOnlySpan<ActiveRow> rows, Span<double> multipliers, bool withObjective, ColumnBounds current)
    {
        double magnitude = withObjective ? costMagnitude : 0;
        for (int i = 0; i < rows.Length; i++)
        {
            long? side = multipliers[i] > 0 ? rows[i].Row.Low : rows[i].Row.High;
            if (side is null || !double.IsFinite(multipliers[i])) multipliers[i] = 0;
            magnitude += Math.Abs(multipliers[i]) * rows[i].Magnitude;
        }
        (count, Constant, Scale, Least) = (0, 0, 0, 0);
        double room = Budget / magnitude;
        if (!double.IsNormal(room) || (withObjective && room < 1)) return rows.Length;

        double factor = Math.ScaleB(1, Math.ILogB(room));
        long scale = withObjective ? (long)factor : 0;
        for (int column = 0; column < costs.Length; column++)
            sums[column] = scale * costs[column];
        Scale = scale;
        long work = 3L * (costs.Length + rows.Length);
        for (int i = 0; i < rows.Length; i++)
            if (multipliers[i] != 0) work += Subtract(rows[i].Row, (long)Math.Round(multipliers[i] * factor));
        Pack(current);
        return work;
    }

    private int Subtract(LpRow row, long multiplier)
    {
        if (multiplier == 0) return 0;
        Constant += multiplier * (multiplier > 0 ? row.Low : row.High)!.Value;
        for (int k = 0; k < row.Length; k++)
            sums[row.Columns[k]] -= multiplier * row.Coefficients[k];
        return row.Length;
    }

    private void Pack(ColumnBounds current)
    {
        long least = 0;
        int packed = 0;
        for (int column = 0; column < sums.Length; column++)
        {
            long coefficient = sums[column];
            if (coefficient == 0) continue;
            if (root.Low[column] == root.High[column])
            {
                Constant += coefficient * root.Low[column];
                continue;
            }
            least += current.Least(column, coefficient);
            columns[packed] = column;
            sums[packed++] = coefficient;
        }
        (count, Least) = (packed, Constant + least);
    }
}
