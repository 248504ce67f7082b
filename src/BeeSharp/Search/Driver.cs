using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>What one call asks of a model.</summary>
/// <param name="Objectives">What to minimise.</param>
/// <param name="Assumed">What must hold in this call only.</param>
internal sealed record Call(IReadOnlyList<Objective> Objectives, IReadOnlyList<BoolExpr> Assumed)
{
    /// <summary>Whether the pool ends with this call.</summary>
    public bool IsLast { get; init; }

    /// <summary>Whether it is one of many on the way to an answer, and the user is not to hear of it.</summary>
    public bool IsQuiet { get; init; }

    public Solution? Start { get; init; }

    /// <summary>In place of the model's own.</summary>
    public IReadOnlyList<(IVariable Variable, long Value)>? Hints { get; init; }
}

/// <summary>One call to solve: a search for any solution, or one for each objective in turn.</summary>
internal static class Driver
{
    public static SolveResult Once(Model model, SolveOptions options, CancellationToken cancellation)
    {
        using var pool = new SessionPool(model, options);
        var call = new Call(model.Objectives, []) { IsLast = true, Start = options.Start };
        SolveResult result = In(pool, call, cancellation);
        if (options.ProofPath is { } proof) WriteProvedCnf(pool, proof, result.Status == SolveStatus.Unsatisfiable);
        return Confirmer.Confirmed(result, model, options, call, cancellation);
    }

    public static Task<SolveResult> InBackground(Func<SolveResult> solve) =>
        Task.Factory.StartNew(solve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static SolveResult In(SessionPool pool, Call call, CancellationToken cancellation)
    {
        var (model, (objectives, assumed)) = (pool.Model, call);
        var incumbent = new Incumbent(objectives, call.IsQuiet ? pool.Options.Inner : pool.Options)
        {
            Audit = VerdictAudit.Of(model, pool.Options, objectives, assumed),
        };
        incumbent.Report(SolvePhase.Compiling);
        pool.Tidy();
        List<(IVariable Variable, long Value)> earlier = call.Start is null ? [] : WarmStart.Values(call.Start, model);
        HashSet<IVariable> started = [.. earlier.Select(pair => pair.Variable)];
        var hints = call.Hints ?? [.. earlier, .. model.Hints.Where(hint => !started.Contains(hint.Variable))];
        List<BoolExpr> conditions = [.. assumed, .. HaveValues(objectives)];
        bool isProved = true;
        for (int index = 0; ; index++)
        {
            bool isFinal = index + 1 >= objectives.Count;
            var query = new Query(model, pool.Options)
            {
                Constraints = pool.Constraints,
                Objectives = objectives,
                Level = index,
                Conditions = [.. conditions],
                MayCommit = call.IsLast && isFinal,
                Hints = hints,
                Earlier = earlier,
            };
            using var exchange = new Exchange(query, incumbent, pool.Checker, cancellation);
            exchange.Begin(index == 0 && call.Start is not null ? WarmStart.Assignment(earlier, model) : null);
            new Scheduler(exchange, pool).Run();
            isProved &= exchange.IsExhausted;
            if (isFinal || !exchange.MayGoOn)
            {
                BoolExpr[] failed = [.. exchange.Blamed.Where(i => i < assumed.Count).Select(i => assumed[i])];
                return incumbent.Result(isProved && (isFinal || !exchange.HasSolution), pool.SolverName, pool.Statistics, failed);
            }

            // Were an objective that is not proved left free to improve, the later ones could get worse, which no engine expects.
            conditions.Add(exchange.IsExhausted ? incumbent.MatchesBest(index) : incumbent.EqualsBest(index));
        }
    }

    /// <summary>A solution must give every objective a value.</summary>
    public static IEnumerable<BoolExpr> HaveValues(IEnumerable<Objective> objectives) =>
        objectives.Where(objective => objective.Value.IsPartial).Select(objective => new BoolExpr(Op.IsDefined, [objective.Value]));

    private static void WriteProvedCnf(SessionPool pool, string proof, bool isRefuted)
    {
        Cnf? cnf = pool.FirstSat?.FirstCnf;
        if (cnf is null && !isRefuted) return;
        using FileStream file = File.Create(proof + ".cnf");
        Dimacs.Write(file, cnf ?? Cnf.Refuted);
    }
}
