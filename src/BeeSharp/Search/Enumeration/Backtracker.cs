using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Enumerates the rest of a model's solutions by backtracking on its formula, in memory that does not grow with their number.
/// A thread that has nothing to do gets a branch from one that has. Cancelling throws.
/// </summary>
internal sealed class Backtracker(Model model, SolveOptions options, StrategyLog log)
{
    // So often a thread looks whether another wants work. So many solutions may wait for their reader.
    private const int ConflictsPerSlice = 200, MostWaiting = 256;

    private readonly Compilation compilation = Compilation.For(model, model.Constraints, options.Compile with { Trace = null },
        optimizes: false);
    private readonly CubeQueue cubes = new();
    private readonly List<int> blocking = [];
    private Cnf cnf = Cnf.Refuted;
    private int[] projection = [];
    private long counted;

    /// <summary>The solutions that <see cref="Count"/> has passed.</summary>
    public long Counted => Interlocked.Read(ref counted);

    /// <summary>Compiles the model without the solutions that have these values in the variables <paramref name="over"/>.</summary>
    public void Compile(IReadOnlyList<IVariable> over, IReadOnlyList<long[]> excluded, CancellationToken cancellation)
    {
        compilation.Store.Budget.Cancellation = cancellation;
        compilation.Attempt(() =>
        {
            compilation.Add(model.Constraints, options.Given);
            IntView[] views = [.. over.Select(compilation.Expose)];
            Cnf flushed = compilation.Flush();
            projection = [.. views.SelectMany(x => Readout.Phases(x, x.Min)).Select(bit => Math.Abs(compilation.Numbering.Of(bit)))];
            foreach (long[] values in excluded)
                blocking.AddRange(Readout.Blocking(compilation.Numbering, compilation.Store, views, values));
            cnf = flushed;
        });
    }

    /// <summary>Each is checked. On several threads, their order varies.</summary>
    public IEnumerable<Solution> Solutions(CancellationToken cancellation) =>
        options.Workers == 1 ? SolutionsOf(copy: 0, cancellation) : Merged(cancellation);

    /// <summary>Checks only the first solution of each thread, the second, the fourth and so on.</summary>
    public void Count(CancellationToken cancellation) => OnAllThreads((copy, stop) =>
    {
        var checker = new ModelChecker(model, given: options.Given);
        long own = 0;
        try
        {
            foreach (ManagedSolver solver in Walk(copy, stop))
                if (long.IsPow2(++own)) Read(solver, checker);
        }
        finally
        {
            Interlocked.Add(ref counted, own);
        }
    }, cancellation);

    private IEnumerable<Solution> SolutionsOf(int copy, CancellationToken cancellation)
    {
        var checker = new ModelChecker(model, given: options.Given);
        return Walk(copy, cancellation).Select(solver => Read(solver, checker));
    }

    private IEnumerable<Solution> Merged(CancellationToken cancellation)
    {
        using var left = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var waiting = new BlockingCollection<Solution>(MostWaiting);
        Task search = Task.Factory.StartNew(Fill, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (Solution solution in waiting.GetConsumingEnumerable(cancellation)) yield return solution;
            search.GetAwaiter().GetResult();
        }
        finally
        {
            left.Cancel();
            search.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        void Fill()
        {
            try
            {
                OnAllThreads((copy, stop) =>
                {
                    foreach (Solution solution in SolutionsOf(copy, stop)) waiting.Add(solution, stop);
                }, left.Token);
            }
            finally
            {
                waiting.CompleteAdding();
            }
        }
    }

    /// <summary>The first error stops the others, and is thrown once they have ended.</summary>
    private void OnAllThreads(Action<int, CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? first = null;
        Thread[] others = [.. Enumerable.Range(1, options.Workers - 1).Select(copy => new Thread(() => Run(copy)) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        Run(0);
        foreach (Thread thread in others) thread.Join();
        first?.Throw();

        void Run(int copy)
        {
            try
            {
                work(copy, stop.Token);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref first, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }

    /// <summary>One thread's solver, each time that it stands at a solution.</summary>
    private IEnumerable<ManagedSolver> Walk(int copy, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp(), solutions = 0;
        using var solver = new ManagedSolver(options.SeedOf(copy));
        try
        {
            cnf.AddTo(solver, options.NewBudget(cancellation));
            solver.AddClauses([.. blocking]);
            solver.Project(projection);
            foreach (int[] cube in cubes.Share())
            {
                solver.Enumerate(cube);
                while (solver.NextSolution(ConflictsPerSlice, cancellation) is var status and not SatStatus.Unsatisfiable)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (cubes.IsHungry && solver.SplitOff() is { } branch) cubes.Add(branch);
                    if (status == SatStatus.Unknown) continue;
                    solutions++;
                    yield return solver;
                }
            }
        }
        finally
        {
            log.Add(new("backtracking", turns: 1, Stopwatch.GetElapsedTime(started), int.CreateSaturating(solutions), 0));
        }
    }

    private Solution Read(ManagedSolver solver, ModelChecker checker)
    {
        var assignment = new bool[cnf.VariableCount + 1];
        solver.ReadSolution(assignment);
        long[] values;
        lock (compilation) values = compilation.Decode(assignment);
        return checker.Fault(values) is { } fault
            ? throw new SolverException($"{solver.Name} gave an answer that is no solution: {fault}")
            : new(model, values);
    }
}
