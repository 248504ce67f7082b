using System.Runtime.ExceptionServices;

namespace BeeSharp;

/// <summary>Races searches with different encodings and settings. They share solutions and bounds, and the first to finish ends all.</summary>
internal static class Portfolio
{
    public static SolveResult Solve(Model model, SolveOptions options, CancellationToken cancellation)
    {
        using CancellationTokenSource clock = options.StartClock(cancellation);
        var incumbent = new Incumbent(model.Objectives, options);
        var outcomes = new ((string Name, Statistics Statistics) Solver, ExceptionDispatchInfo? Error)[options.ProofPath is null ? options.Threads : 1];
        int winner = -1;
        void Race(int lane)
        {
            bool endsAll = true;
            try
            {
                (outcomes[lane].Solver, endsAll) = Run(model, Variant(options, lane), incumbent, clock.Token);
            }
            catch (LimitException) when (lane > 0)
            {
                // Only the encoding that the user asked for decides whether the model is too large.
                endsAll = false;
            }
            catch (Exception error)
            {
                outcomes[lane].Error = ExceptionDispatchInfo.Capture(error);
            }
            if (endsAll && Interlocked.CompareExchange(ref winner, lane, -1) < 0) clock.Cancel();
        }

        Thread[] others = [.. Enumerable.Range(1, outcomes.Length - 1).Select(lane => new Thread(() => Race(lane)) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        Race(0);
        foreach (Thread thread in others) thread.Join();

        foreach (var (_, error) in outcomes) error?.Throw();
        var (name, statistics) = outcomes[Math.Max(winner, 0)].Solver;
        return incumbent.Result(winner >= 0, name, statistics);
    }

    private static ((string, Statistics), bool IsExhausted) Run(Model model, SolveOptions options, Incumbent incumbent, CancellationToken cancellation)
    {
        using var session = new Session(model, options) { Cancellation = cancellation };
        bool isExhausted = new Search(session, incumbent, [], isLastRun: true) { Seed = options.Seed }.TryRun() == true;
        if (options.ProofPath is { } proof) WriteProvedCnf(session, proof);
        return ((session.SolverName, session.Compilation.Statistics), isExhausted);
    }

    private static void WriteProvedCnf(Session session, string proof)
    {
        using FileStream file = File.Create(proof + ".cnf");
        Dimacs.Write(file, session.FirstCnf ?? Cnf.Refuted);
    }

    private static SolveOptions Variant(SolveOptions options, int lane) => lane == 0 ? options : options with
    {
        Seed = unchecked(options.Seed + 7919 * lane),
        ProofPath = null,
        Tuning = (lane % 3) switch { 1 => SatTuning.Satisfiable, 2 => SatTuning.Unsatisfiable, _ => SatTuning.Default },
        Compile = options.Compile with { Trace = null },
    };
}
