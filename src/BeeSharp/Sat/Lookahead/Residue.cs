namespace BeeSharp.Sat.Lookahead;

/// <summary>
/// What an assignment leaves of a formula, laid out for trying many literals in turn: pairs as lists of implications, and longer
/// clauses as counts of their open literals. Literals are <see cref="Literal"/> codes.
/// </summary>
internal sealed class Residue
{
    private const int End = 0;

    // A clause that shrinks is this much less likely to matter for each literal that it keeps. Only the order of branching rests on it.
    private const float Fading = 0.75f, WeightOfLiteral = 0.04f;

    private readonly (int A, int B)[] allPairs;
    private readonly int[] allClauses;
    private readonly float[] weights;

    // 1 for a literal that holds, and else 0, so that the inner loops can add where they would have to branch.
    private readonly byte[] holds;
    private readonly int[] trail;

    // The pairs and long clauses that are left, and by literal what it implies and which long clauses it shortens.
    private readonly (int A, int B)[] pairs;
    private readonly int[] clauses, impliedStarts, implied, shortenedStarts, shortened;

    // By long clause.
    private readonly int[] positions, openCounts;

    // The long clauses that the last assumption has shortened, once for each literal, and those that it has left with one.
    private readonly int[] touched, units;
    private int pairCount, length, touchedCount;

    /// <param name="variableCount">The greatest variable.</param>
    /// <param name="allPairs">The clauses of two literals, which may be the same.</param>
    /// <param name="allClauses">The longer clauses, each ending in 0.</param>
    public Residue(int variableCount, (int A, int B)[] allPairs, int[] allClauses)
    {
        int literals = 2 * variableCount + 2, size = allClauses.Length, count = allClauses.AsSpan().Count(End);
        (this.allPairs, this.allClauses, holds, trail) = (allPairs, allClauses, new byte[literals], new int[literals]);
        (pairs, implied) = (new (int, int)[allPairs.Length + count], new int[2 * (allPairs.Length + count)]);
        (impliedStarts, shortenedStarts) = (new int[literals + 1], new int[literals + 1]);
        (clauses, shortened, touched) = (new int[size], new int[size], new int[size]);
        (positions, openCounts, units) = (new int[count], new int[count], new int[count + 1]);
        weights = new float[size];
        float weight = 1;
        for (int open = 1; open < size && weight > 1e-6; open++, weight *= Fading) weights[open] = weight;
        Rebuild(allPairs, allClauses);
    }

    /// <summary>How many literals hold.</summary>
    public int Assigned { get; private set; }

    /// <summary>Whether every clause held when it was last compacted.</summary>
    public bool IsEmpty => pairCount + length == 0;

    /// <summary>Grows by one for about a nanosecond's work.</summary>
    public long Ticks { get; private set; }

    public bool Holds(int literal) => holds[literal] != 0;

    public bool IsOpen(int variable) => holds[2 * variable] == holds[2 * variable + 1];

    public ReadOnlySpan<int> ImpliedBy(int literal) => implied.AsSpan(impliedStarts[literal]..impliedStarts[literal + 1]);

    public int ShortenedBy(int literal) => shortenedStarts[literal + 1] - shortenedStarts[literal];

    /// <summary>Makes an open literal hold, and all that follows. After a conflict, only <see cref="Restore"/> may be called.</summary>
    public bool Assume(int literal) => Propagate(literal) is not null;

    /// <summary>How much an open literal would shrink the formula; null if it leads to a conflict. Nothing changes.</summary>
    public float? Try(int literal)
    {
        int before = Assigned;
        float? shrinking = Propagate(literal);
        foreach (int clause in touched.AsSpan(0, touchedCount)) openCounts[clause]++;
        Unassign(before);
        return shrinking;
    }

    /// <summary>Drops the clauses that hold and the literals that do not.</summary>
    public void Compact() => Rebuild(pairs.AsSpan(0, pairCount), clauses.AsSpan(0, length));

    /// <summary>Goes back to when so many literals held.</summary>
    public void Restore(int assigned)
    {
        Unassign(assigned);
        Rebuild(allPairs, allClauses);
    }

    private void Unassign(int kept)
    {
        foreach (int literal in trail.AsSpan(kept..Assigned)) holds[literal] = 0;
        Assigned = kept;
    }

    private float? Propagate(int assumed)
    {
        unchecked
        {
            var (holds, trail, implied, shortened, openCounts) = (this.holds, this.trail, this.implied, this.shortened, this.openCounts);
            int start = Assigned, head = start, tail = start, touches = 0, unitHead = 0, unitTail = 0;
            float shrinking = 0;
            holds[trail[tail++] = assumed] = 1;
            bool hasFailed = false;
            while (!hasFailed && (head < tail || unitHead < unitTail))
            {
                if (head == tail)
                {
                    int last = LastHope(units[unitHead++]);
                    hasFailed = last == End;
                    if (!hasFailed && holds[last] == 0) holds[trail[tail++] = last] = 1;
                    continue;
                }

                int literal = trail[head++];
                hasFailed = holds[literal ^ 1] != 0;
                for (int i = impliedStarts[literal], end = impliedStarts[literal + 1]; i < end; i++)
                {
                    int next = trail[tail] = implied[i];
                    tail += 1 - holds[next];
                    holds[next] = 1;
                }
                for (int i = shortenedStarts[literal], end = shortenedStarts[literal + 1]; i < end; i++)
                {
                    int clause = touched[touches++] = units[unitTail] = shortened[i], open = --openCounts[clause];
                    unitTail += open == 1 ? 1 : 0;
                    shrinking += weights[open];
                }
            }
            (Assigned, touchedCount) = (tail, touches);
            Ticks += 20 + 14 * (head - start) + 3 * touches;
            return hasFailed ? null : shrinking + WeightOfLiteral * (tail - start);
        }
    }

    /// <summary>The literal of a clause that is not false, if all the others are; else <see cref="End"/>.</summary>
    private int LastHope(int clause)
    {
        int position = positions[clause];
        while (clauses[position] != End && holds[clauses[position] ^ 1] != 0) position++;
        return clauses[position];
    }

    // The sources may be what is left already, as that only shrinks.
    private void Rebuild(ReadOnlySpan<(int A, int B)> oldPairs, ReadOnlySpan<int> oldClauses)
    {
        unchecked
        {
            var (holds, pairs, clauses) = (this.holds, this.pairs, this.clauses);
            int kept = 0, start = 0, end = 0, holding = 0;
            foreach (var (a, b) in oldPairs)
            {
                pairs[kept] = (a, b);
                kept += 1 - (holds[a] | holds[b]);
            }
            foreach (int literal in oldClauses)
            {
                clauses[end] = literal;
                end += 1 - holds[literal ^ 1];
                holding |= holds[literal];
                if (literal != End) continue;
                if (holding == 0 && end - start == 3) pairs[kept++] = (clauses[start], clauses[start + 1]);
                else if (holding == 0) start = end;
                (end, holding) = (start, 0);
            }
            (pairCount, length) = (kept, end);
        }
        IndexPairs();
        IndexClauses();
        Ticks += 2 * oldPairs.Length + 5 * pairCount + 2 * oldClauses.Length + 4 * length + 2 * holds.Length;
    }

    private void IndexPairs()
    {
        var (starts, lists) = (impliedStarts, implied);
        Array.Clear(starts);
        foreach (var (a, b) in pairs.AsSpan(0, pairCount))
        {
            starts[a ^ 1]++;
            starts[b ^ 1]++;
        }
        Accumulate(starts);
        foreach (var (a, b) in pairs.AsSpan(0, pairCount))
        {
            lists[--starts[a ^ 1]] = b;
            lists[--starts[b ^ 1]] = a;
        }
    }

    private void IndexClauses()
    {
        var (starts, lists) = (shortenedStarts, shortened);
        Array.Clear(starts);
        foreach (int literal in clauses.AsSpan(0, length)) starts[literal ^ 1] += literal == End ? 0 : 1;
        Accumulate(starts);
        for (int position = 0, clause = 0; position < length; position++, clause++)
        {
            positions[clause] = position;
            for (; clauses[position] != End; position++) lists[--starts[clauses[position] ^ 1]] = clause;
            openCounts[clause] = position - positions[clause];
        }
    }

    // Turns the sizes of lists into their ends. Filling each from its end then leaves the starts.
    private static void Accumulate(int[] counts)
    {
        for (int i = 0, total = 0; i < counts.Length; i++) counts[i] = total += counts[i];
    }
}
