using BeeSharp.Solving;

namespace BeeSharp;

/// <summary>
/// Solves a model again and again, under assumptions and as constraints are added to it. Only what is new is compiled, and the engines
/// keep what they have learnt. Dispose of it to release their memory.
/// </summary>
public sealed class Solver : IDisposable
{
    private readonly Model model;
    private readonly SolveOptions options;
    private readonly Lock gate = new();
    private Workshop? workshop;
    private bool isRunning, isDisposed;

    /// <summary>Nothing is compiled until the first call. The options' time limit applies to each call.</summary>
    public Solver(Model model, SolveOptions? options = null) =>
        (this.model, this.options) = (model ?? throw new ArgumentNullException(nameof(model)), options ?? new());

    /// <summary>Solves the model as it now stands, and optimises if it has objectives.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public SolveResult Solve(CancellationToken cancellation = default) => Solve([], cancellation);

    /// <summary>Solves the model with further conditions that hold for this call only.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    public SolveResult Solve(IEnumerable<BoolExpr> assumptions, CancellationToken cancellation = default)
    {
        BoolExpr[] assumed = [.. assumptions.Select(assumption => model.Own(assumption, nameof(assumptions)))];
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (isRunning) throw new InvalidOperationException("The solver is already running.");
            isRunning = true;
        }

        // A call that throws may leave a session half done, and the next call starts afresh.
        bool isIntact = false;
        try
        {
            using CancellationTokenSource clock = options.StartClock(cancellation);
            workshop ??= new(model, options with { Threads = 1 });
            SolveResult result = Run.In(workshop, model.Objectives, assumed, isLast: false, clock.Token);
            isIntact = true;
            return Confirmer.Confirmed(result, model, options, assumed, clock.Token);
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

    /// <summary>Releases the engines; if a call is running, when that ends.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            if (!isRunning) Release();
        }
    }

    private void Release()
    {
        workshop?.Dispose();
        workshop = null;
    }
}
