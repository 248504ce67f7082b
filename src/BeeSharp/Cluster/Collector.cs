namespace BeeSharp.Cluster;

/// <summary>How far a job has come.</summary>
/// <param name="Done">The number of cases whose result counts.</param>
/// <param name="IsExhausted">Whether it is proved that there is no solution besides those shown, or no better one.</param>
/// <param name="Count">When counting: the solutions of those cases.</param>
internal readonly record struct JobState(int Done, bool IsExhausted, long Count);

/// <summary>Puts the workers' findings together.</summary>
internal static class Collector
{
    /// <summary>Shows the best solution, or when enumerating each solution, in the order of the cases.</summary>
    public static JobState Collect(Job job, Ledger ledger, Action<Solution> show, CancellationToken cancellation)
    {
        int done = 0;
        long found = 0, count = 0;
        bool isWhole = true;
        foreach (int number in ledger.Listed())
        {
            cancellation.ThrowIfCancellationRequested();
            if (ledger.ResultOf(number) is not { } result) continue;
            done++;
            count += result.Count;
            foreach (Solution solution in result.Solutions)
                if (!(++found > job.SolutionLimit)) show(solution);
            isWhole &= result.IsExhausted && !(found > job.SolutionLimit);
        }
        if (!job.Enumerates)
        {
            ledger.LookForBest();
            if (ledger.Best is var (best, _)) show(best);
            isWhole &= job.Objective is not null || ledger.Best is null;
        }
        return new(done, isWhole && done == job.Cases.Count, count);
    }
}
