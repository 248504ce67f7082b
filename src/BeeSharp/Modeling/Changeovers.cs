using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>
/// The times that a machine needs between one task and the very next. Where no detour through other tasks is quicker than the direct
/// change, as is usual, that time lies between the two however far apart they are. Only the other pairs ask whether any task is in between.
/// </summary>
internal sealed class Changeovers
{
    private readonly TaskInterval[] tasks;
    private readonly BoolExpr[] isIdle;
    private readonly long[,] direct, quickest;
    private readonly BoolExpr?[,] endsBefore;
    private readonly IntExpr?[] ranks;

    public Changeovers(TaskInterval[] tasks, Func<int, int, long> changeover)
    {
        int count = tasks.Length;
        (this.tasks, direct, endsBefore, ranks) = (tasks, new long[count, count], new BoolExpr?[count, count], new IntExpr?[count]);
        isIdle = Array.ConvertAll(tasks, task => task.Length.Bounds.Min > 0 ? false : task.Length <= 0);
        foreach (var (i, j) in Pairs(bothWays: true))
        {
            direct[i, j] = Domain.Checked(changeover(i, j));
            ArgumentOutOfRangeException.ThrowIfNegative(direct[i, j], nameof(changeover));
        }

        quickest = (long[,])direct.Clone();
        for (int via = 0; via < count; via++)
        {
            long stay = Math.Max(tasks[via].Duration.Bounds.Min, 1);
            for (int i = 0; i < count; i++)
                for (int j = 0; j < count; j++)
                    if (quickest[i, j] - stay - quickest[i, via] > quickest[via, j])
                        quickest[i, j] = quickest[i, via] + stay + quickest[via, j];
        }
    }

    /// <summary>Given that the tasks do not overlap.</summary>
    public BoolExpr AreKept() => All(Pairs(bothWays: false).Select(Apart).Concat(Pairs(bothWays: true).Select(Direct)));

    private IEnumerable<(int, int)> Pairs(bool bothWays) =>
        from i in Enumerable.Range(0, tasks.Length)
        from j in Enumerable.Range(0, tasks.Length)
        where i < j || (bothWays && i != j)
        select (i, j);

    private BoolExpr Apart((int, int) pair)
    {
        var (i, j) = pair;
        return quickest[i, j] == 0 && quickest[j, i] == 0 ? true : Any(isIdle[i], isIdle[j], EndsBefore(i, j), EndsBefore(j, i));
    }

    private BoolExpr Direct((int, int) pair)
    {
        var (i, j) = pair;
        return quickest[i, j] == direct[i, j]
            ? true
            : Any(isIdle[i], isIdle[j], EndsBefore(j, i), tasks[i].End + direct[i, j] <= tasks[j].Start, Rank(i) + 1 < Rank(j));
    }

    /// <summary>How many tasks run before this one.</summary>
    private IntExpr Rank(int task) => ranks[task] ??=
        Count(Enumerable.Range(0, tasks.Length).Where(other => other != task).Select(other => !isIdle[other] & EndsBefore(other, task)));

    private BoolExpr EndsBefore(int i, int j) => endsBefore[i, j] ??= tasks[i].End + quickest[i, j] <= tasks[j].Start;
}
