using System.Runtime.InteropServices;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// The door for statements, as <see cref="ClauseSink"/> is for clauses. A cell becomes a variable, and a literal becomes an atom:
/// the bound that it stands for if it is an order bit, and else a Boolean variable. A number, once given, keeps its meaning.
/// </summary>
internal sealed class StatementSink(Store store)
{
    private static readonly Domain Boolean = Domain.Range(0, 1);

    private readonly Dictionary<IntCell, StatedCell> cells = [];
    private readonly Dictionary<int, Atom> atoms = [];
    private readonly HashSet<(int Variable, long Value)> statedValues = [];
    private readonly List<Constraint?> sources = [];
    private int replacementsSeen;

    public Store Store => store;

    public List<Domain> Domains { get; } = [Domain.Range(0, 0)];

    public List<Statement> Statements { get; } = [];

    public void Add(Statement statement)
    {
        store.Budget.Spend(Budget.BytesPerClause);
        statement.Id = Statements.Count;
        Statements.Add(statement);
        sources.Add(store.Log.Source);
    }

    /// <summary>Takes the clauses of a <see cref="ClauseSink"/>, and where those of each of the user's constraints end.</summary>
    public void AddClauses(ReadOnlySpan<int> codes, List<(Constraint? Source, int End)> ends)
    {
        int start = 1;
        foreach (var (source, end) in ends)
        {
            store.Log.Source = source;
            for (int length; start < end; start += length + 1)
            {
                length = codes[start..].IndexOf(Literal.None.Code);
                Add(new Clause(AtomsOf(MemoryMarshal.Cast<int, Literal>(codes.Slice(start, length)))));
            }
        }
    }

    /// <summary>The user's constraint that a statement stems from, if it stems from one.</summary>
    public Constraint? SourceOf(Statement statement) => sources.ElementAtOrDefault(statement.Id);

    /// <summary>Has a limit that an engine hits blamed on the integer behind a variable, or the last before it.</summary>
    public void Blame(int variable) =>
        store.Log.Cell = cells.Keys.LastOrDefault(cell => cells[cell].Value.Variable <= variable);

    /// <summary>Guard → low &lt;= sum &lt;= high.</summary>
    public void AddSum(Atom guard, LinearSum sum, Int128 low, Int128 high)
    {
        var (min, max) = sum.Range();
        var (terms, constant) = TermsOf(sum);
        Add(new LinearStatement(guard, terms, low > min ? low - constant : null, high < max ? high - constant : null));
    }

    /// <summary>Has the literal stand for the atom.</summary>
    public void Define(Literal literal, Atom atom)
    {
        literal = store.Find(literal);
        if (!literal.IsConstant && atoms.TryAdd(literal.Variable, atom ^ literal.IsNegative)) return;
        if (AtomOf(literal) != atom) Add(new ConjunctionStatement(AtomOf(literal), [atom], ImpliesInputs: true, FollowsFromInputs: true));
    }

    public Atom AtomOf(Literal literal)
    {
        literal = store.Find(literal);
        if (literal.IsConstant) return Atom.True ^ literal.IsNegative;
        if (!atoms.TryGetValue(literal.Variable, out Atom atom)) atoms[literal.Variable] = atom = Atom.AtLeast(NewVariable(Boolean), 1);
        return atom ^ literal.IsNegative;
    }

    public Atom[] AtomsOf(ReadOnlySpan<Literal> literals)
    {
        var result = new Atom[literals.Length];
        for (int i = 0; i < result.Length; i++) result[i] = AtomOf(literals[i]);
        return result;
    }

    public Affine AffineOf(IntView x)
    {
        x = x.Resolved;
        if (x.IsFixed) return Affine.Constant(x.Min);
        Affine cell = Stated(x.Cell).Value;
        Int128 offset = x.TrueOffset() + Math.BigMul(x.Scale, cell.Offset);
        Side side = cell.Side.NegatedIf(x.Scale < 0);
        if (Int128.Abs(offset) <= Affine.MaxOffset) return new(side, Math.Abs(x.Scale), (long)offset);

        int copy = NewVariable(Domain.Range(x.Min, x.Max));
        Add(new LinearStatement(Atom.True, [new(Math.Abs(x.Scale), side), Addend.Of(-1, copy)], -offset, -offset));
        return Affine.Of(copy);
    }

    public Affine[] AffinesOf(IEnumerable<IntView> items) => [.. items.Select(AffineOf)];

    /// <summary>The sum, which is normalised, over variables.</summary>
    public (Addend[] Terms, Int128 Constant) TermsOf(LinearSum sum)
    {
        var terms = new Addend[sum.Terms.Length];
        Int128 constant = sum.Constant;
        for (int i = 0; i < terms.Length; i++)
        {
            var (factor, cell) = sum.Terms[i];
            Affine x = Stated(cell).Value;
            terms[i] = new(Math.Abs(factor), x.Side.NegatedIf(factor < 0));
            constant += Math.BigMul(factor, x.Offset);
        }
        return (terms, constant);
    }

    /// <summary>States what the store has learnt of the literals and cells that have numbers, and what their new bits mean.</summary>
    public void CatchUp()
    {
        for (; replacementsSeen < store.Equalities.Replaced.Count; replacementsSeen++)
        {
            int replaced = store.Equalities.Replaced[replacementsSeen];
            if (atoms.Remove(replaced, out Atom atom)) Define(Literal.Of(replaced), atom);
        }

        // Order bits go first, since a literal that can be a bound needs no variable.
        List<IntCell> changed = store.TakeChangedCells();
        changed.RemoveAll(cell => !cell.IsStated && (cell.IsAliased || IsBoolean(cell) || (cell.IsFixed && cell.Binary is null)));
        foreach (IntCell cell in changed) StateValues(cell);
        foreach (IntCell cell in changed.Where(cell => !cell.IsAliased)) StateDirectAndBinaryBits(cell);
    }

    /// <summary>What the values that an audit knows of cells and literals mean for the variables.</summary>
    public IEnumerable<Atom> FactsOf(Witness witness)
    {
        foreach (var (variable, atom) in atoms)
            if (witness.Of(Literal.Of(variable)) is { } holds) yield return atom ^ !holds;
        foreach (var (cell, stated) in cells)
        {
            if (witness.Of(new IntView(cell)) is not { } value) continue;
            yield return stated.Value.AtLeast(value);
            yield return stated.Value.AtMost(value);
        }
    }

    private static bool IsBoolean(IntCell cell) => cell is { Min: 0, Max: 1, Unary.HasOrder: true, Binary: null };

    private int NewVariable(Domain domain)
    {
        store.Budget.Spend(Budget.BytesPerVariable);
        Domains.Add(domain);
        return Domains.Count - 1;
    }

    private StatedCell Stated(IntCell cell)
    {
        if (cells.TryGetValue(cell, out StatedCell? known)) return known;
        (cell.IsStated, store.Log.Cell) = (true, cell);
        Affine value = IsBoolean(cell)
            ? AsInteger(AtomOf(cell.Unary!.OrderBit(1)))
            : Affine.Of(NewVariable(Domain.OfSortedRanges(cell.Domain.Ranges)));
        return cells[cell] = new(value) { Size = cell.Size };
    }

    private Affine AsInteger(Atom atom)
    {
        if (!ReferenceEquals(Domains[atom.Variable], Boolean))
        {
            Atom copy = Atom.AtLeast(NewVariable(Boolean), 1);
            Add(new ConjunctionStatement(copy, [atom], ImpliesInputs: true, FollowsFromInputs: true));
            atom = copy;
        }
        return new(atom.Side, 1, atom.IsUpper ? 1 : 0);
    }

    private void StateValues(IntCell cell)
    {
        StatedCell stated = Stated(cell);
        Affine x = stated.Value;
        if (cell.IsAliased)
        {
            StateAlias(x, new IntView(cell).Resolved);
            return;
        }
        if (stated.Size > cell.Size) StateDomain(x, cell.Domain.Ranges);
        stated.Size = cell.Size;
        if (cell.Unary is not { HasOrder: true } bits) return;
        foreach (UnaryBits.Slot slot in bits.Slots[1..]) Define(slot.AtLeast, x.AtLeast(slot.Value));
    }

    private void StateAlias(Affine x, IntView heir)
    {
        Affine y = AffineOf(heir);
        if (y.IsConstant) StateDomain(x, [(y.Offset, y.Offset)]);
        else if (x.Variable != y.Variable)
            Add(new LinearStatement(Atom.True, [new(1, x.Side), new(y.Scale, -y.Side)], y.Offset - x.Offset, y.Offset - x.Offset));
    }

    private void StateDomain(Affine x, ReadOnlySpan<(long Min, long Max)> ranges)
    {
        Add(new Clause([x.AtLeast(ranges[0].Min)]));
        Add(new Clause([x.AtMost(ranges[^1].Max)]));
        for (int i = 1; i < ranges.Length; i++) Add(new Clause([x.AtMost(ranges[i - 1].Max), x.AtLeast(ranges[i].Min)]));
    }

    private void StateDirectAndBinaryBits(IntCell cell)
    {
        Affine x = Stated(cell).Value;
        if (cell.Unary is { } bits && cell.Size > 2)
        {
            foreach (UnaryBits.Slot slot in bits.Slots)
            {
                bool isBound = bits.HasOrder && (slot.Value == cell.Min || slot.Value == cell.Max);
                if (slot.Equal != Literal.None && !isBound && statedValues.Add((x.Variable, slot.Value)))
                    Add(new MemberStatement(AtomOf(slot.Equal), x.Variable, slot.Value));
            }
        }
        if (cell.Binary is { IsChannelled: false } binary) StateDigits(x, binary);
    }

    private void StateDigits(Affine x, BinaryBits binary)
    {
        binary.IsChannelled = true;
        var terms = new List<Addend> { new(1, -x.Side) };
        foreach (var (position, digit) in binary.Digits.Index())
        {
            // Digits may be one literal, and a sum wants each variable once.
            int copy = NewVariable(Boolean);
            Define(digit, Atom.AtLeast(copy, 1));
            terms.Add(Addend.Of(1L << position, copy));
        }
        Add(new LinearStatement(Atom.True, [.. terms], x.Offset - binary.Offset, x.Offset - binary.Offset));
    }

    private sealed record StatedCell(Affine Value)
    {
        /// <summary>How many values the cell had when they were last stated.</summary>
        public long Size { get; set; }
    }
}
