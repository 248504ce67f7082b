namespace BeeSharp.Engines.Lp;

/// <summary>
/// Chooses the entering variable. The dual step passes breakpoints, flipping their variables to the other bound, for as long as
/// the leaving variable stays infeasible. Among those that then tie within the tolerance, it takes the largest pivot (Harris).
/// </summary>
internal sealed class RatioTest
{
    public const double Tolerance = 1e-9;

    private Breakpoint[] points = new Breakpoint[64];
    private double[] ratios = new double[64];
    private int count;
    private int flips;
    private double firstLimit;
    private double infeasibility;

    /// <summary>The variables that the last choice passed.</summary>
    public ReadOnlySpan<Breakpoint> Flips => points.AsSpan(0, flips);

    /// <summary>No step is longer, for one of the variables so far would end it by itself. Breakpoints beyond need not be added.</summary>
    public double LongestStep { get; private set; }

    /// <summary>Begins a choice for a leaving variable that is so far out of its bounds.</summary>
    public void Start(double excess)
    {
        (count, flips, infeasibility) = (0, 0, excess);
        (firstLimit, LongestStep) = (double.PositiveInfinity, double.PositiveInfinity);
    }

    /// <summary>Adds a variable whose reduced cost has so much room before its sign turns, used up at its pivot's rate.</summary>
    public void Add(int variable, double pivot, double room, double range)
    {
        if (count == points.Length)
        {
            Array.Resize(ref points, 2 * count);
            Array.Resize(ref ratios, 2 * count);
        }
        if (!(room > 0)) room = 0;
        double limit = (room + Tolerance) / pivot;
        if (limit < firstLimit) firstLimit = limit;
        if (limit < LongestStep && pivot * range >= infeasibility) LongestStep = limit;
        ratios[count] = room / pivot;
        points[count++] = new(variable, pivot, pivot * range);
    }

    /// <summary>The entering variable, or -1 if flipping them all would not remove the infeasibility.</summary>
    public int Choose(ref long work)
    {
        // Only the nearest few are worth sorting.
        int near = 0;
        double left = infeasibility;
        double limit = firstLimit;
        work += 8L * count;
        while (left > 0 && near < count)
        {
            double next = double.PositiveInfinity;
            work += count - near;
            for (int k = near; k < count; k++)
            {
                if (ratios[k] > limit)
                {
                    if (ratios[k] < next) next = ratios[k];
                    continue;
                }
                left -= points[k].Relief;
                (points[k], points[near]) = (points[near], points[k]);
                (ratios[k], ratios[near]) = (ratios[near], ratios[k]);
                near++;
            }
            if (left <= 0 && limit == firstLimit) return points[Largest(0, near)].Variable;
            limit = Math.Max(4 * limit, next);
        }
        if (left > 0 || near == 0) return -1;
        ratios.AsSpan(0, near).Sort(points.AsSpan(0, near));
        work += 10L * near;
        return ChooseAmongSorted(near);
    }

    private int ChooseAmongSorted(int near)
    {
        for (double left = infeasibility; flips < near - 1 && left > points[flips].Relief; flips++)
            left -= points[flips].Relief;
        int end = flips;
        for (double limit = double.PositiveInfinity; end < near && ratios[end] <= limit; end++)
            limit = Math.Min(limit, ratios[end] + Tolerance / points[end].Pivot);
        int chosen = Largest(flips, end);

        // A shorter step is better than a pivot that is small beside those passed.
        double acceptable = 0.01 * points[Largest(0, end)].Pivot;
        while (points[chosen].Pivot < acceptable && flips > 0)
        {
            flips--;
            chosen = flips;
        }
        return points[chosen].Variable;
    }

    private int Largest(int start, int end)
    {
        int best = start;
        for (int k = start + 1; k < end; k++)
            if (points[k].Pivot > points[best].Pivot) best = k;
        return best;
    }

    internal readonly record struct Breakpoint(int Variable, double Pivot, double Relief);
}
