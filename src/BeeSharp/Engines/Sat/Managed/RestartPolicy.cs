namespace BeeSharp.Engines.Sat;

/// <summary>
/// When to restart. Ever longer periods alternate between rapid restarts whenever recent clauses are worse than usual,
/// which refute well, and rare ones on Luby's sequence, which find solutions well (Oh, SAT 2015).
/// </summary>
internal sealed class RestartPolicy
{
    private const int FirstPeriod = 2000, LubyUnit = 512;

    private double recentGlue, usualGlue;
    private long conflicts, lastRestart, periodEnd = FirstPeriod;
    private long lubyCounter = 1, lubyTerm = 1;
    private bool isStable;

    public bool IsDue => isStable
        ? conflicts - lastRestart >= LubyUnit * lubyTerm
        : conflicts - lastRestart >= 4 && recentGlue > 1.1 * usualGlue;

    public void OnConflict(int glue)
    {
        conflicts++;
        recentGlue += (glue - recentGlue) / Math.Min(conflicts, 32);
        usualGlue += (glue - usualGlue) / Math.Min(conflicts, 16384);
        if (conflicts < periodEnd) return;
        isStable = !isStable;
        periodEnd += periodEnd / 2;
    }

    public void OnRestart()
    {
        lastRestart = conflicts;

        // Knuth's "reluctant doubling" yields Luby's sequence.
        if (isStable)
            (lubyCounter, lubyTerm) = (lubyCounter & -lubyCounter) == lubyTerm ? (lubyCounter + 1, 1) : (lubyCounter, 2 * lubyTerm);
    }
}
