using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// For amounts with fixed charges. It adds up a few tight rows so that the amounts far from their bounds cancel, writes the others as
/// their distances from the rows that bound them by Booleans, and rounds that (Marchand and Wolsey 2001).
/// </summary>
internal sealed class FlowSeparator(ColumnBounds root, IntegerRounding rounding) : ISeparator
{
    private const int MostSteps = 6, LongestRow = 100, MostRowsOfAmount = 8, MostStartsPerRound = 500;
    private const double Tolerance = 1e-6;

    // By amount, rows times 1 or -1 in which its coefficient is 1: those with only a Boolean beside it, and the others.
    private readonly Dictionary<int, List<Multiple>> switches = [], balances = [];

    // They take turns, so that a round is short.
    private readonly Queue<Multiple> starts = [];

    private readonly List<Multiple> path = [], combination = [];
    private readonly RowSum sum = new(root.Low.Length);

    public void Add(LpRow row)
    {
        if (row.Length > LongestRow || Array.TrueForAll(row.Columns, root.IsBinary)) return;
        bool isSwitch = row.Columns is [var a, var b] && root.IsBinary(a) != root.IsBinary(b);
        var once = new Multiple(row, root.Magnitude(row), 1);
        if (!isSwitch) starts.Enqueue(once);
        foreach (var (column, coefficient) in row.Columns.Zip(row.Coefficients))
        {
            if (Math.Abs(coefficient) != 1 || root.IsBinary(column)) continue;
            var rows = CollectionsMarshal.GetValueRefOrAddDefault(isSwitch ? switches : balances, column, out _) ??= [];
            if (rows.Count < MostRowsOfAmount) rows.Add(coefficient * once);
        }
    }

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        if (switches.Count == 0) return;
        for (int seen = 0, followed = 0; seen < starts.Count && followed < MostStartsPerRound; seen++)
        {
            Multiple start = starts.Dequeue();
            starts.Enqueue(start);
            program.Charge(10 + 2L * start.Row.Length);
            if (!IsTight(start.Row, point)) continue;
            if (start.Row.High is not null) program.Charge(Follow(start, point, cuts));
            if (start.Row.Low is not null) program.Charge(Follow(-1 * start, point, cuts));
            followed++;
        }
    }

    private static bool IsTight(LpRow row, ReadOnlySpan<double> point) => row.Violation(point) > -Tolerance;

    // Of two sides that are as near, rounding loses less on the one whose slack gets a positive coefficient.
    private static double Slack(double value, long? low, long? high, long coefficient) => Math.Min(
        value - low + (coefficient > 0 ? 0 : Tolerance / 2) ?? double.MaxValue,
        high - value + (coefficient < 0 ? 0 : Tolerance / 2) ?? double.MaxValue);

    /// <summary>Adds one row after another until there is a cut. Returns the work.</summary>
    private long Follow(Multiple start, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        sum.Clear();
        path.Clear();
        int found = cuts.Count;
        long work = 0;
        for (Multiple? next = start; next is { } step && path.Count < MostSteps && cuts.Count == found;)
        {
            if (step.Magnitude > IntegerRounding.Budget / MostSteps) break;
            path.Add(step);
            sum.Add(step.Row, step.Factor);
            next = Substitute(point);
            work += 40L * sum.Columns.Count;
            if (combination.Count > path.Count && rounding.Load(CollectionsMarshal.AsSpan(combination), point)) rounding.AddBest(cuts);
        }
        return work;
    }

    /// <summary>Makes the combination for the path. Returns the row that would cancel the amount farthest from its bounds.</summary>
    private Multiple? Substitute(ReadOnlySpan<double> point)
    {
        combination.Clear();
        combination.AddRange(path);
        (double Slack, Multiple? Row) farthest = (Tolerance, null);
        foreach (int column in sum.Columns)
        {
            if (sum[column] == 0 || root.IsBinary(column)) continue;
            var (slack, bound) = NearestBound(column, point);
            if (bound is not null) combination.Add(bound.Value);
            if (slack > farthest.Slack && Balance(column, point) is { } balance) farthest = (slack, balance);
        }
        return farthest.Row;
    }

    /// <summary>With the multiple of a switch that cancels the column, unless the column's own bounds are nearer.</summary>
    private (double Slack, Multiple? Switch) NearestBound(int column, ReadOnlySpan<double> point)
    {
        (double Slack, Multiple? Switch) nearest = (Slack(point[column], root.Low[column], root.High[column], sum[column]), null);
        foreach (Multiple unit in RowsOf(switches, column))
        {
            double slack = Slack(unit.Row.Activity(point), unit.Row.Low, unit.Row.High, sum[column] * unit.Factor);
            if (slack < nearest.Slack + Tolerance / 10) nearest = (slack, -sum[column] * unit);
        }
        return nearest;
    }

    /// <summary>The multiple of a tight row, not yet on the path, that cancels the column.</summary>
    private Multiple? Balance(int column, ReadOnlySpan<double> point)
    {
        foreach (Multiple unit in RowsOf(balances, column))
            if (!path.Exists(step => step.Row == unit.Row) && IsTight(unit.Row, point)) return -sum[column] * unit;
        return null;
    }

    private static Span<Multiple> RowsOf(Dictionary<int, List<Multiple>> rows, int column) =>
        CollectionsMarshal.AsSpan(rows.GetValueOrDefault(column));
}
