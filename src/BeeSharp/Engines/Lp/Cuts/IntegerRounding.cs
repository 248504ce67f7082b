using BeeSharp.Compiler;
using BeeSharp.Support;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// Mixed-integer rounding. An integer combination of rows is written as sum a t = b, where each t ≥ 0 is a column's distance from
/// its nearer root bound or a row's distance from its nearer side. For a divisor d with r = b mod d, the function
/// g(a) = (d - r) floor(a / d) + max(0, a mod d - r) is superadditive and never falls, so sum g(a) t ≤ g(b).
/// </summary>
internal sealed class IntegerRounding(LinearProgram program)
{
    /// <summary>The limit on the sum of multipliers times row magnitudes. As |g(a)| ≤ |a|, nothing then overflows.</summary>
    public const double Budget = 1e17;

    private const long LargestCoefficient = 1 << 20;
    private const int MostDivisors = 8;

    private readonly RowSum sum = new(program.ColumnCount);
    private readonly List<Term> terms = [];
    private readonly List<long> divisors = [];
    private long total;

    /// <summary>Takes the combination to round. False if it is too large.</summary>
    public bool Load(ReadOnlySpan<Multiple> combination, ReadOnlySpan<double> point)
    {
        double magnitude = 0;
        foreach (Multiple part in combination) magnitude += part.Magnitude;
        if (magnitude > Budget) return false;

        sum.Clear();
        terms.Clear();
        total = 0;
        foreach ((LpRow row, _, long multiplier) in combination)
        {
            if (row.Low is null && row.High is null) continue;
            sum.Add(row, multiplier);
            AddTerm(row, -1, -multiplier, row.Activity(point), row.Low, row.High);
            program.Charge(6L * row.Length);
        }
        foreach (int column in sum.Columns)
            AddTerm(null, column, sum[column], point[column], program.Root.Low[column], program.Root.High[column]);
        program.Charge(10L * terms.Count);
        return true;
    }

    /// <summary>By how much the point would violate the cut for a divisor, in units of that cut's g(d).</summary>
    public double Violation(long divisor)
    {
        long remainder = Remainder(total, divisor);
        if (remainder < 0.01 * divisor || remainder > 0.999 * divisor) return 0;
        double violation = -Round(total, divisor, remainder);
        foreach (Term term in terms)
            if (term.Distance > 1e-9) violation += Round(term.Coefficient, divisor, remainder) * term.Distance;
        program.Charge(3L * terms.Count);
        return violation / (divisor - remainder);
    }

    public LpRow Cut(long divisor)
    {
        long remainder = Remainder(total, divisor);
        long high = Round(total, divisor, remainder);
        sum.Clear();
        foreach (Term term in terms)
        {
            long coefficient = term.Sign * Round(term.Coefficient, divisor, remainder);
            high += coefficient * term.Bound;
            if (term.Row is null) sum.Add(term.Column, coefficient);
            else sum.Add(term.Row, coefficient);
            program.Charge(20 + 3L * (term.Row?.Length ?? 0));
        }
        return Shrink(high);
    }

    /// <summary>Tries the coefficients of the terms between their bounds as divisors, and lists the deepest cuts.</summary>
    public void AddBest(List<LpRow> cuts)
    {
        divisors.Clear();
        foreach (Term term in terms)
        {
            long divisor = Math.Abs(term.Coefficient);
            if (term.Distance > 1e-6 && divisors.Count < MostDivisors && !divisors.Contains(divisor)) divisors.Add(divisor);
        }
        if (divisors.Count == 0) return;
        long best = divisors.MaxBy(Violation);
        if (Violation(best) > 1e-3) cuts.Add(Cut(best));
        if (best > 3 && Violation(best / 2) > 1e-3) cuts.Add(Cut(best / 2));
    }

    public static long Gcd(long a, long b) => b == 0 ? Math.Abs(a) : Gcd(b, a % b);

    private static long Remainder(long a, long divisor) => a - Floor(a, divisor) * divisor;

    private static long Floor(long a, long divisor) => a / divisor - (a % divisor < 0 ? 1 : 0);

    private static long Round(long a, long divisor, long remainder)
    {
        long quotient = Floor(a, divisor);
        return (divisor - remainder) * quotient + Math.Max(0, a - quotient * divisor - remainder);
    }

    private void AddTerm(LpRow? row, int column, long coefficient, double value, long? low, long? high)
    {
        if (coefficient == 0) return;
        bool fromHigh = low is null || high - value < value - low;
        long bound = (fromHigh ? high : low)!.Value;
        int sign = fromHigh ? -1 : 1;
        total -= coefficient * bound;
        if (low != high) terms.Add(new(row, column, sign * coefficient, bound, sign, sign * (value - bound)));
    }

    /// <summary>Divides sum ≤ high down to small coefficients. The root bounds pay for what does not divide.</summary>
    private LpRow Shrink(long high)
    {
        long divisor = 0;
        long largest = 0;
        foreach (int column in sum.Columns)
        {
            divisor = Gcd(sum[column], divisor);
            largest = Math.Max(largest, Math.Abs(sum[column]));
        }
        if (largest == 0) return new([], [], null, high);
        if (largest / divisor > LargestCoefficient) divisor = largest / LargestCoefficient;

        List<int> columns = [];
        List<long> coefficients = [];
        foreach (int column in sum.Columns)
        {
            long coefficient = Floor(sum[column] + divisor / 2, divisor);
            high -= program.Root.Least(column, sum[column] - coefficient * divisor);
            if (coefficient == 0) continue;
            columns.Add(column);
            coefficients.Add(coefficient);
        }
        program.Charge(30L * sum.Columns.Count);
        return new([.. columns], [.. coefficients], null, Floor(high, divisor));
    }

    /// <summary>Coefficient × t, where t = Sign × (the row, or else the column, minus Bound). At the point, t is Distance.</summary>
    private readonly record struct Term(LpRow? Row, int Column, long Coefficient, long Bound, int Sign, double Distance);
}
