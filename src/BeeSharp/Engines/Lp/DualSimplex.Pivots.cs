using System.Runtime.CompilerServices;

namespace BeeSharp.Engines.Lp;

internal sealed partial class DualSimplex
{
    public const double UsualFeasibility = 1e-8;

    private const double SmallestPivot = 1e-9;
    private const int MostTroubles = 5;

    private readonly RatioTest ratioTest = new();
    private SparseVector inverseRow = new(0);
    private SparseVector pivotRow;
    private SparseVector pivotColumn = new(0);
    private SparseVector edgeProducts = new(0);
    private bool costsShiftedEarlier;
    private int troubles;

    /// <summary>1 if the leaving variable is above its bounds, -1 if below.</summary>
    private double direction;

    /// <summary>How far a variable may lie outside its bounds.</summary>
    public double Feasibility { get; set; } = UsualFeasibility;

    /// <summary>After an infeasible solve, a row's multiplier in the refutation.</summary>
    public double Ray(int row) => direction * inverseRow[row];

    /// <summary>Pivots until there is an answer, or until <see cref="Work"/> reaches <paramref name="workEnd"/>.</summary>
    public LpStatus Solve(double cutoff, long workEnd, CancellationToken cancellation)
    {
        troubles = 0;
        costsShiftedEarlier = true;
        if (rowsChanged || newlyRetired > columnCount / 16) Refresh();
        else FollowMoves();

        // Only cycling takes so many.
        long pivotsEnd = Pivots + 1000 + 50L * Variables.Length;
        while (troubles < MostTroubles && Pivots < pivotsEnd && double.IsFinite(objective))
        {
            if (factors.IsWorn(8L * Variables.Length + rows.Nonzeros)) Refresh();
            if (objective > cutoff) return LpStatus.CutOff;
            int position = ChooseLeaving();
            if (position < 0) return LpStatus.Optimal;
            if (work >= workEnd || cancellation.IsCancellationRequested) return LpStatus.Interrupted;
            ComputeInverseRow(position);
            ComputePivotRow();
            int entering = ChooseEntering(variables[basis[position]]);
            if (entering < 0) return LpStatus.Infeasible;
            if (ComputePivotColumn(entering, position)) Pivot(entering, position);
            else Recover();
        }
        ResetToSlackBasis();
        Refresh();
        return LpStatus.Unknown;
    }

    /// <summary>Sheds the errors that the updates have gathered.</summary>
    public void Recover()
    {
        if (factors.Updates == 0) ResetToSlackBasis();
        Refresh();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(in Variable v)
    {
        double beyond = v.Value > v.High ? v.Value - v.High : v.Low - v.Value;
        return beyond - Feasibility - 1e-13 * Math.Abs(v.Value);
    }

    private int ChooseLeaving()
    {
        int best = -1;
        double bestScore = 0;
        foreach (int position in suspects)
        {
            ref Variable v = ref variables[basis[position]];
            double excess = Excess(v);
            if (!(excess > 0)) suspects.Unmark(position);
            else if (excess * excess > bestScore * v.Weight) (best, bestScore) = (position, excess * excess / v.Weight);
            work += 3;
        }
        return best;
    }

    private void ComputeInverseRow(int position)
    {
        inverseRow.Clear();
        inverseRow.Add(position, 1);
        work += factors.SolveTransposed(inverseRow);
    }

    private void ComputePivotRow()
    {
        pivotRow.Clear();
        long nonzeros = 0;
        foreach (int row in inverseRow)
            nonzeros += pricedRows[row].Length + 4;
        work += pivotRow.Marks.Length + nonzeros;
        if (2 * nonzeros < pivotRow.Values.Length)
        {
            foreach (int row in inverseRow)
                pivotRow.Add(pricedRows[row], inverseRow[row]);
            return;
        }
        foreach (int row in inverseRow)
            pivotRow.AddUnmarked(pricedRows[row], inverseRow[row]);
        pivotRow.MarkNonzeros();
    }

    private int ChooseEntering(in Variable leaving)
    {
        direction = leaving.Value > leaving.High ? 1 : -1;
        ratioTest.Start(Excess(leaving));
        double[] row = pivotRow.Values;
        foreach (int variable in pivotRow)
        {
            double freedom = freedoms[variable];
            double pivot = freedom * direction * row[variable];
            double room = freedom * reducedCosts[variable];

            // Nearly all fail the first test, which makes it easy to predict.
            if (room < ratioTest.LongestStep * pivot && pivot > SmallestPivot)
                ratioTest.Add(variable, pivot, room, variables[variable].High - variables[variable].Low);
        }
        work += 3L * pivotRow.Count;
        return ratioTest.Choose(ref work);
    }

    /// <summary>False if the column and the row disagree about the pivot.</summary>
    private bool ComputePivotColumn(int entering, int position)
    {
        pivotColumn.Clear();
        pivotColumn.Add(columns[entering], 1);
        work += factors.SolveEntering(pivotColumn);
        double tolerance = factors.Updates == 0 ? 1e-3 : 1e-7;
        return Math.Abs(pivotColumn[position] - pivotRow[entering]) <= tolerance * Math.Abs(pivotRow[entering]);
    }

    private void Pivot(int entering, int position)
    {
        foreach (RatioTest.Breakpoint flip in ratioTest.Flips)
            MoveTo(flip.Variable, !variables[flip.Variable].AtHigh);
        if (!ratioTest.Flips.IsEmpty) FollowMoves();
        UpdateWeights(entering, position);

        ref Variable enters = ref variables[entering];
        ref Variable leaves = ref variables[basis[position]];
        double dualStep = reducedCosts[entering] / pivotRow[entering];
        if (dualStep * direction < 0)
        {
            // The tolerance let its reduced cost have the wrong sign. Shifting its cost avoids a step backwards.
            enters.Cost -= reducedCosts[entering];
            objective -= reducedCosts[entering] * enters.Value;
            dualStep = 0;
        }
        if (dualStep != 0) pivotRow.AddTo(reducedCosts, -dualStep);

        double bound = direction > 0 ? leaves.High : leaves.Low;
        double primalStep = (leaves.Value - bound) / pivotColumn[position];
        objective += dualStep * (leaves.Value - bound);
        MoveBasics(pivotColumn, primalStep);
        (leaves.Value, leaves.Position, leaves.AtHigh) = (bound, Nonbasic, direction > 0);
        (enters.Value, enters.Position) = (enters.Value + primalStep, position);
        (reducedCosts[basis[position]], freedoms[basis[position]]) = (-dualStep, leaves.Freedom);
        (reducedCosts[entering], freedoms[entering]) = (0, 0);
        basis[position] = entering;
        factors.Replace(position, pivotColumn[position]);
        work += 100;
        Pivots++;
    }

    private void UpdateWeights(int entering, int position)
    {
        edgeProducts.Clear();
        double weight = 0;
        foreach (int row in inverseRow)
        {
            edgeProducts.Add(row, inverseRow[row]);
            weight += inverseRow[row] * inverseRow[row];
        }
        work += factors.Solve(edgeProducts);
        double inverse = 1 / pivotColumn[position];
        foreach (int other in pivotColumn)
        {
            double ratio = pivotColumn[other] * inverse;
            ref Variable v = ref variables[basis[other]];
            v.Weight = Bounded(v.Weight + ratio * (ratio * weight - 2 * edgeProducts[other]));
            work += 5;
        }
        variables[entering].Weight = Bounded(weight * inverse * inverse);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static double Bounded(double weight) => weight > 1e30 ? 1e30 : weight > 1e-4 ? weight : 1e-4;
    }
}
