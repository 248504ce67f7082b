using System.Numerics;
using System.Runtime.CompilerServices;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp;

public static partial class Constraints
{
    /// <summary>No two of the tasks that are present run at the same time. One of duration 0 may lie anywhere.</summary>
    public static BoolExpr Disjunctive(params IEnumerable<TaskInterval> tasks)
    {
        TaskInterval[] all = Listed(tasks);
        return Disjunctive(all.Select(task => task.Place), all.Select(task => task.Length));
    }

    /// <summary>
    /// As <see cref="Disjunctive(IEnumerable{TaskInterval})"/>, on a machine that needs time to change from task to task.
    /// </summary>
    /// <param name="tasks">One that is absent or has duration 0 needs no changeover.</param>
    /// <param name="changeover">The time from the end of task i to the start of task j, if j is the very next.</param>
    /// <exception cref="ArgumentOutOfRangeException">A changeover time is negative.</exception>
    public static BoolExpr Disjunctive(IEnumerable<TaskInterval> tasks, Func<int, int, long> changeover)
    {
        ArgumentNullException.ThrowIfNull(changeover);
        TaskInterval[] all = Listed(tasks);
        return Disjunctive(all) & new Changeovers(all, changeover).AreKept();
    }

    /// <summary>At no time do the running tasks demand more than the capacity.</summary>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public static BoolExpr Cumulative(IEnumerable<TaskInterval> tasks, IEnumerable<IntExpr> demands, IntExpr capacity)
    {
        TaskInterval[] all = Listed(tasks);
        IntExpr[] asked = [.. demands];
        RequireSameLength(all.Length, asked.Length);

        // A demand that is negative or has no value would make the constraint false, even for an absent task.
        IEnumerable<IntExpr> made = all.Zip(asked, (task, demand) =>
            demand is { IsPartial: true } or { Bounds.Min: < 0 } ? task.IfPresent(demand) : demand);
        return Cumulative(all.Select(task => task.Place), all.Select(task => task.Length), made, capacity);
    }

    /// <inheritdoc cref="Cumulative(IEnumerable{TaskInterval}, IEnumerable{IntExpr}, IntExpr)"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr Cumulative<T>(IEnumerable<TaskInterval> tasks, IEnumerable<T> demands, IntExpr capacity)
        where T : IBinaryInteger<T> => Cumulative(tasks, Constants(demands), capacity);

    /// <summary>
    /// Rectangle i spans <c>across[i]</c> and <c>down[i]</c>, and is present if both are. Of any two that are present, one ends before
    /// the other begins, across or down.
    /// </summary>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public static BoolExpr NoOverlap(IEnumerable<TaskInterval> across, IEnumerable<TaskInterval> down)
    {
        TaskInterval[] xs = Listed(across), ys = Listed(down);
        RequireSameLength(xs.Length, ys.Length);
        bool IsSure(int i) => xs[i].IsPresent.Value && ys[i].IsPresent.Value;
        int[] sure = [.. Enumerable.Range(0, xs.Length).Where(IsSure)];
        IEnumerable<BoolExpr> withOptional =
            from j in Enumerable.Range(0, xs.Length)
            from i in Enumerable.Range(0, j)
            where !IsSure(i) || !IsSure(j)
            select Any(
                !xs[i].IsPresent, !ys[i].IsPresent, !xs[j].IsPresent, !ys[j].IsPresent,
                xs[i].End <= xs[j].Start, xs[j].End <= xs[i].Start, ys[i].End <= ys[j].Start, ys[j].End <= ys[i].Start);
        BoolExpr amongSure = NoOverlap(
            sure.Select(i => xs[i].Start), sure.Select(i => ys[i].Start),
            sure.Select(i => xs[i].Duration), sure.Select(i => ys[i].Duration));
        return All([amongSure, .. withOptional]);
    }

    private static TaskInterval[] Listed(IEnumerable<TaskInterval> tasks, [CallerArgumentExpression(nameof(tasks))] string name = "") =>
        [.. (tasks ?? throw new ArgumentNullException(name)).Select(task => task ?? throw new ArgumentNullException(name))];
}
