using System.Runtime.CompilerServices;
using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;
using BeeSharp.Search;
using BeeSharp.Support;

namespace BeeSharp;

/// <summary>How to search.</summary>
public sealed record SolveOptions
{
    /// <summary>For <see cref="Threads"/>: as many as there are cores that the process may use.</summary>
    public const int AllCores = int.MaxValue;

    /// <summary>When to stop and return the best so far, compilation included. No limit by default.</summary>
    /// <remarks><see cref="Timeout.InfiniteTimeSpan"/> is no limit too.</remarks>
    public TimeSpan? TimeLimit { get; init => field = Checked(value); }

    /// <summary>Once there is a solution, gives up on an objective after so long without a better one, and goes on to the next.</summary>
    public TimeSpan? StallLimit { get; init => field = Checked(value); }

    /// <summary>
    /// Is content with an objective, and goes on to the next, once its proved bound is within this part of its best value: 0.01 is 1%.
    /// </summary>
    public double Gap
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "The gap must be a number from 0.");
    }

    /// <summary>
    /// Ends the search at a solution whose first objective is this good or better. Preferences are settled first, and count as that
    /// objective only if there is no other.
    /// </summary>
    public long? Target { get; init; }

    /// <summary>
    /// An earlier solution to start from. If it still fits, it is the first solution; if not, the search repairs it, starting from its
    /// values. It may be of this model before it grew, or of another, whose variables are then matched by name.
    /// </summary>
    public Solution? Start { get; init; }

    /// <summary>
    /// Gets a line for each better solution and bound, and one for the outcome. The lines are for people, and may change.
    /// </summary>
    public TextWriter? Log { get; init; }

    /// <summary>Varies the search. On one thread, equal seeds give equal runs.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// How many strategies may work at once, sharing their solutions and bounds: 1 to 1024, or <see cref="AllCores"/>. No more do than
    /// there are cores. Incremental solving uses one, and so does an enumeration until its solutions come quickly.
    /// </summary>
    public int Threads
    {
        get;
        init => field = value is (>= 1 and <= 1024) or AllCores
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "Use 1 to 1024 threads.");
    } = 1;

    /// <summary>The SAT solver. Naming one, even <see cref="SatBackend.Default"/>, has it do the solving and no other engine.</summary>
    public SatBackend Backend
    {
        get => NamedBackend ?? SatBackend.Default;
        init => NamedBackend = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>Which engine searches. By default they take turns, and those that gain get more.</summary>
    public SolveEngine Engine
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value), "There is no such engine.");
    }

    /// <summary>How the model becomes clauses.</summary>
    public CompileOptions Compile { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <summary>
    /// Whether to prove "unsatisfiable", "optimal" and "complete" again, on the unsimplified model with another SAT solver and within the
    /// same time limit. A false verdict then becomes a <see cref="ContradictedException"/>.
    /// </summary>
    public bool Confirm { get; init; }

    /// <summary>Called with each solution that is better than those before it, one call at a time.</summary>
    public Action<Solution>? OnSolution { get; init; }

    /// <summary>Called when the phase, the best value or the bound changes, one call at a time.</summary>
    public Action<SolveProgress>? OnProgress { get; init; }

    /// <summary>Further conditions, compiled in with the model. They are never part of an explanation.</summary>
    internal IReadOnlyList<BoolExpr> Given { get; init; } = [];

    /// <summary>Where to write a DRAT proof; the CNF that it is about goes to the same path with ".cnf" added.</summary>
    internal string? ProofPath { get; init; }

    /// <summary>Polled for a value of the only objective that someone else has reached. Only better solutions are then sought.</summary>
    internal Func<long?>? OutsideBest { get; init; }

    /// <summary>
    /// Which answer the SAT solver should expect. CaDiCaL's settings for satisfiable formulas suit ours best, refutations included.
    /// </summary>
    internal SatTuning Tuning { get; init; } = SatTuning.Satisfiable;

    /// <summary>Deals very short turns at random, so that in tests every strategy gets its say on a small model.</summary>
    internal bool ShufflesTurns { get; init; }

    internal Policy Policy { get; init; } = new();

    /// <summary>Tests pretend to have more.</summary>
    internal int Cores { get; init; } = Environment.ProcessorCount;

    /// <summary>More threads than cores would only split the time among more copies of each engine.</summary>
    internal int Workers => Math.Min(Threads, Cores);

    internal SatBackend? NamedBackend { get; init; }

    internal bool UsesClauses => Engine != SolveEngine.Propagation;

    internal bool UsesPropagation => Engine == SolveEngine.Propagation
        || (Engine == SolveEngine.Auto && NamedBackend is null && ProofPath is null && Compile.Integers == IntegerEncoding.Auto);

    internal bool Anneals => Engine == SolveEngine.Auto && UsesPropagation && Compile.Uses(Compiler.Technique.LocalSearch);

    /// <summary>The seed for one of several copies of a strategy.</summary>
    internal int SeedOf(int copy) => unchecked(Seed + 7919 * copy);

    internal ISatSolver NewSolver() => Backend.Create(new(Seed, Tuning, ProofPath));

    /// <summary>Where all engines count their conflicts, so that it can be read while they run.</summary>
    internal StrongBox<long>? ConflictCount { get; init; }

    internal Budget NewBudget(CancellationToken cancellation) => new(Compile.MemoryLimit, cancellation);

    internal LcgEngine NewEngine(int copy, CancellationToken cancellation) =>
        new(NewBudget(cancellation), SeedOf(copy)) { MayGiveUp = UsesClauses, ConflictCount = ConflictCount };

    /// <summary>For a search that serves another one, and so must neither report nor stop early.</summary>
    internal SolveOptions Inner =>
        this with { OnSolution = null, OnProgress = null, Log = null, StallLimit = null, Gap = 0, Target = null };

    /// <summary>A token that also heeds the time limit.</summary>
    internal Deadline StartClock(CancellationToken cancellation)
    {
        var deadline = new Deadline(cancellation);
        deadline.ExpireAfter(TimeLimit);
        return deadline;
    }

    private static TimeSpan? Checked(TimeSpan? value) => value < TimeSpan.Zero && value != Timeout.InfiniteTimeSpan
        ? throw new ArgumentOutOfRangeException(nameof(value), "The time limit is negative.")
        : value;
}

/// <summary>What searches for solutions.</summary>
public enum SolveEngine
{
    /// <summary>All engines in turn, and local search.</summary>
    Auto,

    /// <summary>A SAT solver alone, on the whole model as clauses.</summary>
    Sat,

    /// <summary>The propagating engine alone, which builds no formula.</summary>
    Propagation,
}

/// <summary>What a search is doing.</summary>
public enum SolvePhase
{
    /// <summary>Turning the model into clauses.</summary>
    Compiling,

    /// <summary>Looking for a first solution.</summary>
    Searching,

    /// <summary>Looking for a better solution, or for the proof that there is none.</summary>
    Optimizing,
}

/// <summary>The state of a running search.</summary>
public sealed class SolveProgress
{
    internal SolveProgress(SolvePhase phase, TimeSpan elapsed, long? best, long? bound) =>
        (Phase, Elapsed, Best, Bound) = (phase, elapsed, best, bound);

    /// <summary>What the search is doing.</summary>
    public SolvePhase Phase { get; }

    /// <summary>The time since it began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The best value so far of the objective that is being optimised.</summary>
    public long? Best { get; }

    /// <summary>The value that this objective is proved not to beat.</summary>
    public long? Bound { get; }

    /// <summary>
    /// The strategy that has just found a solution or a bound, if that is the news. The names are for people, and may change.
    /// </summary>
    public string? Strategy { get; internal init; }
}
