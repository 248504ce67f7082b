using BeeSharp.Compiler;

namespace BeeSharp.Search;

/// <summary>
/// The engines at work on one model, which outlast its searches, and what their compilations have taken. The first engine to be built
/// gets the compilation that was begun for the estimate.
/// </summary>
internal sealed class SessionPool : IDisposable
{
    private const long LeastClutter = 1 << 20;

    private readonly IReadOnlyList<Constraint>? subset;
    private readonly Lock gate = new();
    private readonly List<Compilation> compilations = [];
    private readonly List<Statistics> ofDiscarded = [];
    private readonly PropagationSlot routing;
    private OpenModel? draft;
    private FormulaEstimate? estimate;
    private (int Parts, int Compilations) lastShape;
    private long lastSize, tidySize;
    private int partsCompiled, sizeEstimated;

    /// <param name="model">What to solve.</param>
    /// <param name="options">How.</param>
    /// <param name="subset">Only these constraints, if not null.</param>
    public SessionPool(Model model, SolveOptions options, IReadOnlyList<Constraint>? subset = null)
    {
        (Model, Options, this.subset) = (model, options.ProofPath is null ? options : options with { Threads = 1 }, subset);
        Checker = new(model, subset, options.Given);

        // Alone, an engine has a copy for each thread. Together they leave room for the other strategies.
        int workers = Options.Workers;
        int solvers = options.UsesPropagation ? (workers + 1) / 2 : workers, propagators =
            options.UsesClauses ? (workers + 2) / 3 : workers;
        Sat = [.. Enumerable.Range(0, options.UsesClauses ? solvers : 0).Select(copy => new SatSlot(this, copy))];
        Propagation = [.. Enumerable.Range(0, options.UsesPropagation ? propagators : 0).Select(copy => new PropagationSlot(this, copy))];
        (Stating, routing) = (Propagation.FirstOrDefault() ?? new(this, copy: 0), new(this, copy: 0) { KeepsRoutes = true });
    }

    public Model Model { get; }

    public SolveOptions Options { get; }

    public IReadOnlyList<Constraint> Constraints => subset ?? Model.Constraints;

    public SolutionChecker Checker { get; }

    public SatSlot[] Sat { get; }

    public PropagationSlot[] Propagation { get; }

    /// <summary>Where the problem's statements come from, even if no propagating engine takes part.</summary>
    public PropagationSlot Stating { get; }

    /// <summary>Where those of local search come from. Routes stay whole in them.</summary>
    public PropagationSlot Annealing => KeepsRoutes ? routing : Stating;

    /// <summary>Whether local search takes part, and so the draft is for it.</summary>
    public bool KeepsRoutes => Model.HasRoutes && Options.Anneals;

    public string SolverName => Sat is [var first, ..] ? first.SolverName : PropagationSession.EngineName;

    /// <summary>The first copy of the SAT solver, if it has been built.</summary>
    public SatSession? FirstSat => Sat.FirstOrDefault()?.Built;

    /// <summary>About the work of compiling the model for one more session, as far as no engine need be chosen.</summary>
    public long CompileWork => draft is null or { Options.Compile.KeepsRoutes: true } ? estimate?.CompileWork ?? 0 : 0;

    /// <summary>How many times larger than its estimate the formula has turned out, at least.</summary>
    public double Underestimate { get; set; } = 1;

    public StrategyLog Log { get; } = new();

    /// <summary>The sizes are those of the first SAT solver's formula, and the rules those of the first compilation.</summary>
    public Statistics Statistics
    {
        get
        {
            Statistics[] all = [.. ofDiscarded, .. compilations.Select(compilation => compilation.Statistics)];
            Statistics? formula = FirstSat?.Compilation.Statistics
                ?? (compilations is [{ IsRefuted: true }, ..] ? all[^compilations.Count] : null);
            List<(string, TimeSpan)> phases = [.. all.SelectMany(each => each.Phases)
                .GroupBy(phase => phase.Name, (name, times) => (name, TimeSpan.FromTicks(times.Sum(phase => phase.Time.Ticks))))];
            if (Checker.Time is { } checking) phases.Add(("checking", checking));
            IReadOnlyDictionary<string, long> rules = (formula ?? all.FirstOrDefault())?.Rules ?? new Dictionary<string, long>();
            return new(formula?.Variables ?? 0, formula?.Clauses ?? 0, phases, rules) { Strategies = Log.Summary() };
        }
    }

    private int Size => Model.AllVariables.Count + Model.Constraints.Count;

    /// <summary>Estimates the model's formula once, and again when the model has doubled; and each search's objective.</summary>
    public FormulaEstimate Estimate(IExchange exchange)
    {
        if (estimate is null || Size > 2 * sizeEstimated)
        {
            if (draft is { } stale) Forget(stale.Compilation);
            draft = Open(Options, KeepsRoutes);
            draft.Pose(exchange);
            (estimate, sizeEstimated) = (FormulaEstimate.Of(draft), Size);
        }
        if (exchange.Query.Objective is null) return estimate;
        Session? built = KeepsRoutes ? routing.Built : (Session?)FirstSat ?? Propagation.FirstOrDefault()?.Built;
        OpenModel source = built?.Source ?? (draft ??= Open(Options, KeepsRoutes));
        return estimate.With(source.Pose(exchange).Cost, source);
    }

    /// <summary>
    /// Between calls. Each leaves its assumptions and its objective's adders behind, which slow all later ones. So once those outweigh
    /// the model, it is compiled afresh. That costs no more than they did.
    /// </summary>
    public void Tidy()
    {
        // Growth counts as the model's own in a call that has compiled new parts of it, or has begun a session.
        var shape = (partsCompiled, compilations.Count);
        long size = compilations.Sum(compilation => compilation.Store.Budget.Used);
        if (shape != lastShape) tidySize += Math.Max(size - lastSize, 0);
        (lastShape, lastSize, partsCompiled) = (shape, size, Size);
        if (size <= 2 * tidySize + LeastClutter) return;
        DiscardAll();
        ofDiscarded.Clear();
        (lastShape, lastSize, tidySize) = (default, 0, 0);
    }

    /// <summary>For when compiling was stopped halfway, which leaves a session of no further use.</summary>
    public void DiscardAll()
    {
        foreach (SatSlot slot in Sat) slot.Discard();
        foreach (PropagationSlot slot in Propagation.Append(Stating).Append(routing)) slot.Discard();
        foreach (Compilation compilation in compilations.ToList()) Forget(compilation);
        (draft, estimate) = (null, null);
    }

    public OpenModel? TakeDraft(bool keepsRoutes = false) =>
        draft?.Options.Compile.KeepsRoutes == keepsRoutes ? Interlocked.Exchange(ref draft, null) : null;

    public OpenModel Open(SolveOptions options, bool keepsRoutes = false)
    {
        if (keepsRoutes) options = options with { Compile = options.Compile with { KeepsRoutes = true } };
        var opened = new OpenModel(Model, options, subset);
        lock (gate) compilations.Add(opened.Compilation);
        return opened;
    }

    public void Forget(Compilation compilation)
    {
        lock (gate)
        {
            ofDiscarded.Add(compilation.Statistics);
            compilations.Remove(compilation);
        }
    }

    public void Dispose()
    {
        foreach (SatSlot slot in Sat) slot.Dispose();
    }
}
