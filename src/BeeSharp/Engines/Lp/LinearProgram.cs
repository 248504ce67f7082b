using System.Runtime.InteropServices;
using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// Minimises an integer objective over integer rows. It scales and perturbs them for the simplex, and turns the simplex's
/// multipliers into an exact <see cref="Certificate"/>: the safe bounds of Neumaier and Shcherbina (2004), in integers.
/// Infeasible and CutOff are reported only if that proves them.
/// </summary>
internal sealed class LinearProgram
{
    /// <summary>Its own steps are finer than the ticks of a budget.</summary>
    public const int WorkPerTick = 2;

    /// <summary>Below this, a violation cannot be told from rounding.</summary>
    public const double FinestFeasibility = 1e-14;

    private readonly DualSimplex simplex;
    private readonly ColumnBounds current;
    private readonly double[] columnScales;
    private readonly double costScale;
    private readonly List<ActiveRow> rows = [];
    private readonly List<Entry> scaledRow = [];
    private double[] multipliers = [];
    private long chargedWork;
    private double finestFeasibility;

    /// <summary>Takes each column's root bounds and cost.</summary>
    public LinearProgram(ReadOnlySpan<long> low, ReadOnlySpan<long> high, ReadOnlySpan<long> costs, Budget? budget = null)
    {
        Budget = budget ?? new(long.MaxValue);
        Root = new(low, high);
        current = new(low, high);
        Certificate = new([.. costs], Root);
        columnScales = new double[costs.Length];
        double largest = 1;
        for (int column = 0; column < costs.Length; column++)
        {
            // Halfway between the column's own unit, which suits the tolerances, and its range, which balances big-M rows.
            columnScales[column] = PowerOfTwo(Math.Sqrt(Range(column)));
            largest = Math.Max(largest, Math.Abs(costs[column] * columnScales[column]));
        }
        costScale = 1 / PowerOfTwo(largest);
        simplex = new(PerturbedCosts(costs));

        // A coarse tolerance only weakens a bound, but it loses a whole refutation.
        finestFeasibility = costs.ContainsAnyExcept(0) ? DualSimplex.UsualFeasibility : FinestFeasibility;
        for (int column = 0; column < costs.Length; column++)
            PassBounds(column);
    }

    public Budget Budget { get; }

    public ColumnBounds Root { get; }

    public int ColumnCount => columnScales.Length;

    public Span<ActiveRow> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>What the last solve proved. It is valid whatever the status, and overwritten by the next solve.</summary>
    public Certificate Certificate { get; }

    /// <summary>The certificate's bound on the objective, before rounding up.</summary>
    public double Objective => Certificate.Scale > 0 ? (double)Certificate.Least / Certificate.Scale : Certificate.Bound;

    /// <summary>Whether huge coefficients have made the tolerance finer than usual.</summary>
    public bool IsFine => simplex.Feasibility < DualSimplex.UsualFeasibility;

    public double Value(int column) => simplex.Value(column) * columnScales[column];

    /// <summary>The row's dual value in the last solve, if no row has been added or removed since.</summary>
    public double Multiplier(int row) => row < multipliers.Length ? multipliers[row] : 0;

    public bool IsSlack(int row) => simplex.IsBasic(ColumnCount + row);

    public void Charge(long work) => Budget.Charge(work / WorkPerTick);

    /// <summary>Sets the current bounds, which must be within the root's and not empty.</summary>
    public void SetBounds(int column, long low, long high)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(low, Root.Low[column]);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(high, Root.High[column]);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(low, high);
        if (low == current.Low[column] && high == current.High[column]) return;
        (current.Low[column], current.High[column]) = (low, high);
        PassBounds(column);
    }

    /// <summary>Narrows the root bounds for good, and makes them the current ones.</summary>
    public void TightenRoot(int column, long low, long high)
    {
        SetBounds(column, Math.Max(low, Root.Low[column]), Math.Min(high, Root.High[column]));
        (Root.Low[column], Root.High[column]) = (current.Low[column], current.High[column]);
        if (Root.Low[column] == Root.High[column]) simplex.Retire(column);
    }

    public void AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<long> coefficients, long? low, long? high) =>
        AddRow(LpRow.Of(columns, coefficients, low, high), RowKind.Permanent);

    public void AddRow(LpRow row, RowKind kind)
    {
        if (row.Low > row.High)
        {
            // One multiplier cannot use both sides.
            AddRow(new(row.Columns, row.Coefficients, row.Low, null), kind);
            AddRow(new(row.Columns, row.Coefficients, null, row.High), kind);
            return;
        }
        double largest = 1;
        for (int k = 0; k < row.Length; k++)
            largest = Math.Max(largest, Math.Abs(row.Coefficients[k] * columnScales[row.Columns[k]]));
        double scale = 1 / PowerOfTwo(largest);

        // Beside huge coefficients, a row that misses by 1 would count as met.
        if (kind == RowKind.Permanent) simplex.Feasibility = Math.Clamp(scale / 4, finestFeasibility, simplex.Feasibility);
        scaledRow.Clear();
        for (int k = 0; k < row.Length; k++)
            scaledRow.Add(new(row.Columns[k], row.Coefficients[k] * columnScales[row.Columns[k]] * scale));

        // An absent side becomes one that no point reaches.
        double magnitude = Root.Magnitude(row);
        simplex.AddRow(CollectionsMarshal.AsSpan(scaledRow), scale * (row.Low ?? -2 * magnitude), scale * (row.High ?? 2 * magnitude));
        rows.Add(new(row, scale, magnitude, kind));
        Charge(8L * row.Length);
    }

    /// <summary>Removes the marked rows, which must be slack.</summary>
    public void RemoveRows(ReadOnlySpan<bool> removed)
    {
        simplex.RemoveRows(removed);
        int kept = 0;
        for (int i = 0; i < rows.Count; i++)
            if (!removed[i]) rows[kept++] = rows[i];
        CollectionsMarshal.SetCount(rows, kept);
    }

    /// <summary>Solves within about so much more work, and stops early once the objective is proved to exceed the cut-off.</summary>
    public LpStatus Solve(long cutoff = long.MaxValue, long workLimit = long.MaxValue)
    {
        long workEnd = simplex.Work + Math.Min(workLimit, long.MaxValue - simplex.Work);
        LpStatus status = Attempt((cutoff + 0.05) * costScale, workEnd);
        if (status == LpStatus.CutOff && Certificate.Bound <= cutoff) status = Attempt(double.PositiveInfinity, workEnd);
        bool isUnproved = status == LpStatus.Infeasible && Certificate.Least <= 0;

        // A finer tolerance lasts only until it may have taken rounding errors for violations.
        if (isUnproved || status == LpStatus.Unknown) simplex.Feasibility = finestFeasibility = DualSimplex.UsualFeasibility;
        if (isUnproved)
        {
            simplex.Recover();
            status = Attempt(double.PositiveInfinity, workEnd);
        }
        if (status == LpStatus.Infeasible) return Certificate.Least > 0 ? status : LpStatus.Unknown;
        if (Certificate.Scale == 0) return LpStatus.Unknown;
        return Certificate.Bound > cutoff ? LpStatus.CutOff : status;
    }

    /// <summary>Lists the multipliers that make the rows into a basic column's row of the tableau; none if it is not basic.</summary>
    public void TableauMultipliers(int column, List<Entry> result)
    {
        result.Clear();
        if (simplex.TableauMultipliers(column) is not { } inverseRow) return;
        foreach (int i in inverseRow)
            if (Math.Abs(inverseRow[i]) > 1e-11) result.Add(new(i, inverseRow[i] * rows[i].Scale * columnScales[column]));
    }

    private static double PowerOfTwo(double atMost) => Math.ScaleB(1, Math.ILogB(atMost));

    private double Range(int column) => Math.Max(1, (double)Root.High[column] - Root.Low[column]);

    private void PassBounds(int column) =>
        simplex.SetBounds(column, current.Low[column] / columnScales[column], current.High[column] / columnScales[column]);

    /// <summary>Breaks ties between costs, moving the objective by at most a thousandth for each column.</summary>
    private double[] PerturbedCosts(ReadOnlySpan<long> costs)
    {
        Random random = new(1);
        double size = Math.Min(1e-6 / costScale, 1e-3);
        double[] perturbed = new double[costs.Length];
        for (int column = 0; column < costs.Length; column++)
        {
            double change = size * (0.5 + 0.5 * random.NextDouble()) / Range(column);
            perturbed[column] = (costs[column] + (costs[column] < 0 ? -change : change)) * columnScales[column] * costScale;
        }
        return perturbed;
    }

    private LpStatus Attempt(double cutoff, long workEnd)
    {
        LpStatus status = simplex.Solve(cutoff, workEnd, Budget.Cancellation);
        Budget.Charge((simplex.Work - chargedWork) / WorkPerTick);
        chargedWork = simplex.Work;
        bool refuted = status == LpStatus.Infeasible;
        if (multipliers.Length < rows.Count) multipliers = new double[2 * rows.Count];
        for (int i = 0; i < rows.Count; i++)
            multipliers[i] = rows[i].Scale * (refuted ? simplex.Ray(i) : simplex.Dual(i) / costScale);
        Charge(Certificate.Derive(Rows, multipliers, !refuted, current));
        return status;
    }
}
