using System.Runtime.CompilerServices;
using BeeSharp.Engines.Sat;
using BeeSharp.Problems;
using BeeSharp.Search;
using BeeSharp.Support;

namespace BeeSharp.Engines.Propagation;

// The search loop.
internal sealed partial class LcgEngine
{
    private const int FirstReduction = 2000, ReductionGrowth = 100, UnitsBetweenChecks = 2000;
    private const int CreepingEvents = 50_000, EventsPerVariable = 200;

    private readonly RestartPolicy restarts = new();
    private Atom[] assumed = [];
    private long nextReduction = FirstReduction, reductionGap = FirstReduction;

    // Whether the last search ran out of work, and nothing has moved since.
    private bool isResumable;

    public long Work => budget.Work;

    public long Conflicts { get; private set; }

    /// <summary>Makes the decisions for as long as it has any; activity makes the rest.</summary>
    public IBranchingRule? BranchingRule
    {
        get;
        set
        {
            if (field == value) return;
            field = value;
            isResumable = false;
            value?.OnBacktrack();
        }
    }

    /// <summary>Whether another engine can take over if propagation seems never to end.</summary>
    public bool MayGiveUp { get; init; }

    /// <summary>A count that it shares with other engines.</summary>
    public StrongBox<long>? ConflictCount { get; init; }

    public IObserver? Observer { get; set; }

    /// <summary>After an unsatisfiable search: the positions of assumptions that suffice for that.</summary>
    public List<int> Core { get; private set; } = [];

    /// <summary>Searches for about so much work. After a satisfiable search the trail holds the solution, until the next change.</summary>
    public SatStatus Solve(ReadOnlySpan<Atom> assumptions, long work)
    {
        if (!isResumable || !assumptions.SequenceEqual(assumed)) Backtrack(0);
        (assumed, Core, isResumable) = ([.. assumptions], [], false);
        for (long deadline = budget.TicksAfter(work); !IsRefuted;)
        {
            if (Trail.Ticks > deadline || budget.IsCancelled)
            {
                isResumable = true;
                return SatStatus.Unknown;
            }
            Fixpoint fixpoint = Propagate(budget.TicksAfter(UnitsBetweenChecks));
            if (fixpoint == Fixpoint.Interrupted) CheckForCreeping();
            else if (fixpoint == Fixpoint.Conflict) Learn();
            else if (Conflicts >= nextReduction) Reduce();
            else if (Trail.Level < assumed.Length && Trail.IsFalse(assumed[Trail.Level])) return Blame(Trail.Level);
            else if (Trail.Level < assumed.Length) Trail.Decide(assumed[Trail.Level]);
            else if (restarts.IsDue && BranchingRule?.AllowsRestarts != false) Restart();
            else if ((BranchingRule?.Next() ?? Brancher.Next()) is { } decision) Trail.Decide(decision);
            else return SatStatus.Satisfiable;
        }
        return SatStatus.Unsatisfiable;
    }

    private void CheckForCreeping()
    {
        budget.Expect((double)BytesPerEvent * Trail.Count);
        if (MayGiveUp && eventsSinceFixpoint > CreepingEvents + (long)EventsPerVariable * Trail.VariableCount)
            throw new LimitException("the bounds of wide integers creep in small steps");
    }

    private void Learn()
    {
        Conflicts++;
        if (ConflictCount is not null) Interlocked.Increment(ref ConflictCount.Value);
        watchers.Clear();
        IsRefuted = Trail.Level == 0 || !learner.Learn();
        if (IsRefuted) return;

        ReadOnlySpan<Atom> learnt = learner.Clause;
        Observer?.OnLearnt(learnt);
        Brancher.OnConflict(learner.Culprit);
        restarts.OnConflict(learner.Glue);
        Backtrack(learner.BackjumpLevel);
        if (learnt.Length == 1) Trail.Assert(learnt[0]);
        else Trail.Infer(learnt[0], clauses, clauses.Add(learnt, learner.Glue));
    }

    private void Restart()
    {
        restarts.OnRestart();
        Backtrack(assumed.Length);
    }

    private void Reduce()
    {
        // At the root no clause is needed as a reason, so all are free to move.
        Backtrack(0);
        clauses.Reduce();
        budget.Expect((double)BytesPerAtom / 2 * clauses.Size);
        reductionGap += ReductionGrowth;
        nextReduction = Conflicts + reductionGap + clauses.Size / 1000;
    }

    // While assuming, the decision of each level is the assumption before it.
    private SatStatus Blame(int falsified)
    {
        Core = [.. learner.DecisionsBehind(!assumed[falsified]).Select(level => level - 1).Reverse(), falsified];
        Backtrack(0);
        return SatStatus.Unsatisfiable;
    }
}

/// <summary>Is shown each deduction while its reason can still be asked for.</summary>
internal interface IObserver
{
    void OnEvent(LcgEngine engine, int index);

    void OnConflict(LcgEngine engine);

    void OnLearnt(ReadOnlySpan<Atom> clause);
}
