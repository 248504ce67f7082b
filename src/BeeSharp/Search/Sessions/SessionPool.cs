using BeeSharp.Compiler;
using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// The sessions on one model, which outlast its searches. Each is built when a strategy first asks for it, and the first to ask gets
/// the compilation that was begun to see what the model looks like.
/// </summary>
internal sealed class SessionPool : IDisposable
{
    private const long LeastClutter = 1 << 20;

    private readonly IReadOnlyList<Constraint>? subset;
    private readonly Lock gate = new();
    private readonly List<Compilation> compilations = [];
    private readonly List<Statistics> ofDiscarded = [];
    private readonly SatSession?[] satSessions;
    private PropagationSession? propagation;
    private OpenModel? draft;
    private ISatSolver? firstSolver;
    private FormulaEstimate? estimate;
    private LimitException? statingFailure;
    private (int Parts, int Compilations) lastShape;
    private long lastSize, tidySize;
    private int partsCompiled, sizeSurveyed;

    /// <param name="model">What to solve.</param>
    /// <param name="options">How.</param>
    /// <param name="subset">Only these constraints, if not null.</param>
    public SessionPool(Model model, SolveOptions options, IReadOnlyList<Constraint>? subset = null)
    {
        (Model, Options, this.subset) = (model, options.ProofPath is null ? options : options with { Threads = 1 }, subset);
        Checker = new(model, subset, options.Given);
        satSessions = new SatSession?[Options.Workers];
        SatPlaces = [.. satSessions.Select(_ => new Place())];

        // A solver that is missing is reported at once, whether or not it would get a turn.
        firstSolver = options.UsesClauses ? options.NewSolver() : null;
        SolverName = firstSolver?.Name ?? PropagationSession.EngineName;
        IsFullyIncremental = firstSolver?.IsFullyIncremental ?? true;
    }

    public Model Model { get; }

    public IReadOnlyList<Constraint> Constraints => subset ?? Model.Constraints;

    public SolveOptions Options { get; }

    /// <summary>Lock it to use it.</summary>
    public ModelChecker Checker { get; }

    public string SolverName { get; }

    /// <summary>Whether the SAT solver can work in turns.</summary>
    public bool IsFullyIncremental { get; }

    public Place[] SatPlaces { get; }

    public Place PropagationPlace { get; } = new();

    /// <summary>How many times larger than the estimate's estimate the formula has turned out, at least.</summary>
    public double Underestimate { get; set; } = 1;

    public StrategyLog Tallies { get; } = new();

    /// <summary>The sizes are those of the first lane's formula, and the rules those of the first compilation.</summary>
    public Statistics Statistics
    {
        get
        {
            Statistics[] all = [.. ofDiscarded, .. compilations.Select(compilation => compilation.Statistics)];
            Statistics? formula = satSessions[0]?.Compilation.Statistics
                ?? (compilations is [{ IsRefuted: true }, ..] ? all[^compilations.Count] : null);
            IEnumerable<(string, TimeSpan)> phases = all.SelectMany(each => each.Phases)
                .Concat<(string Name, TimeSpan Time)>(Tallies.Clock.Phases)
                .GroupBy(phase => phase.Name, (name, times) => (name, TimeSpan.FromTicks(times.Sum(phase => phase.Time.Ticks))));
            IReadOnlyDictionary<string, long> rules = (formula ?? all.FirstOrDefault())?.Rules ?? new Dictionary<string, long>();
            return new(formula?.Variables ?? 0, formula?.Clauses ?? 0, [.. phases], rules)
            {
                Strategies = Tallies.Summary(),
            };
        }
    }

    private int Size => Model.AllVariables.Count + Model.Constraints.Count;

    /// <summary>The lane's session if it has been built.</summary>
    public SatSession? BuiltSat(int lane) => satSessions[lane];

    public bool HasPropagation => propagation is not null;

    /// <summary>Whether the propagation session has loaded its engine.</summary>
    public bool HasEngine => propagation?.IsLoaded == true;

    /// <summary>About the work of compiling the model for one more session, as far as no engine need be chosen.</summary>
    public long CompileWork => draft is null ? estimate?.CompileWork ?? 0 : 0;

    /// <summary>About the work of loading the model into a propagating engine.</summary>
    public long LoadWork => 2 * (estimate?.CompileWork ?? 0) + (propagation?.ValueWork ?? 0);

    /// <summary>Estimates the model's formula once, and again when the model has doubled; and each search's objective.</summary>
    public FormulaEstimate Survey(Exchange search)
    {
        if (estimate is null || Size > 2 * sizeSurveyed)
        {
            if (TakeDraft() is { } stale) Forget(stale.Compilation);
            draft = Open(Options);
            draft.Pose(search);
            (estimate, sizeSurveyed) = (FormulaEstimate.Of(draft), Size);
        }
        if (search.Objective is null) return estimate;
        OpenModel source = satSessions[0]?.Source ?? propagation?.Source ?? (draft ??= Open(Options));
        return estimate.With(source.Pose(search).Cost, source);
    }

    /// <summary>Only the strategy that holds the lane's place may call this.</summary>
    public SatSession Sat(int lane, Exchange search) => satSessions[lane] ??= NewSat(lane, search);

    /// <summary>Gives up the lane's session, so that the next is compiled afresh.</summary>
    public void Discard(int lane)
    {
        if (satSessions[lane] is not { } session) return;
        satSessions[lane] = null;
        session.Dispose();
        Forget(session.Compilation);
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
        for (int lane = 0; lane < satSessions.Length; lane++) Discard(lane);
        foreach (Compilation compilation in compilations.ToList()) Forget(compilation);
        (propagation, draft, estimate) = (null, null, null);
    }

    /// <summary>Any strategy may call this, but only the one that holds its place may search in the session.</summary>
    public PropagationSession Propagation(Exchange search)
    {
        lock (PropagationPlace)
        {
            if (statingFailure is { } failure) throw failure;
            try
            {
                propagation ??= new(TakeDraft() ?? Open(Options));
                propagation.Pose(search);
                return propagation;
            }
            catch (LimitException limit)
            {
                statingFailure = limit;
                throw;
            }
        }
    }

    public void Dispose()
    {
        firstSolver?.Dispose();
        foreach (SatSession? session in satSessions) session?.Dispose();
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
        return options with { Seed = options.SeedOf(lane), Tuning = tuning, Compile = compile };
    }

    private SatSession NewSat(int lane, Exchange search)
    {
        SolveOptions options = Variant(Options, lane);
        BoolExpr? bound = search.LastingBound;
        if (bound is not null) options = options with { Given = [.. options.Given, bound] };
        OpenModel source = (lane == 0 && bound is null ? TakeDraft() : null) ?? Open(options);
        return new(source, (lane == 0 ? Interlocked.Exchange(ref firstSolver, null) : null) ?? options.NewSolver());
    }

    private void Forget(Compilation compilation)
    {
        lock (gate)
        {
            ofDiscarded.Add(compilation.Statistics);
            compilations.Remove(compilation);
        }
    }

    private OpenModel? TakeDraft() => Interlocked.Exchange(ref draft, null);

    private OpenModel Open(SolveOptions options)
    {
        var opened = new OpenModel(Model, options, subset);
        lock (gate) compilations.Add(opened.Compilation);
        return opened;
    }
}
