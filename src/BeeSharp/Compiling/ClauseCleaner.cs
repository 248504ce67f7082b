namespace BeeSharp;

/// <summary>
/// Equi-propagation on the finished clauses. Encoding learns equalities of its own, so the clauses are rewritten under them, units are
/// propagated, and literals on a cycle of implications are made one. It is here that comparators with fixed outputs turn into equalities.
/// </summary>
/// <remarks>Clauses are Literal codes with <see cref="Literal.None"/> on both sides, so they read as well backwards.</remarks>
internal sealed class ClauseCleaner(Store store, Memory<int> clauses)
{
    // Chains longer than this are left to the SAT solver.
    private const int MaxSweepPairs = 6, MaxCycleSearches = 3;
    private static readonly int End = Literal.None.Code;

    private readonly Equalities equalities = store.Equalities;
    private readonly List<(int From, int To)> implications = [];

    /// <summary>The clauses over representatives only, without constants, repeated literals or tautologies.</summary>
    public Memory<int> Run()
    {
        bool isClean = false;
        for (int pairs = 0, searches = 0; store.Options.Simplify && pairs < MaxSweepPairs; pairs++)
        {
            // Units mostly come from the top of a circuit, which is written last.
            SweepBackwards();
            isClean = !Sweep(learns: true);
            if (!isClean) continue;
            if (searches++ == MaxCycleSearches || !store.Options.Uses(Technique.ImplicationCycles) || !EquateCycles()) break;
            isClean = false;
        }
        if (!isClean) Sweep(learns: false);
        if (store.Options.Simplify) DropRepeatedPairs();
        return clauses;
    }

    private void SweepBackwards()
    {
        clauses.Span.Reverse();
        Sweep(learns: true);
        clauses.Span.Reverse();
    }

    /// <summary>Rewrites the clauses in place, and tells whether that taught the store anything.</summary>
    private bool Sweep(bool learns)
    {
        store.Budget.Cancellation.ThrowIfCancellationRequested();
        int before = equalities.Replaced.Count, start = 1, end = 1;
        Span<int> codes = clauses.Span;
        LiteralMarks seen = store.ClearedMarks();
        bool isSatisfied = false;
        foreach (int code in codes[1..])
        {
            if (code != End)
            {
                Literal literal = equalities.Find(new(code));
                if (literal == Literal.True || seen.TryGet(!literal, out _)) isSatisfied = true;
                if (literal.IsConstant || seen.TryGet(literal, out _)) continue;
                seen.Set(literal, 0);
                codes[end++] = literal.Code;
                continue;
            }

            bool isUnit = end == start || (end == start + 1 && learns);
            if (isUnit && !isSatisfied) store.Assign(end == start ? Literal.False : new(codes[start]), learns ? Rule.ClauseUnit : Rule.None);
            if (isUnit || isSatisfied) end = start;
            else codes[end++] = End;
            (start, isSatisfied) = (end, false);
            seen.Clear();
        }
        clauses = clauses[..end];
        return equalities.Replaced.Count > before;
    }

    private bool EquateCycles()
    {
        // A later round of clauses is small, and must not pay for all the variables before it.
        if (clauses.Length < equalities.VariableCount / 8) return false;
        implications.Clear();
        ReadOnlySpan<int> codes = clauses.Span;
        for (int i = 0; i + 3 < codes.Length; i++)
            if (IsPair(codes, i)) implications.AddRange((codes[i + 1] ^ 1, codes[i + 2]), (codes[i + 2] ^ 1, codes[i + 1]));

        int before = equalities.Replaced.Count;
        int[] component = StrongComponents.Of(2 * equalities.VariableCount, implications);
        for (int code = 0; code < component.Length; code++)
            if (component[code] != code) store.Equate(new(code), new(component[code]), Rule.ImplicationCycle);
        return equalities.Replaced.Count > before;
    }

    // Rows and columns that share bits say many pairs twice.
    private void DropRepeatedPairs()
    {
        Span<int> codes = clauses.Span;
        var pairs = new HashSet<(int, int)>();
        int end = 0;
        for (int i = 0; i < codes.Length; i++)
        {
            if (i + 3 < codes.Length && IsPair(codes, i) && !pairs.Add((Math.Min(codes[i + 1], codes[i + 2]), Math.Max(codes[i + 1], codes[i + 2])))) i += 2;
            else codes[end++] = codes[i];
        }
        clauses = clauses[..end];
    }

    private static bool IsPair(ReadOnlySpan<int> codes, int i) => codes[i] == End && codes[i + 3] == End && codes[i + 2] != End;
}
