using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The sums of a roster's columns, priced by an augmented Lagrangian. Each cost table is smoothed to a multiplier plus a parabola. A flat
/// parabola lets rows trade shifts that the true cost table would lock in place, and a steep one is the true cost table.
/// </summary>
internal sealed class ColumnPrices
{
    private const double Longer = 1.6, Shorter = 0.7;

    private readonly CostTable[] tables;
    private readonly int[] sums, aims;

    // A stride has the sign of its column's last excess.
    private readonly double[] multipliers, strides;
    private readonly double[] stepPrices;

    public ColumnPrices(CostTable[] tables)
    {
        (this.tables, sums, multipliers, strides) =
            (tables, new int[tables.Length], new double[tables.Length], new double[tables.Length]);
        (aims, stepPrices) = (Array.ConvertAll(tables, table => table.Least), new double[tables.Length]);
        for (int column = 0; column < sums.Length; column++) Count(column, 1);
    }

    /// <summary>The curvature of the parabolas. It is to be set after each <see cref="Adjust"/>.</summary>
    public double Stiffness
    {
        get;
        set
        {
            field = value;
            Array.Fill(stepPrices, double.NaN);
        }
    }

    /// <summary>The true cost of the columns that are allowed.</summary>
    public long Cost { get; private set; }

    public long Violation { get; private set; }

    public void Add(int column, int steps)
    {
        Count(column, -1);
        (sums[column], stepPrices[column]) = (sums[column] + steps, double.NaN);
        Count(column, 1);
    }

    // A row changes few columns, so most prices of one step are known from the row before.
    public double PriceOf(int column, int steps)
    {
        if (steps == 1 && !double.IsNaN(stepPrices[column])) return stepPrices[column];
        double price = Smoothed(column, sums[column] + steps) - Smoothed(column, sums[column]);
        return steps == 1 ? stepPrices[column] = price : price;
    }

    /// <summary>Moves each multiplier by its column's excess times a stride, which grows while the excess keeps its sign.</summary>
    public void Adjust(double leastStride, double mostStride)
    {
        for (int column = 0; column < sums.Length; column++)
        {
            Smoothed(column, sums[column]);
            int excess = sums[column] - aims[column];
            double stride =
                Math.Clamp(Math.Abs(strides[column]) * (excess * strides[column] > 0 ? Longer : Shorter), leastStride, mostStride);
            strides[column] = Math.CopySign(stride, excess == 0 ? strides[column] : excess);
            multipliers[column] =
                Math.Clamp(multipliers[column] + stride * excess, tables[column].Slopes.Least, tables[column].Slopes.Most);
        }
    }

    private void Count(int column, int sign)
    {
        if (tables[column].Violation(sums[column]) is > 0 and var violation) Violation += sign * violation;
        else Cost += sign * tables[column][sums[column]];
    }

    // The least, over all aims, of the aim's true cost and the price of the distance from it. The last aim is seldom far off.
    private double Smoothed(int column, int sum)
    {
        unchecked
        {
            var (table, multiplier, aim, half) = (tables[column], multipliers[column], aims[column], Stiffness / 2);
            double At(int steps) => table[steps] + (sum - steps) * (multiplier + half * (sum - steps));
            double least = At(aim);
            for (; At(aim + 1) < least && aim < table.Most; aim++) least = At(aim + 1);
            for (; At(aim - 1) < least && aim > table.Least; aim--) least = At(aim - 1);
            aims[column] = aim;
            return least;
        }
    }
}
