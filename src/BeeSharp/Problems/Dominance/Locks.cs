using System.Runtime.InteropServices;
using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// For each side, what lowering it could break. Sums, clauses over Booleans and the cost are read as rows, in which some sides must
/// add up to enough.
/// </summary>
internal sealed class Locks
{
    private readonly long[] lower;
    private readonly List<Addend> open = [];

    // By variable: the last clause in which it was open.
    private readonly int[] seenIn;
    private int clauses;

    /// <param name="problem">Whose statements.</param>
    /// <param name="lower">The least value of each side.</param>
    /// <param name="budget">Pays for it.</param>
    public Locks(Problem problem, long[] lower, Budget budget)
    {
        (this.lower, seenIn) = (lower, new int[problem.Domains.Length]);
        (Enough, IsOnlyInRows) = ([.. lower], new bool[lower.Length]);
        Array.Fill(IsOnlyInRows, true);
        foreach (Statement statement in budget.Each(problem.Statements, ticks: 120)) Add(statement);
        if (problem.Cost is { } cost) AddRow(Array.ConvertAll(cost.Terms, term => -term), deficit: Int128.MaxValue);
        RowsOf = Rows.Transposed(lower.Length, term => term.Side.Index, (row, term) => (row, term.Factor));
    }

    /// <summary>By side: from this value up it meets all that it helps with, whatever the other variables are.</summary>
    public long[] Enough { get; }

    public bool[] IsOnlyInRows { get; }

    /// <summary>By side: its rows in rising order, with its factor there.</summary>
    public PackedRows<(int Row, long Factor)> RowsOf { get; }

    public PackedRows<Addend> Rows { get; } = new();

    private bool IsTrue(Atom atom) => lower[atom.Side.Index] >= atom.Value;

    private void Add(Statement statement)
    {
        switch (statement)
        {
            case Clause s:
                AddClause(s.Atoms);
                break;
            case AtMostOneStatement s:
                foreach (Atom atom in s.Atoms) Require(!atom);
                if (s.IsExact) AddClause(s.Atoms);
                break;
            case LinearStatement s:
                if (s.Low is { } low) AddAtLeast(s.Guard, s.Terms, low);
                if (s.High is { } high) AddAtLeast(s.Guard, Array.ConvertAll(s.Terms, term => -term), -high);
                break;
            case IDecomposed whole:
                foreach (Statement part in whole.Decompose()) Add(part);
                break;
            default:
                // Any change of any operand could break it.
                foreach (Affine operand in Scope.Borrow(statement, Role.Any))
                {
                    Require(new(operand.Side, -lower[(-operand.Side).Index]));
                    Require(new(-operand.Side, -lower[operand.Side.Index]));
                }
                break;
        }
    }

    private void AddClause(params ReadOnlySpan<Atom> atoms)
    {
        open.Clear();
        clauses++;
        bool isRow = true;
        foreach (Atom atom in atoms)
        {
            if (IsTrue(atom)) return;
            if (IsTrue(!atom)) continue;
            isRow &= atom.Value == lower[atom.Side.Index] + 1 && seenIn[atom.Variable] != clauses;
            seenIn[atom.Variable] = clauses;
            open.Add(new(1, atom.Side));
        }
        if (isRow) AddRow(CollectionsMarshal.AsSpan(open), deficit: 1);
        foreach (Atom atom in isRow ? [] : atoms)
            if (!IsTrue(!atom)) Require(atom);
    }

    private void AddAtLeast(Atom guard, Addend[] terms, Int128 deficit)
    {
        foreach (var (factor, side) in terms) deficit -= Math.BigMul(factor, lower[side.Index]);
        if (deficit <= 0 || IsTrue(!guard)) return;
        if (!IsTrue(guard)) Require(!guard);
        AddRow(terms, deficit);
    }

    private void AddRow(ReadOnlySpan<Addend> terms, Int128 deficit)
    {
        foreach (var (factor, side) in terms)
        {
            Int128 rise = Int128.Min(factor == 1 ? deficit - 1 : (deficit - 1) / factor, long.MaxValue) + 1;
            Enough[side.Index] = Math.Max(Enough[side.Index], long.CreateSaturating(lower[side.Index] + rise));
            Rows.Add(new(factor, side));
        }
        Rows.EndRow();
    }

    private void Require(Atom atom) =>
        (Enough[atom.Side.Index], IsOnlyInRows[atom.Side.Index]) = (Math.Max(Enough[atom.Side.Index], atom.Value), false);
}
