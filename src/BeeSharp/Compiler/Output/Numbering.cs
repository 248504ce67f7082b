using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>Gives DIMACS numbers, without gaps, to the variables that the clauses use. A number, once given, keeps its meaning.</summary>
internal sealed class Numbering(Store store)
{
    private const int Wanted = -1;

    private readonly Equalities equalities = store.Equalities;
    private int[] numbers = [];
    private int replacementsSeen, firstWanted = int.MaxValue, lastWanted;

    public int Count { get; private set; }

    /// <summary>The number of a literal's representative; 0 for a constant, or if nothing has used it.</summary>
    public int Of(Literal literal) => Own(equalities.Find(literal));

    /// <summary>The same as a literal over DIMACS numbers, or as a constant. It must have been published.</summary>
    public Literal Numbered(Literal literal) =>
        equalities.Find(literal) is { IsConstant: true } known ? known : Literal.OfDimacs(Of(literal));

    /// <summary>A literal that no clause uses is false.</summary>
    public bool Holds(Literal literal, bool[] model) =>
        (literal = equalities.Find(literal)).IsConstant ? literal == Literal.True : model[Math.Abs(Own(literal))] != literal.IsNegative;

    /// <summary>Numbers cleaned clauses in place, and the literals that must have a number even if no clause uses them.</summary>
    public Cnf Publish(Memory<int> clauses, List<Literal[]> xors, IEnumerable<Literal> extra)
    {
        if (numbers.Length < equalities.VariableCount) Array.Resize(ref numbers, 2 * equalities.VariableCount);
        List<Literal[]> late = LateEqualities();
        List<Literal[]> parities = [.. xors.Select(xor => Reduce(xor, late)).Where(xor => xor.Length > 0)];
        Span<int> codes = clauses.Span[1..];
        for (int i = 0; i < codes.Length; i++)
        {
            store.Budget.Visit(i);
            if (codes[i] != Literal.None.Code) Want(new(codes[i]));
        }
        foreach (Literal literal in late.Concat(parities).SelectMany(clause => clause).Concat(extra.Select(equalities.Find))) Want(literal);

        // In order of creation, so that the bits of one integer are neighbours.
        for (int variable = firstWanted; variable <= lastWanted; variable++)
            if (numbers[variable] == Wanted) numbers[variable] = ++Count;
        (firstWanted, lastWanted) = (int.MaxValue, 0);

        long clauseCount = late.Count + codes.Count(Literal.None.Code);
        for (int i = 0; i < codes.Length; i++)
        {
            store.Budget.Visit(i);
            codes[i] = codes[i] == Literal.None.Code ? 0 : Own(new(codes[i]));
        }
        ReadOnlyMemory<int> all = late.Count == 0
            ? clauses[1..]
            : (int[])[.. late.SelectMany(clause => clause.Select(Own).Append(0)), .. codes];
        return new(Count, clauseCount, all, [.. parities.Select(xor => Array.ConvertAll(xor, Own))]);
    }

    // The solver already knows these variables, so it has to be told what they have turned out to equal.
    private List<Literal[]> LateEqualities()
    {
        var clauses = new List<Literal[]>();
        for (; replacementsSeen < equalities.Replaced.Count; replacementsSeen++)
        {
            var old = Literal.Of(equalities.Replaced[replacementsSeen]);
            if (Own(old) == 0) continue;
            Literal now = equalities.Find(old);
            if (now.IsConstant) clauses.Add([old ^ now.IsNegative]);
            else clauses.AddRange([!old, now], [old, !now]);
        }
        return clauses;
    }

    // A parity that has shrunk to one literal is an ordinary clause.
    private Literal[] Reduce(Literal[] xor, List<Literal[]> clauses)
    {
        Literal[] rest = xor[..Circuits.CancelXorInputs(store, xor, out bool negate)];
        if (rest.Length == 0) return negate ? [] : throw new Contradiction();
        rest[0] ^= negate;
        if (rest.Length > 1) return rest;
        clauses.Add(rest);
        return [];
    }

    private void Want(Literal literal)
    {
        if (numbers[literal.Variable] != 0 || literal.IsConstant) return;
        numbers[literal.Variable] = Wanted;
        (firstWanted, lastWanted) = (Math.Min(firstWanted, literal.Variable), Math.Max(lastWanted, literal.Variable));
    }

    private int Own(Literal literal) =>
        literal.Variable >= numbers.Length ? 0 : literal.IsNegative ? -numbers[literal.Variable] : numbers[literal.Variable];
}
