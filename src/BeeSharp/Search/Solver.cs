using BeeSharp.Kinds;
using BeeSharp.Modeling;
using BeeSharp.Search;

namespace BeeSharp;

/// <summary>
/// Solves a model again and again, under assumptions and as constraints are added to it. Only what is new is compiled, and the engines
/// keep what they have learnt. Dispose of it to release their memory.
/// </summary>
/// <example>
/// <code>
/// using var solver = new Solver(model);
/// Domain colours = solver.PossibleValues([colour], [engine == 2])[colour];
/// SolveResult cheapest = solver.Minimize(price, [engine == 2, colour == colours.Min]);
/// </code>
/// </example>
public sealed class Solver : IDisposable
{
    private readonly Model model;
    private readonly SolveOptions options;
    private readonly Lock gate = new();
    private SessionPool? pool;
    private bool isRunning, isDisposed;

    /// <summary>Nothing is compiled until the first call. The options' time limit applies to each call.</summary>
    public Solver(Model model, SolveOptions? options = null)
    {
        (this.model, this.options) = (model ?? throw new ArgumentNullException(nameof(model)), options ?? new());
        Start = this.options.Start;
    }

    /// <summary>What the next calls start from, in place of <see cref="SolveOptions.Start"/>.</summary>
    public Solution? Start { get; set; }

    /// <summary>Solves the model as it now stands, and optimises if it has objectives.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public SolveResult Solve(CancellationToken cancellation = default) => Solve([], cancellation);

    /// <summary>Solves the model with further conditions that hold for this call only.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public SolveResult Solve(IEnumerable<BoolExpr> assumptions, CancellationToken cancellation = default) =>
        Optimize(model.Objectives, assumptions, cancellation);

    /// <summary>Runs <c>Solve</c> on a thread of its own. When cancelled, the task completes with what it has.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public Task<SolveResult> SolveAsync(IEnumerable<BoolExpr>? assumptions = null, CancellationToken cancellation = default)
    {
        Call call = CallFor(model.Objectives, assumptions ?? []);
        Enter();
        return Driver.InBackground(() => WorkAndLeave((pool, clock) => Answer(pool, call, clock), cancellation));
    }

    /// <summary>Solves with an objective for this call only, in place of the model's own objectives and preferences.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public SolveResult Minimize(IntExpr value, IEnumerable<BoolExpr>? assumptions = null, CancellationToken cancellation = default) =>
        Optimize([new(model.Own(value), Maximize: false)], assumptions ?? [], cancellation);

    /// <inheritdoc cref="Minimize"/>
    public SolveResult Maximize(IntExpr value, IEnumerable<BoolExpr>? assumptions = null, CancellationToken cancellation = default) =>
        Optimize([new(model.Own(value), Maximize: true)], assumptions ?? [], cancellation);

    /// <summary>Finds the values that each variable has in some solution under the assumptions. Objectives are ignored.</summary>
    /// <exception cref="LimitException">A variable has more than 100,000 values.</exception>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public PossibleValues PossibleValues(
        IEnumerable<IVariable> variables, IEnumerable<BoolExpr>? assumptions = null, CancellationToken cancellation = default)
    {
        BoolExpr[] assumed = Owned(assumptions ?? []);
        var finder = new ValueFinder(variables.Select(variable => (IVariable)model.Own((Expr)variable, nameof(variables))));
        Enter();
        return WorkAndLeave(Find, cancellation);

        PossibleValues Find(SessionPool pool, CancellationToken clock) => finder.Run((further, hints) =>
            Answer(pool, new([], [.. assumed, .. further]) { Hints = hints, IsQuiet = true }, clock));
    }

    /// <summary>Releases the engines; if a call is running, when that ends.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            if (!isRunning) Release();
        }
    }

    private BoolExpr[] Owned(IEnumerable<BoolExpr> assumptions) => [.. assumptions.Select(each => model.Own(each, nameof(assumptions)))];

    private SolveResult Optimize(IReadOnlyList<Objective> objectives, IEnumerable<BoolExpr> assumptions, CancellationToken cancellation)
    {
        Call call = CallFor(objectives, assumptions);
        Enter();
        return WorkAndLeave((pool, clock) => Answer(pool, call, clock), cancellation);
    }

    private Call CallFor(IReadOnlyList<Objective> objectives, IEnumerable<BoolExpr> assumptions) =>
        new(objectives, Owned(assumptions)) { Start = Start };

    private SolveResult Answer(SessionPool pool, Call call, CancellationToken clock) =>
        Confirmer.Confirmed(Driver.In(pool, call, clock), model, options, call, clock);

    private void Enter()
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (isRunning) throw new InvalidOperationException("The solver is already running.");
            isRunning = true;
        }
    }

    private T WorkAndLeave<T>(Func<SessionPool, CancellationToken, T> work, CancellationToken cancellation)
    {
        // A call that throws may leave a session half done, and the next call starts afresh.
        bool isIntact = false;
        try
        {
            using Deadline clock = options.StartClock(cancellation);
            T result = work(pool ??= new(model, options with { Threads = 1 }), clock.Token);
            isIntact = true;
            return result;
        }
        finally
        {
            lock (gate)
            {
                isRunning = false;
                if (!isIntact || isDisposed) Release();
            }
        }
    }

    private void Release()
    {
        pool?.Dispose();
        pool = null;
    }
}
