using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Lp;

/// <summary>Rounds the tableau's rows of the most fractional columns. The tableau only suggests which rows to combine.</summary>
internal sealed class GomorySeparator(IntegerRounding rounding) : ISeparator
{
    private const int MostRows = 30;
    private const long LargestDenominator = 1 << 16;

    private readonly List<Entry> multipliers = [];
    private readonly List<Multiple> combination = [];

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        List<Entry> fractional = [];
        for (int column = 0; column < point.Length; column++)
        {
            double distance = Math.Abs(point[column] - Math.Round(point[column]));
            if (distance > 0.02) fractional.Add(new(column, distance));
        }

        // A dense cut slows every later pivot, unless the model's own rows are as dense.
        int usual = point.Length / 2;
        foreach (ActiveRow row in program.Rows)
            if (row.Kind == RowKind.Permanent) usual = Math.Max(usual, row.Row.Length);
        int longest = Math.Min(200 + point.Length / 10, 10 + usual);
        foreach (Entry candidate in fractional.OrderByDescending(entry => entry.Value).Take(MostRows))
        {
            program.TableauMultipliers(candidate.Index, multipliers);
            long divisor = ChooseDivisor(program);
            if (divisor < 2) continue;
            combination.Clear();
            foreach ((int row, double multiplier) in multipliers)
                combination.Add(new(program.Rows[row], (long)Math.Round(multiplier * divisor)));
            if (!rounding.Load(CollectionsMarshal.AsSpan(combination), point) || rounding.Violation(divisor) < 1e-3) continue;
            LpRow cut = rounding.Cut(divisor);
            if (cut.Length <= longest) cuts.Add(cut);
        }
    }

    /// <summary>The multipliers' common denominator if it is small, which makes the row exact. Or else as much as fits.</summary>
    private long ChooseDivisor(LinearProgram program)
    {
        double magnitude = 0;
        long common = 1;
        foreach ((int row, double multiplier) in multipliers)
        {
            magnitude += Math.Abs(multiplier) * program.Rows[row].Magnitude;
            if (common <= LargestDenominator) common *= Denominator(multiplier * common);
        }
        if (!double.IsNormal(magnitude)) return 0;
        return (long)Math.Min(IntegerRounding.Budget / 2 / magnitude, common <= LargestDenominator ? common : 1L << 44);
    }

    /// <summary>By continued fractions. More than the largest denominator if none fits.</summary>
    private static long Denominator(double value)
    {
        (double previous, double denominator) = (0, 1);
        double rest = value - Math.Floor(value);
        while (denominator <= LargestDenominator)
        {
            if (Math.Abs(value * denominator - Math.Round(value * denominator)) < 1e-9) return (long)denominator;
            double whole = Math.Floor(1 / rest);
            rest = 1 / rest - whole;
            (previous, denominator) = (denominator, whole * denominator + previous);
        }
        return LargestDenominator + 1;
    }
}
