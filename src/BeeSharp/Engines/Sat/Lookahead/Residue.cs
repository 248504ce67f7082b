using System.Runtime.CompilerServices;

namespace BeeSharp.Engines.Sat;

/// <summary>
/// What an assignment leaves of a formula, laid out for trying many literals in turn: pairs as lists of implications, and longer
/// clauses as counts of their open literals. Literals are <see cref="Literal"/> codes.
/// </summary>
internal sealed class Residue
{
    private const int End = 0;

    // What it is worth to leave a long clause with one open literal, and to assign a literal. Each further open one takes off a quarter.
    private const int WeightOfUnit = 256, WeightOfLiteral = 10;

    private readonly (int A, int B)[] allPairs;
    private readonly int[] allClauses;
    private readonly int[] weights;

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
    private int pairCount, length, touchedCount, unitCount;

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
        weights = new int[size];
        for (int open = 1, weight = WeightOfUnit; open < size && weight > 0; open++, weight = 3 * weight / 4) weights[open] = weight;
        Rebuild(allPairs, allClauses);
    }

    /// <summary>How many literals hold.</summary>
    public int Assigned { get; private set; }

    /// <summary>Whether every clause held when it was last compacted.</summary>
    public bool IsEmpty => pairCount + length == 0;

    /// <summary>Grows by one for about a nanosecond's work.</summary>
    public long Ticks { get; private set; }

    /// <summary>From clauses in DIMACS numbers, each ending in 0. Empty ones are left out.</summary>
    public static Residue Of(int variableCount, ReadOnlySpan<int> clauses)
    {
        List<(int, int)> pairs = [];
        List<int> longer = [];
        for (int length; !clauses.IsEmpty; clauses = clauses[(length + 1)..])
        {
            length = clauses.IndexOf(0);
            if (length is 1 or 2) pairs.Add((Literal.OfDimacs(clauses[0]).Code, Literal.OfDimacs(clauses[length - 1]).Code));
            if (length <= 2) continue;
            foreach (int number in clauses[..(length + 1)]) longer.Add(Literal.OfDimacs(number).Code);
        }
        return new(variableCount, [.. pairs], [.. longer]);
    }

    public bool Holds(int literal) => holds[literal] != 0;

    public bool IsOpen(int variable) => holds[2 * variable] == holds[2 * variable + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ImpliedBy(int literal) => implied.AsSpan(impliedStarts[literal]..impliedStarts[literal + 1]);

    public int ShortenedBy(int literal) => shortenedStarts[literal + 1] - shortenedStarts[literal];

    /// <summary>Makes an open literal hold, and all that follows. After a conflict, only <see cref="Restore"/> may be called.</summary>
    public bool Assume(int literal)
    {
        (touchedCount, unitCount) = (0, 0);
        for (int unit = 0; ;)
        {
            int start = Assigned;
            if (!FollowPairs(literal)) return false;
            Shorten(trail.AsSpan(start..Assigned));
            do
            {
                if (unit == unitCount) return true;
                if ((literal = LastHope(units[unit++])) == End) return false;
            }
            while (Holds(literal));
        }
    }

    /// <summary>The same for literals that need not be open. It then compacts what is left.</summary>
    public bool AssumeAll(IEnumerable<int> literals)
    {
        if (!literals.All(literal => Holds(literal) || (!Holds(literal ^ 1) && Assume(literal)))) return false;
        Compact();
        return true;
    }

    /// <summary>Whether a clause that is left mentions the variable.</summary>
    public bool Mentions(int variable) =>
        impliedStarts[2 * variable + 2] > impliedStarts[2 * variable] || shortenedStarts[2 * variable + 2] > shortenedStarts[2 * variable];

    /// <summary>How much an open literal would shrink the formula; null if it leads to a conflict. Nothing changes.</summary>
    public long? Try(int literal)
    {
        int before = Assigned;
        bool isPossible = Assume(literal);
        long shrinking = WeightOfLiteral * (Assigned - before);
        var (counts, weightOf) = (openCounts, weights);
        foreach (int clause in touched.AsSpan(0, touchedCount)) shrinking = unchecked(shrinking + weightOf[counts[clause]++]);
        Ticks += 20 + 12L * (Assigned - before) + 3L * touchedCount;
        Unassign(before);
        return isPossible ? shrinking : null;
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

    /// <summary>Makes the literal hold, and all that the pairs imply. False on a conflict.</summary>
    private bool FollowPairs(int first)
    {
        unchecked
        {
            var (holds, trail, starts, lists) = (this.holds, this.trail, impliedStarts, implied);
            int head = Assigned, tail = head;
            holds[trail[tail++] = first] = 1;
            for (; head < tail && holds[trail[head] ^ 1] == 0; head++)
            {
                for (int i = starts[trail[head]], end = starts[trail[head] + 1]; i < end; i++)
                {
                    int next = trail[tail] = lists[i];
                    tail += 1 - holds[next];
                    holds[next] = 1;
                }
            }
            Assigned = tail;
            return head == tail;
        }
    }

    private void Shorten(ReadOnlySpan<int> literals)
    {
        unchecked
        {
            var (starts, lists, log, end) = (shortenedStarts, shortened, touched, touchedCount);
            foreach (int literal in literals)
                for (int i = starts[literal], last = starts[literal + 1]; i < last; i++) log[end++] = lists[i];

            var (counts, found, count) = (openCounts, units, unitCount);
            foreach (int clause in log.AsSpan(touchedCount..end))
            {
                found[count] = clause;
                count += --counts[clause] == 1 ? 1 : 0;
            }
            (touchedCount, unitCount) = (end, count);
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
