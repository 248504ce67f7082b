using System.Runtime.InteropServices;
using BeeSharp.Compiler;

namespace BeeSharp.Engines.Sat;

// Clauses that arrive in the middle of the search.
internal sealed partial class ManagedSolver
{
    // Looking costs as much as many decisions. Each look in vain doubles the wait for the next, up to this.
    private const int LongestLazyWait = 16;

    private int lazyWait, decisionsSinceLook;

    protected override bool RefineModel() => false;

    private bool IsLazyCheckDue() => LazyClauses.Count > 0 && ++decisionsSinceLook > lazyWait;

    /// <summary>
    /// Takes in a clause that is false or unit, if there is one. It counts as a learnt clause, since it can be found again.
    /// </summary>
    private bool TakeLazyClause(bool isComplete)
    {
        if (LazyClauses.Count == 0) return false;
        clause.Clear();
        bool isFound = false;
        foreach (ILazyClauses clauses in LazyClauses) isFound = isFound || clauses.Find(values, isComplete, clause);
        (decisionsSinceLook, lazyWait) = (0, isFound ? 0 : Math.Min(2 * lazyWait + 1, LongestLazyWait));
        if (!isFound) return false;
        conflicts++;

        // The open literal comes first, and then the latest.
        int Rank(int literal) => values[literal] == Unassigned ? int.MaxValue : LevelOf(literal);
        int[] literals = [.. clause.Distinct().Where(literal => Rank(literal) > 0).OrderByDescending(Rank)];
        clause.Clear();
        clause.AddRange(literals);
        int glue = StampLevels(CollectionsMarshal.AsSpan(clause)[Math.Min(1, literals.Length)..]) + 1;
        Backtrack(literals.Length > 1 ? LevelOf(literals[1]) : 0);
        int stored = Store(Math.Min(glue, UsefulGlue));
        if (stored == NoClause) return true;
        if (values[literals[0]] == Unassigned) Assign(literals[0], stored);
        else Learn(stored);
        return true;
    }
}
