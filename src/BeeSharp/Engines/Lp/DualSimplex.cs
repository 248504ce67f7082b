using BeeSharp.Compiler;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// Minimises c x subject to A x + s = 0, by the dual simplex method with steepest-edge pricing (Koberstein 2005). The columns x are
/// numbered first, then a slack for each row. Every variable has two finite bounds, so choosing bounds makes any basis dual feasible:
/// there is no first phase, and every start is warm. This file keeps the problem and the basis.
/// </summary>
internal sealed partial class DualSimplex
{
    private const int Nonbasic = -1;

    private readonly int columnCount;
    private readonly double[] givenCosts;
    private readonly SparseMatrix columns = new();

    /// <summary>The rows without the retired columns that are out of the basis, which can never enter again.</summary>
    private readonly SparseMatrix pricedRows = new();

    private SparseMatrix rows = new();
    private Variable[] variables;

    /// <summary>The ratio test reads only these two for most variables, so they are packed apart.</summary>
    private double[] reducedCosts;

    /// <summary>The way that a variable could leave its bound: 1 for up, -1 for down, and 0 if it is basic or fixed.</summary>
    private float[] freedoms;

    private int[] basis = [];
    private Factorization factors = new(0);

    /// <summary>By row: how far the nonbasic variables have moved A x since the basic ones last followed.</summary>
    private SparseVector moved = new(0);

    /// <summary>Marks the positions in the basis that may be out of bounds.</summary>
    private SparseVector suspects = new(0);

    private bool rowsChanged = true;
    private int newlyRetired;
    private double objective;
    private long work;

    /// <summary>All the columns start fixed at zero.</summary>
    public DualSimplex(double[] costs)
    {
        columnCount = costs.Length;
        givenCosts = costs;
        variables = [.. costs.Select(cost => new Variable { Cost = cost, Position = Nonbasic })];
        reducedCosts = [.. costs];
        freedoms = new float[columnCount];
        pivotRow = new(columnCount);
    }

    public long Work => work;

    public long Pivots { get; private set; }

    private int RowCount => rows.Lines;

    private Span<Variable> Variables => variables.AsSpan(0, columnCount + RowCount);

    public double Value(int variable) => variables[variable].Value;

    public double ReducedCost(int variable) => IsBasic(variable) ? 0 : reducedCosts[variable];

    public bool IsBasic(int variable) => variables[variable].Position != Nonbasic;

    public double Dual(int row) => -ReducedCost(columnCount + row);

    public void SetBounds(int variable, double low, double high)
    {
        ref Variable v = ref variables[variable];
        (v.Low, v.High) = (low, high);
        if (v.Position == Nonbasic) MoveTo(variable, PrefersHigh(variable));
        else if (!rowsChanged) suspects.Mark(v.Position);
    }

    /// <summary>Promises that a fixed column stays fixed. Its reduced cost means nothing from then on.</summary>
    public void Retire(int column)
    {
        if (variables[column].IsRetired) return;
        variables[column].IsRetired = true;
        newlyRetired++;
    }

    /// <summary>Adds low ≤ entries ≤ high, with its slack basic.</summary>
    public void AddRow(ReadOnlySpan<Entry> entries, double low, double high)
    {
        int slack = columnCount + RowCount;
        if (slack == variables.Length)
        {
            Array.Resize(ref variables, slack + RowCount + 64);
            Array.Resize(ref reducedCosts, variables.Length);
            Array.Resize(ref freedoms, variables.Length);
        }
        variables[slack] = new() { Low = -high, High = -low, Position = RowCount, Weight = 1 };
        foreach (Entry entry in entries)
            rows.Add(entry.Index, entry.Value);
        rows.Add(slack, 1);
        rows.EndLine();
        rowsChanged = true;
    }

    /// <summary>Removes rows whose slacks are basic. The others keep their order.</summary>
    public void RemoveRows(ReadOnlySpan<bool> removed)
    {
        SparseMatrix kept = new();
        for (int row = 0; row < RowCount; row++)
        {
            if (removed[row]) continue;
            foreach (Entry entry in rows[row][..^1])
                kept.Add(entry.Index, entry.Value);
            kept.Add(columnCount + kept.Lines, 1);
            variables[columnCount + kept.Lines] = variables[columnCount + row];
            kept.EndLine();
        }
        work += 2L * rows.Nonzeros;
        rows = kept;
        rowsChanged = true;
    }

    /// <summary>The multipliers of the rows that give a basic variable's row of the tableau. Null if there is none.</summary>
    public SparseVector? TableauMultipliers(int variable)
    {
        if (rowsChanged || !IsBasic(variable)) return null;
        ComputeInverseRow(variables[variable].Position);
        return inverseRow;
    }

    private bool PrefersHigh(int variable) =>
        Math.Abs(reducedCosts[variable]) > 2 * RatioTest.Tolerance ? reducedCosts[variable] < 0 : variables[variable].AtHigh;

    /// <summary>Puts a nonbasic variable at a bound. The basic ones follow in <see cref="FollowMoves"/>.</summary>
    private void MoveTo(int variable, bool high)
    {
        ref Variable v = ref variables[variable];
        double target = high ? v.High : v.Low;
        double change = target - v.Value;
        (v.AtHigh, v.Value) = (high, target);
        freedoms[variable] = v.Freedom;
        if (change == 0 || rowsChanged) return;
        objective += change * reducedCosts[variable];
        work += moved.Add(columns[variable], change);
    }

    private void FollowMoves()
    {
        work += factors.Solve(moved);
        MoveBasics(moved, 1);
        moved.Clear();
    }

    private void MoveBasics(SparseVector direction, double step)
    {
        foreach (int position in direction)
            variables[basis[position]].Value -= step * direction[position];
        for (int word = 0; word < direction.Marks.Length; word++)
            suspects.Marks[word] |= direction.Marks[word];
        work += 2L * direction.Count;
    }

    private void AdoptRows()
    {
        if (basis.Length < RowCount) Reserve(RowCount + RowCount / 2 + 32);
        columns.SetToTransposeOf(rows, Variables.Length);
        work += 3L * rows.Nonzeros;
        int position = 0;
        for (int variable = 0; variable < Variables.Length; variable++)
        {
            if (!IsBasic(variable)) continue;
            basis[position] = variable;
            variables[variable].Position = position++;
        }
        rowsChanged = false;
        ListPricedRows();
    }

    private void ListPricedRows()
    {
        pricedRows.Clear();
        for (int row = 0; row < RowCount; row++)
        {
            foreach (Entry entry in rows[row])
                if (!variables[entry.Index].IsRetired || IsBasic(entry.Index)) pricedRows.Add(entry.Index, entry.Value);
            pricedRows.EndLine();
        }
        newlyRetired = 0;
        work += 3L * rows.Nonzeros;
    }

    private void Reserve(int capacity)
    {
        basis = new int[capacity];
        factors = new(capacity);
        moved = new(capacity);
        suspects = new(capacity);
        inverseRow = new(capacity);
        pivotColumn = new(capacity);
        edgeProducts = new(capacity);
        pivotRow = new(columnCount + capacity);
    }

    private void ResetToSlackBasis()
    {
        for (int column = 0; column < columnCount; column++)
            variables[column].Position = Nonbasic;
        for (int row = 0; row < RowCount; row++)
        {
            basis[row] = columnCount + row;
            variables[basis[row]].Position = row;
            variables[basis[row]].Weight = 1;
        }
        RestoreCosts();
        factors.Factorize(columns, basis.AsSpan(0, RowCount), ref work);
        troubles++;
    }

    private void RestoreCosts()
    {
        for (int variable = 0; variable < Variables.Length; variable++)
            variables[variable].Cost = variable < columnCount ? givenCosts[variable] : 0;
        costsShiftedEarlier = false;
    }

    /// <summary>Factorises the basis, and computes all values afresh from it.</summary>
    private void Refresh()
    {
        if (rowsChanged) AdoptRows();
        if (newlyRetired > 0) ListPricedRows();
        if (costsShiftedEarlier) RestoreCosts();
        if (!factors.Factorize(columns, basis.AsSpan(0, RowCount), ref work)) ResetToSlackBasis();
        ComputeReducedCosts();
        moved.Clear();
        suspects.Clear();
        for (int variable = 0; variable < Variables.Length; variable++)
        {
            variables[variable].Value = 0;
            freedoms[variable] = 0;
            if (IsBasic(variable)) suspects.Mark(variables[variable].Position);
            else MoveTo(variable, PrefersHigh(variable));
        }
        FollowMoves();
        objective = 0;
        foreach (ref Variable v in Variables)
            objective += v.Cost * v.Value;
        work += 8L * Variables.Length;
    }

    private void ComputeReducedCosts()
    {
        inverseRow.Clear();
        for (int position = 0; position < RowCount; position++)
            inverseRow.Add(position, variables[basis[position]].Cost);
        work += factors.SolveTransposed(inverseRow);
        ComputePivotRow();
        for (int variable = 0; variable < Variables.Length; variable++)
            reducedCosts[variable] = IsBasic(variable) ? 0 : variables[variable].Cost - pivotRow[variable];
    }

    private struct Variable
    {
        public double Low;
        public double High;
        public double Value;
        public double Cost;

        /// <summary>While basic, the squared length of its row of the inverse.</summary>
        public double Weight;

        public int Position;
        public bool AtHigh;
        public bool IsRetired;

        public readonly float Freedom => Low == High ? 0 : AtHigh ? -1 : 1;
    }
}
