using System.Runtime.CompilerServices;
using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// Equi-propagation on the finished clauses. Encoding learns equalities of its own, so the clauses are rewritten under them, units are
/// propagated, and literals on a cycle of implications are made one. It is here that comparators with fixed outputs turn into equalities.
/// </summary>
/// <remarks>Clauses are Literal codes with <see cref="Literal.None"/> on both sides, so they read as well backwards.</remarks>
internal sealed class ClauseCleaner(Store store, Memory<int> clauses)
{
    // A sweep costs as much whatever it finds. In a large formula, the last few finds are left to the SAT solver.
    private const int MaxRounds = 8, SmallFormula = 100_000, LiteralsPerFind = 2000;
    private static readonly int End = Literal.None.Code;

    private readonly Equalities equalities = store.Equalities;

    // The number of replacements that the clauses are known to reflect; none before the first sweep.
    private int reflected = -1;

    /// <summary>The clauses over representatives only, without constants, repeated literals or tautologies.</summary>
    public Memory<int> Run()
    {
        for (int round = 0; store.Options.Simplify && round < MaxRounds; round++)
        {
            // Units mostly come from the top of a circuit, which is written last.
            Sweep(learns: true, backwards: true);
            Sweep(learns: true, backwards: false);
            if (store.Options.Uses(Technique.ImplicationCycles)) EquateCycles();
            long found = equalities.Replaced.Count - reflected;
            if (found == 0 || (clauses.Length > SmallFormula && found * LiteralsPerFind < clauses.Length)) break;
        }
        Sweep(learns: false, backwards: false);
        if (store.Options.Simplify && clauses.Length <= 4 * SmallFormula) DropRepeatedPairs();
        return clauses;
    }

    /// <summary>Rewrites the clauses in place. If it learns, it assigns the units that it meets.</summary>
    private void Sweep(bool learns, bool backwards)
    {
        if (reflected == equalities.Replaced.Count) return;
        bool isFirst = reflected < 0, hasChanged = isFirst;
        reflected = equalities.Replaced.Count;
        Span<int> codes = clauses.Span;
        if (backwards) codes.Reverse();

        int start = 1, end = 1;
        foreach (int code in codes[1..])
        {
            if (code != End)
            {
                hasChanged |= (codes[end++] = equalities.Find(new(code)).Code) != code;
                continue;
            }
            store.Budget.Charge(end - start);
            int length = hasChanged ? Normalize(codes[start..end]) : end - start;
            if (length == 0 || (length == 1 && learns))
                store.Assign(length == 0 ? Literal.False : new(codes[start]), learns ? Rule.ClauseUnit : Rule.None);
            else if (length > 0) codes[(start += length + 1) - 1] = End;
            (end, hasChanged) = (start, isFirst);
        }
        clauses = clauses[..end];
        if (backwards) clauses.Span.Reverse();
    }

    /// <summary>Drops false and repeated literals, and returns how many are left; -1 if the clause always holds.</summary>
    private static int Normalize(Span<int> clause)
    {
        // Sorting lets a long clause look at one neighbour only.
        int window = clause.Length > 8 ? 1 : clause.Length, kept = 0;
        if (window == 1) clause.Sort();
        foreach (int code in clause)
        {
            bool isNew = code != Literal.False.Code;
            for (int i = Math.Max(0, kept - window); i < kept; i++)
            {
                if (clause[i] == (code ^ 1)) return -1;
                isNew &= clause[i] != code;
            }
            if (code == Literal.True.Code) return -1;
            if (isNew) clause[kept++] = code;
        }
        return kept;
    }

    private void EquateCycles()
    {
        // A later round of clauses is small, and must not pay for all the variables before it.
        if (clauses.Length < equalities.VariableCount / 8) return;
        var implications = new List<(int From, int To)>();
        ReadOnlySpan<int> codes = clauses.Span;

        // A literal on a cycle implies and is implied, so it occurs in pairs with both signs. Those of an at-most-one mostly do not.
        var isPaired = new bool[2 * equalities.VariableCount];
        for (int i = 0; i + 3 < codes.Length; i++)
        {
            store.Budget.Visit(i);
            if (IsPair(codes, i)) isPaired[codes[i + 1]] = isPaired[codes[i + 2]] = true;
        }
        for (int i = 0; i + 3 < codes.Length; i++)
        {
            store.Budget.Visit(i);
            if (!IsPair(codes, i) || !isPaired[codes[i + 1] ^ 1] || !isPaired[codes[i + 2] ^ 1]) continue;
            implications.Add((codes[i + 1] ^ 1, codes[i + 2]));
            implications.Add((codes[i + 2] ^ 1, codes[i + 1]));
        }
        if (implications.Count == 0) return;

        int[] component = StrongComponents.Of(2 * equalities.VariableCount, implications, store.Budget);
        for (int code = 0; code < component.Length; code++)
            if (component[code] != code) store.Equate(new(code), new(component[code]), Rule.ImplicationCycle);
    }

    // Rows and columns that share bits say many pairs twice.
    private void DropRepeatedPairs()
    {
        Span<int> codes = clauses.Span;
        var pairs = new HashSet<long>();
        int end = 0;
        for (int i = 0; i < codes.Length; i++)
        {
            store.Budget.Visit(i);
            if (i + 3 < codes.Length && IsPair(codes, i) && !pairs.Add(Key(codes[i + 1], codes[i + 2]))) i += 2;
            else codes[end++] = codes[i];
        }
        clauses = clauses[..end];
    }

    // The odd factor keeps keys distinct, and spreads what would otherwise collide in the hash of a long.
    private static long Key(int a, int b) => unchecked(((long)Math.Min(a, b) << 32 | (uint)Math.Max(a, b)) * 0x2545F4914F6CDD1D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPair(ReadOnlySpan<int> codes, int i) => codes[i] == End && codes[i + 3] == End && codes[i + 2] != End;
}
