namespace BeeSharp.Search;

/// <summary>
/// One copy of the propagating engine. The first copy's session also states the problem for the strategies that have engines of their
/// own, and those need not hold the slot.
/// </summary>
internal sealed class PropagationSlot(SessionPool pool, int copy) : EngineSlot
{
    private readonly Lock gate = new();
    private LimitException? statingFailure;

    public PropagationSession? Built { get; private set; }

    /// <summary>Whether its problem is for local search alone.</summary>
    public bool KeepsRoutes { get; init; }

    /// <summary>About the work that is left of stating the problem.</summary>
    public long StatingWork => Built is null && !KeepsRoutes ? pool.CompileWork : 0;

    /// <summary>About the work of loading the problem into a propagating engine.</summary>
    public long LoadWork(Query query) => 2 * query.Estimate.CompileWork + (Built?.Stated.ValueWork ?? 0);

    /// <summary>The session, ready for the search, and the work of building it if that is new.</summary>
    public (PropagationSession Session, long Work) Open(IExchange exchange)
    {
        lock (gate)
        {
            if (statingFailure is { } failure) throw failure;
            try
            {
                bool isNew = Built is null;
                Built ??= copy == 0 ? NewFirst() : NewCopy(pool.Options);
                Built.Pose(exchange);
                return (Built, isNew ? Built.Work : 0);
            }
            catch (LimitException limit)
            {
                statingFailure = limit;
                throw;
            }
        }
    }

    public void Discard() => Built = null;

    private PropagationSession NewFirst() =>
        new(pool.TakeDraft(KeepsRoutes) ?? pool.Open(pool.Options, KeepsRoutes)) { IsCopy = KeepsRoutes };

    private PropagationSession NewCopy(SolveOptions options) =>
        new(pool.Open(options with { Seed = options.SeedOf(copy), Compile = options.Compile with { Trace = null } })) { IsCopy = true };
}
