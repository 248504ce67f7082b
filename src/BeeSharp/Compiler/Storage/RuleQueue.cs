using System.Diagnostics.CodeAnalysis;

namespace BeeSharp.Compiler;

/// <summary>What is waiting to run: integers first, then cheap rules, then costly ones.</summary>
internal sealed class RuleQueue(bool simplifies)
{
    // Bounds can creep one step at a time round a cycle of wide integers. Past this, the SAT solver gets the rest of the job.
    private const int MaxWakeups = 1000;

    private readonly Queue<IntCell> cells = [];
    private readonly List<IntCell> narrowed = [];
    private readonly Queue<CoreConstraint> costly = [];

    // Each sweep runs in the reverse order of the one before, so a chain settles in two sweeps and not in one for each link.
    private Stack<CoreConstraint> sweep = [], nextSweep = [];

    public void Wake(Watcher watcher)
    {
        if (watcher.IsQueued) return;
        if (watcher is IntCell cell)
        {
            cells.Enqueue(cell);
        }
        else
        {
            var constraint = (CoreConstraint)watcher;
            if (!simplifies || constraint.IsDone || constraint.Wakeups == MaxWakeups) return;
            constraint.Wakeups++;
            if (constraint.IsCostly) costly.Enqueue(constraint);
            else nextSweep.Push(constraint);
        }
        watcher.IsQueued = true;
    }

    /// <summary>Has the watchers of a narrowed cell woken when this sweep ends: once, however often it narrows until then.</summary>
    public void Announce(IntCell cell)
    {
        if (!cell.HasNews) narrowed.Add(cell);
        cell.HasNews = true;
    }

    public void WakeWatchers(IntCell cell)
    {
        cell.HasNews = false;
        cell.Watchers.RemoveAll(static constraint => constraint.IsDone);
        foreach (CoreConstraint constraint in cell.Watchers) Wake(constraint);
    }

    public bool TryTake([NotNullWhen(true)] out Watcher? watcher)
    {
        if (sweep.Count == 0 && cells.Count == 0)
        {
            foreach (IntCell cell in narrowed) WakeWatchers(cell);
            narrowed.Clear();
            (sweep, nextSweep) = (nextSweep, sweep);
        }
        watcher = cells.Count > 0 ? cells.Dequeue() : sweep.Count > 0 ? sweep.Pop() : costly.Count > 0 ? costly.Dequeue() : null;
        watcher?.IsQueued = false;
        return watcher is not null;
    }
}
