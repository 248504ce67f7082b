using BeeSharp.Compiler;

namespace BeeSharp.Cluster;

/// <summary>
/// Part <paramref name="Number"/> of <paramref name="Count"/>, from 1. Cases are dealt round, so each shard gets all sizes.
/// </summary>
internal readonly record struct Shard(int Number, int Count)
{
    public bool Has(int caseNumber) => (caseNumber - 1) % Count == Number - 1;
}

/// <summary>Solves the cases of a shard that have no result yet, each compiled afresh with its ranges known to simplification.</summary>
internal sealed class Worker(Job job, Ledger ledger, SolveOptions options)
{
    /// <summary>How often the folder is listed. A thousand workers must not flood a shared file system.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<int, int> solutionsOfCase = [];
    private readonly Lock polling = new();

    /// <summary>Told of each case that this worker finishes, with a few words on its outcome.</summary>
    public Action<int, string>? OnCase { get; init; }

    /// <summary>Returns whether the job has as many solutions as it asks for, so that no more work is needed.</summary>
    public bool Run(Shard shard, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task watching =
            Task.Factory.StartNew(() => Watch(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (int number in Enumerable.Range(1, job.Cases.Count).Where(shard.Has))
            {
                if (ledger.ResultOf(number) is not null) continue;
                if (Poll()) break;
                SolveOptions forCase = options with { Given = job.Cases[number - 1].ConditionsIn(job.File.Model) };
                string outcome = job.Enumerates ? Enumerate(number, forCase, stop.Token) : Solve(number, forCase, stop.Token, cancellation);
                OnCase?.Invoke(number, outcome);
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The watcher has seen the answer, or has failed and says so below.
        }
        finally
        {
            stop.Cancel();
            watching.GetAwaiter().GetResult();
        }
        return Poll();
    }

    private static Exception Unfinished(int number, CancellationToken stop) =>
        stop.IsCancellationRequested
            ? new OperationCanceledException(stop)
            : new SolverException($"the SAT solver gave no answer on case {number}");

    private string Solve(int number, SolveOptions forCase, CancellationToken stop, CancellationToken cancellation)
    {
        SolveResult result = job.File.Model.Solve(forCase with
        {
            OnSolution = solution => ledger.SaveBest(solution, cancellation),
            OutsideBest = job.Objective is null ? null : () => ledger.Best?.Value,
        }, stop);
        bool isClosed =
            result.Status is SolveStatus.Unsatisfiable or SolveStatus.Optimal || (job.Objective is null && result.Solution is not null);
        if (!isClosed) throw Unfinished(number, stop);

        // The search may have skipped all that does not beat the best so far, and then has proved no more than that.
        long? bound = job.Objective is null && result.Solution is null ? null : ledger.Best?.Value;
        ledger.SaveResult(number, [], () => (bound, true), cancellation);
        return bound is null ? "no solution"
            : job.Objective is null ? "a solution"
            : $"nothing better than {job.File.ShowObjective(bound.Value)}";
    }

    private string Enumerate(int number, SolveOptions forCase, CancellationToken stop)
    {
        SolutionSet solutions = job.File.Model.Solutions(forCase, stop);
        long count = 0;
        ledger.SaveResult(number, Wanted(), () => (null, solutions.IsComplete), stop);
        return count == 1 ? "1 solution" : $"{count} solutions";

        IEnumerable<Solution> Wanted()
        {
            foreach (Solution solution in solutions)
            {
                yield return solution;
                if (++count == job.SolutionLimit) yield break;
            }
            if (!solutions.IsComplete) throw Unfinished(number, stop);
        }
    }

    private void Watch(CancellationTokenSource stop)
    {
        try
        {
            while (!stop.Token.WaitHandle.WaitOne(PollInterval))
                if (Poll()) return;
        }
        finally
        {
            stop.Cancel();
        }
    }

    /// <summary>
    /// Takes in what others have found, and tells whether that settles the question. Only all cases can settle an optimum.
    /// </summary>
    private bool Poll()
    {
        lock (polling)
        {
            if (!job.Enumerates)
            {
                ledger.LookForBest();
                return job.Objective is null && ledger.Best is not null;
            }
            if (job.SolutionLimit is null) return false;
            foreach (int number in ledger.Listed().Where(number => !solutionsOfCase.ContainsKey(number)))
                if (ledger.ResultOf(number) is { } result) solutionsOfCase[number] = result.Solutions.Count;
            return solutionsOfCase.Values.Sum(count => (long)count) >= job.SolutionLimit;
        }
    }
}
