using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Search;

/// <summary>A compilation and the engine that holds its result. Both stay open for more constraints and further questions.</summary>
internal abstract class Session(OpenModel source) : IDisposable
{
    // What the compilation had taken before it became this session's.
    private readonly long inherited = source.Work;
    private int excluded;

    public OpenModel Source => source;

    public Compilation Compilation => source.Compilation;

    public Store Store => Compilation.Store;

    public abstract string Name { get; }

    /// <summary>Whether <see cref="Search"/> heeds its limit, learns across calls, and can tell which assumptions failed.</summary>
    public virtual bool IsFullyIncremental => true;

    /// <summary>
    /// Stops compiling, by an <see cref="OperationCanceledException"/> that leaves the session unusable, and stops the search.
    /// </summary>
    public virtual CancellationToken Cancellation { get => Store.Budget.Cancellation; set => Store.Budget.Cancellation = value; }

    /// <summary>All its compiling and searching so far, in the scheduler's units.</summary>
    public long Work => source.Work - inherited + SearchWork;

    /// <summary>About what one conflict costs.</summary>
    public abstract long WorkPerConflict { get; }

    /// <summary>What the latest search asks of it.</summary>
    public Question Question { get; private set; } = null!;

    protected IExchange Exchange => Question.Exchange;

    protected Query Query => Exchange.Query;

    protected abstract long SearchWork { get; }

    /// <summary>Has the session ready for a search, and rid of the solutions that the search has already given.</summary>
    public void Pose(IExchange exchange)
    {
        if (Question?.Exchange != exchange)
        {
            Cancellation = exchange.Cancellation;
            Question = source.Pose(exchange);
            Compilation.Attempt(() => Begin([.. Query.Projection.Select(Compilation.Expose)]));
        }
        for (; excluded < exchange.Excluded.Count && !Compilation.IsRefuted; excluded++) Exclude(exchange.Excluded[excluded]);
    }

    /// <summary>
    /// Sends the engine what is new in the store, and has the literals ready to be assumed. False if the model is refuted.
    /// </summary>
    public abstract bool Flush(params IReadOnlyList<Literal> literals);

    /// <summary>Compiles what is new, and searches.</summary>
    public SatStatus Solve(IReadOnlyList<Literal> assumptions, long work) =>
        Flush(assumptions) ? Search(assumptions, work) : SatStatus.Unsatisfiable;

    /// <summary>Searches for about so much work without compiling. The assumptions are ready or constant.</summary>
    public abstract SatStatus Search(IReadOnlyList<Literal> assumptions, long work);

    /// <summary>After an unsatisfiable search: the positions of assumptions that suffice for that.</summary>
    public abstract List<int> Core(IReadOnlyList<Literal> assumptions);

    /// <summary>After a satisfiable search: its solution, unchecked.</summary>
    public abstract Candidate Candidate();

    /// <summary>Has the next searches go their own way, and not toward a known solution.</summary>
    public abstract void PreferNothing();

    public abstract void Dispose();

    /// <summary>Requires further conditions for good.</summary>
    protected void Require(List<BoolExpr> conditions)
    {
        if (conditions.Count > 0 && Compilation.Attempt(() => Compilation.Add([], conditions))) Flush();
    }

    /// <summary>Called when there is a new <see cref="Question"/>, with the variables in which its solutions must differ.</summary>
    protected abstract void Begin(IntView[] projection);

    /// <summary>Rules out these values of those variables.</summary>
    protected abstract void Exclude(long[] values);
}
