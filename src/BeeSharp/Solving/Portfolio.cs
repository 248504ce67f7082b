using System.Runtime.ExceptionServices;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving;

/// <summary>
/// Races searches with different encodings and settings. They share solutions and bounds, and the first to finish ends all.
/// </summary>
internal static class Portfolio
{
    public static SolveResult Solve(Model model, SolveOptions options, CancellationToken cancellation)
    {
        using CancellationTokenSource clock = options.StartClock(cancellation);
        var incumbent = new Incumbent(model.Objectives, options) { Audit = VerdictAudit.Of(model, options, model.Objectives, []) };
        var outcomes = new LaneOutcome[options.ProofPath is null ? options.Threads : 1];
        var errors = new ExceptionDispatchInfo?[outcomes.Length];
        int winner = -1;
        void Race(int lane)
        {
            bool endsAll = true;
            try
            {
                outcomes[lane] = Run(model, Variant(options, lane), incumbent, maySplit: lane == 1, clock.Token);
                endsAll = outcomes[lane].IsExhausted;
            }
            catch (LimitException) when (lane > 0)
            {
                // Only the encoding that the user asked for decides whether the model is too large.
                endsAll = false;
            }
            catch (Exception error)
            {
                errors[lane] = ExceptionDispatchInfo.Capture(error);
            }
            if (endsAll && Interlocked.CompareExchange(ref winner, lane, -1) < 0) clock.Cancel();
        }

        Thread[] others = [.. Enumerable.Range(1, outcomes.Length - 1).Select(lane => new Thread(() => Race(lane)) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        Race(0);
        foreach (Thread thread in others) thread.Join();

        foreach (ExceptionDispatchInfo? error in errors) error?.Throw();
        var (name, statistics, _) = outcomes[Math.Max(winner, 0)];
        return incumbent.Result(winner >= 0, name, statistics);
    }

    private static LaneOutcome Run(Model model, SolveOptions options, Incumbent incumbent, bool maySplit, CancellationToken cancellation)
    {
        bool mayRestart = model.Objectives.Count == 1 && options.ProofPath is null && options.Compile.Simplify, splits = false;
        FreshStart? fresh = mayRestart ? new(model, options, incumbent) : null;
        while (true)
        {
            BoolExpr? bound = fresh?.Bound;
            using var session = new Session(model, fresh?.Options ?? options) { Cancellation = cancellation };
            var search = new Search(session, incumbent, [], isLastRun: true)
            {
                Seed = options.Seed,
                FreshStart = fresh,
                HandsOver = () => splits = maySplit && CaseLane.IsDue(session, incumbent),
            };
            bool isExhausted = search.TryRun() == true || (splits && CaseLane.Run(model, options, incumbent, cancellation));
            if (options.ProofPath is { } proof) WriteProvedCnf(session, proof);
            if (isExhausted && model.Objectives.Count == 1 && incumbent.Best is not null) incumbent.Prove(0, long.MaxValue);
            if (isExhausted || ReferenceEquals(fresh?.Bound, bound) || cancellation.IsCancellationRequested)
                return new(session.SolverName, session.Compilation.Statistics, isExhausted);
        }
    }

    private static void WriteProvedCnf(Session session, string proof)
    {
        using FileStream file = File.Create(proof + ".cnf");
        Dimacs.Write(file, session.FirstCnf ?? Cnf.Refuted);
    }

    // A choice that the user has made holds in every lane.
    private static SolveOptions Variant(SolveOptions options, int lane)
    {
        if (lane == 0) return options;
        CompileOptions compile = options.Compile with { Trace = null };
        (SatTuning tuning, compile) = (lane % 4) switch
        {
            1 => (SatTuning.Default, compile with { Without = compile.Without | Technique.HalfDefinitions }),
            2 when compile.Integers == IntegerEncoding.Auto => (SatTuning.Satisfiable, compile with { Integers = IntegerEncoding.Binary }),
            3 when compile.Sums == SumEncoding.Hybrid => (SatTuning.Unsatisfiable, compile with { Sums = SumEncoding.Merger }),
            _ => (options.Tuning, compile),
        };
        return options with { Seed = unchecked(options.Seed + 7919 * lane), Tuning = tuning, Compile = compile };
    }

    private readonly record struct LaneOutcome(string SolverName, Statistics Statistics, bool IsExhausted);
}
