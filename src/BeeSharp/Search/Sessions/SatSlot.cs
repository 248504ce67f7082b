using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>One copy of the SAT solver. Its formula is built when a strategy first asks, and copies differ in how.</summary>
internal sealed class SatSlot : EngineSlot, IDisposable
{
    private readonly SessionPool pool;
    private readonly int copy;
    private ISatSolver? spare;

    public SatSlot(SessionPool pool, int copy)
    {
        // A solver that is missing is reported at once, whether or not it would get a turn.
        (this.pool, this.copy, spare) = (pool, copy, copy == 0 ? pool.Options.NewSolver() : null);
        (SolverName, IsFullyIncremental) = (spare?.Name ?? "", spare?.IsFullyIncremental ?? true);
    }

    public SatSession? Built { get; private set; }

    public string SolverName { get => Built?.Name ?? field; }

    /// <summary>Whether the solver can work in turns.</summary>
    public bool IsFullyIncremental { get => copy == 0 ? field : pool.Sat[0].IsFullyIncremental; }

    /// <summary>About the work of building it. A clause takes about one unit.</summary>
    public double SetupFor(Query query) => Built is null ? pool.CompileWork + pool.Underestimate * query.Estimate.Clauses : 0;

    /// <summary>Has the session ready for the search and takes a step in it. Returns the work of both.</summary>
    public long Use(IExchange exchange, Action<SatSession> step)
    {
        long before = Built?.Work ?? 0;
        SatSession session = Built ??= Build(exchange);
        var (budget, estimate, policy) = (session.Store.Budget, exchange.Query.Estimate, pool.Options.Policy);

        // Beside other engines, a formula that is far larger than its estimate is given up, and waits as long as its true size asks.
        double foreseen = pool.Underestimate * (estimate.Clauses + policy.HeadStart) + estimate.CostClauses;
        if (pool.Options.UsesPropagation) budget.Allowance = budget.Used + policy.FormulaTolerance * foreseen * Budget.BytesPerClause;
        try
        {
            session.Pose(exchange);
            session.AddCuts();
            step(session);
        }
        catch (LimitException) when (budget.IsOverdrawn)
        {
            Discard();
            pool.Underestimate *= 2 * policy.FormulaTolerance;
        }
        return session.Work - before;
    }

    /// <summary>Gives up the session, so that the next is compiled afresh.</summary>
    public void Discard()
    {
        if (Built is not { } session) return;
        Built = null;
        session.Dispose();
        pool.Forget(session.Compilation);
    }

    public void Dispose()
    {
        spare?.Dispose();
        Built?.Dispose();
    }

    // The bound on the cost narrows domains, so a session that is built late is compiled under it where that may last.
    private SatSession Build(IExchange exchange)
    {
        SolveOptions options = Variant(pool.Options);
        BoolExpr? bound = exchange.HasSolution && exchange.Query is { MayCommit: true, Options.ProofPath: null, Objective: { } objective }
            ? objective.CostsAtMost(exchange.Cost, strictly: true)
            : null;
        if (bound is not null) options = options with { Given = [.. options.Given, bound] };
        OpenModel source = (copy == 0 && bound is null ? pool.TakeDraft() : null) ?? pool.Open(options);
        return new(source, Interlocked.Exchange(ref spare, null) ?? options.NewSolver());
    }

    // A choice that the user has made holds in every copy.
    private SolveOptions Variant(SolveOptions options)
    {
        if (copy == 0) return options;
        CompileOptions compile = options.Compile with { Trace = null };
        (SatTuning tuning, compile) = (copy % 4) switch
        {
            1 => (SatTuning.Default, compile with { Without = compile.Without | Technique.HalfDefinitions }),
            2 when compile.Integers == IntegerEncoding.Auto => (SatTuning.Satisfiable, compile with { Integers = IntegerEncoding.Binary }),
            3 when compile.Sums == SumEncoding.Hybrid => (SatTuning.Unsatisfiable, compile with { Sums = SumEncoding.Merger }),
            _ => (options.Tuning, compile),
        };
        return options with { Seed = options.SeedOf(copy), Tuning = tuning, Compile = compile };
    }
}
