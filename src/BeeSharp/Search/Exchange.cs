using BeeSharp.Compiler;
using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>
/// One question that the strategies work on together: any solution, the next one, or the best for one objective.
/// Nothing reaches the incumbent unchecked.
/// </summary>
/// <param name="pool">Where to search.</param>
/// <param name="incumbent">Where the solutions and bounds go.</param>
/// <param name="index">Which of its objectives to minimise, if it has any.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Exchange(SessionPool pool, Incumbent incumbent, int index, CancellationToken cancellation) : IDisposable
{
    private const int TicksPerCheckedOperand = 8;

    private readonly Deadline stop = new(cancellation);
    private readonly Budget checking = new(long.MaxValue, cancellation);
    private volatile bool isExhausted;
    private Candidate? best;

    public SessionPool Workshop => pool;

    public SolveOptions Options => pool.Options;

    public Incumbent Incumbent => incumbent;

    public Objective? Objective => incumbent.Objectives.ElementAtOrDefault(index);

    /// <summary>The first to ask has the model compiled as far as no engine need be chosen.</summary>
    public FormulaEstimate Estimate => field ??= pool.Survey(this);

    /// <summary>Whether the estimate of the formula gives the SAT solver the lead over the other engines.</summary>
    public bool ClausesLead => Options.UsesClauses && (!Options.UsesPropagation || Estimate.SuitsClauses(Options.Policy));

    /// <summary>What must hold in this search only.</summary>
    public IReadOnlyList<BoolExpr> Conditions { get; init; } = [];

    /// <summary>Values to try first.</summary>
    public IReadOnlyList<(IVariable Variable, long Value)> Hints { get; init; } = pool.Model.Hints;

    /// <summary>The values of an earlier solution, of which as many as can be should stay.</summary>
    public IReadOnlyList<(IVariable Variable, long Value)> Earlier { get; init; } = [];

    /// <summary>Whether the sessions end with this search, so that they may keep what excludes worse solutions.</summary>
    public bool MayCommit { get; init; }

    /// <summary>Whether it is enough that one best solution survives, so that there may be <see cref="Cuts"/>.</summary>
    public bool MayPrune => MayCommit && Conditions.Count == 0 && Options is { ProofPath: null, Compile.Simplify: true };

    public DominanceCuts Cuts { get; } = new();

    /// <summary>When enumerating: the variables in which solutions must differ.</summary>
    public IReadOnlyList<IVariable> Projection { get; init; } = [];

    public bool IsEnumeration { get; init; }

    /// <summary>When enumerating: the values of those variables in each solution so far.</summary>
    public List<long[]> Given { get; } = [];

    public CancellationToken Cancellation => stop.Token;

    /// <summary>If there is no solution: the positions of conditions that suffice for that.</summary>
    public IReadOnlyList<int> Blamed { get; private set; } = [];

    /// <summary>The work of checking the last candidate.</summary>
    public long CheckWork { get; private set; }

    public bool HasSolution => incumbent.Best is not null;

    /// <summary>Whether it is proved that there is no solution, or no further or better one.</summary>
    public bool IsExhausted => isExhausted || (Objective is not null && Bound >= Cost);

    public bool IsSettled => IsExhausted || (Objective is null && HasSolution);

    public bool IsOver => IsSettled || Cancellation.IsCancellationRequested;

    /// <summary>Once it is over: whether the next objective is to be searched.</summary>
    public bool MayGoOn => HasSolution && !incumbent.HasReachedTarget(index)
        && (IsExhausted || (!cancellation.IsCancellationRequested && (IsWithinGap || Options.StallLimit is not null)));

    // This only ends a search early, and is no verdict.
    private bool IsWithinGap =>
        Options.Gap > 0 && Ceiling is not null && Bound > long.MinValue && (double)((Int128)Cost - Bound) <= Options.Gap * Math.Abs(Cost);

    /// <summary>The cost to beat; the greatest long if there is none yet.</summary>
    public long Cost => Objective is null ? long.MaxValue : incumbent.Cost(index);

    /// <summary>The most that a better solution may cost, if that is known.</summary>
    public long? Ceiling => Cost is < long.MaxValue and var cost ? cost - 1 : null;

    /// <summary>No solution that beats the best one costs less.</summary>
    public long Bound => Objective is null ? long.MinValue : incumbent.Bound(index);

    /// <summary>That the objective beats the best solution, if a session may be compiled under that.</summary>
    public BoolExpr? LastingBound =>
        MayCommit && Objective is not null && HasSolution && Options.ProofPath is null ? incumbent.BeatsBest(index) : null;

    /// <summary>The best solution in the variables of the problem, if it was found in those.</summary>
    public long[]? BestAssignment => best is { } candidate && candidate.Values == incumbent.Best?.Values ? candidate.Assignment : null;

    /// <summary>The linear relaxation's values for the problem's variables, once it is known to tell something.</summary>
    public double[]? RelaxedValues { get; set; }

    /// <summary>Takes an earlier assignment if it is still a solution, and starts the clock for a stall if there is any.</summary>
    public void Begin(long[]? earlier)
    {
        try
        {
            if (earlier is not null && Fault(earlier) is null) Offer(new(earlier, "the start"), "start");
            else if (HasSolution) OnBetterSolution();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The time ran out during the check, so the search is over.
        }
    }

    /// <summary>Checks the candidate, and keeps it if it is the best so far. Tells whether it is.</summary>
    public bool Offer(Candidate candidate, string strategy)
    {
        var solution = new Solution(pool.Model, candidate.Values);
        lock (pool.Checker)
        {
            if (Fault(candidate.Values) is { } fault)
                throw new SolverException($"{candidate.Finder} gave an answer that is no solution: {fault}");
            if (!incumbent.Offer(solution, strategy)) return false;
            best = candidate;
        }
        OnBetterSolution();
        return true;
    }

    /// <summary>Tells whether the bound is news.</summary>
    public bool Prove(long bound, string strategy)
    {
        if (Objective is null || !incumbent.Prove(index, bound, strategy)) return false;
        if (IsWithinGap) Stop();
        return true;
    }

    /// <summary>Notes that no further or better solution meets the conditions at these positions; by default, all of them.</summary>
    public void Exhaust(string strategy, IEnumerable<int>? blamed = null)
    {
        if (HasSolution) Prove(long.MaxValue, strategy);
        else Blamed = [.. blamed ?? Enumerable.Range(0, Conditions.Count)];
        isExhausted = true;
    }

    /// <summary>When enumerating: takes the solution away, and has the search go on for another.</summary>
    public Solution TakeSolution()
    {
        Solution solution = incumbent.Take();
        Given.Add([.. Projection.Select(solution.ValueOf)]);
        return solution;
    }

    /// <summary>Ends the turns that other threads are taking.</summary>
    public void Stop() => stop.Expire();

    public void Dispose() => stop.Dispose();

    private string? Fault(long[] values)
    {
        long before = checking.Work;
        pool.Checker.OnWork = operands => checking.Charge(TicksPerCheckedOperand * operands);
        pool.Tallies.Clock.Start("checking");
        try
        {
            return pool.Checker.Fault(values, Conditions);
        }
        finally
        {
            pool.Tallies.Clock.Stop();
            CheckWork = checking.Work - before;
        }
    }

    private void OnBetterSolution()
    {
        if (Objective is null) return;
        if (IsWithinGap || incumbent.HasReachedTarget(index)) Stop();
        else stop.ExpireAfter(Options.StallLimit);
    }
}
