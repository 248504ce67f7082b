using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Sat;

// Projected enumeration by backtracking, after Gebser, Kaufmann and Schaub (CPAIOR 2009). The path to the last solution is a list of
// projected literals, which are assumed. Below it the search is free, and what it learns holds everywhere, so no solution needs a clause.
internal sealed partial class ManagedSolver
{
    private readonly List<int> path = [], pending = [];

    // For each literal of the path: whether its negation has still to be searched.
    private readonly List<bool> hasOtherBranch = [];
    private bool[] isProjected = [];
    private bool isAtSolution;

    /// <summary>Chooses the variables in which solutions must differ.</summary>
    public void Project(IEnumerable<int> projection)
    {
        isProjected = new bool[VariableCount + 1];
        foreach (int variable in projection) isProjected[variable] = true;
    }

    /// <summary>Starts on the solutions in which these projected literals hold.</summary>
    public void Enumerate(ReadOnlySpan<int> cube)
    {
        Backtrack(0);
        Truncate(0);
        foreach (int literal in cube) Extend(literal, isOpen: false);
        isAtSolution = false;
    }

    /// <summary>Unsatisfiable if there is no further solution. After Unknown it can go on.</summary>
    public SatStatus NextSolution(long conflictLimit, CancellationToken cancellation)
    {
        if (isAtSolution) CompletePath();
        for (bool isDone = isAtSolution; !isDone || TakeOtherBranch(); isDone = true)
        {
            SatStatus status = Resume(CollectionsMarshal.AsSpan(path), conflictLimit, cancellation);
            isAtSolution = status == SatStatus.Satisfiable;
            if (status != SatStatus.Unsatisfiable || isRefuted) return status;
            Truncate(Level + 1);
        }
        return SatStatus.Unsatisfiable;
    }

    /// <summary>After a solution: as <see cref="ISatSolver.ReadModel"/>.</summary>
    public void ReadSolution(Span<bool> model) => CopyModel(model);

    /// <summary>Gives away the largest branch that it has not begun, as a cube; null if there is none.</summary>
    public int[]? SplitOff()
    {
        int first = hasOtherBranch.IndexOf(true);
        if (first < 0) return null;
        hasOtherBranch[first] = false;
        return [.. path[..first], -path[first]];
    }

    /// <summary>Lengthens the path until it implies the solution's whole projection.</summary>
    private void CompletePath()
    {
        while (path.Count < Level && trail[levelStarts[path.Count]] is var decision && isProjected[decision >> 1])
            Extend(new Literal(decision).Dimacs, isOpen: true);
        if (path.Count == Level) return;

        // Another variable was decided, so the rest is decided again. That meets no conflict, as it is part of a solution.
        pending.Clear();
        foreach (int literal in trail.AsSpan(levelStarts[path.Count]..assigned))
            if (isProjected[literal >> 1]) pending.Add(literal);
        Backtrack(path.Count);
        foreach (int literal in pending)
        {
            if (values[literal] == True) continue;
            Extend(new Literal(literal).Dimacs, isOpen: true);
            Assume(literal);
            Propagate();
        }
    }

    private bool TakeOtherBranch()
    {
        int last = path.Count - 1;
        while (last >= 0 && !hasOtherBranch[last]) last--;
        if (last < 0) return false;
        Truncate(last + 1);
        Backtrack(last);
        (path[last], hasOtherBranch[last]) = (-path[last], false);
        return true;
    }

    private void Extend(int literal, bool isOpen)
    {
        path.Add(literal);
        hasOtherBranch.Add(isOpen);
    }

    private void Truncate(int length)
    {
        CollectionsMarshal.SetCount(path, length);
        CollectionsMarshal.SetCount(hasOtherBranch, length);
    }
}
