using System.Runtime.InteropServices;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Search;
using BeeSharp.Support;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Lazy clause generation with bounds as atoms (Ohrimenko, Stuckey and Codish 2009; Bit-Monnot 2023): propagators infer bounds, and
/// conflicts are analysed as in a SAT solver. This file adds constraints, which happens at the root, and propagates them.
/// </summary>
internal sealed partial class LcgEngine
{
    private const int BytesPerVariable = 250, BytesPerAtom = 40, BytesPerEvent = 128, LongestBackoff = 64, EventsBetweenChecks = 10_000;

    private static readonly Domain Boolean = Domain.Range(0, 1);

    private readonly List<Propagator> propagators = [];
    private readonly List<Atom> clause = [];
    private readonly Watchers watchers;
    private readonly BinaryClauses implications;
    private readonly ClauseDatabase clauses;
    private readonly DifferenceGraph differences;
    private readonly CycleDetector cycles;
    private readonly Learner learner;
    private readonly Budget budget;

    // The events before this one have had their consequences drawn.
    private int announced;
    private long eventsSinceFixpoint;

    public LcgEngine(Budget budget, int seed)
    {
        (this.budget, Trail) = (budget, new(budget));
        (watchers, Brancher) = (new(Trail, propagators), new(Trail, seed));
        (implications, clauses, differences) =
            (Enrol(new BinaryClauses(Trail)), Enrol(new ClauseDatabase(Trail)), Enrol(new DifferenceGraph(Trail)));
        (cycles, learner) = (Enrol(new CycleDetector(Trail, propagators)), new(Trail, propagators, Brancher));
    }

    public Trail Trail { get; }

    public Brancher Brancher { get; }

    public Budget Budget => budget;

    public List<Propagator> Propagators => propagators;

    /// <summary>Whether the constraints are known to have no solution, whatever is assumed.</summary>
    public bool IsRefuted { get; private set; }

    private enum Fixpoint { Reached, Conflict, Interrupted }

    /// <summary>The bounds are values of the domain.</summary>
    public int NewVariable(Domain domain, long min, long max)
    {
        budget.Spend(BytesPerVariable);
        Trail.Charge(40);
        int variable = Trail.NewVariable(domain, min, max);
        Brancher.Add(variable, isBoolean: Trail.Size(variable) == 2);
        return variable;
    }

    public Affine NewInteger(long min, long max) =>
        min == max ? Affine.Constant(min) : Affine.Of(NewVariable(Domain.Range(min, max), min, max));

    public Atom NewBoolean() => Atom.AtLeast(NewVariable(Boolean, 0, 1), 1);

    public void AddClause(params ReadOnlySpan<Atom> atoms)
    {
        Backtrack(0);
        clause.Clear();
        foreach (Atom atom in atoms)
        {
            if (Trail.IsTrue(atom)) return;
            if (!Trail.IsFalse(atom)) clause.Add(atom);
        }
        Span<Atom> open = WeakestOfEachSide(CollectionsMarshal.AsSpan(clause));
        budget.Spend(BytesPerAtom * (long)open.Length);
        Trail.Charge(20L * open.Length);
        if (open.Length > 2) clauses.Add(open, ClauseDatabase.GivenGlue);
        else if (open is [var a, var b]) implications.AddClause(a, b);
        else IsRefuted |= open.IsEmpty || !Trail.Assert(open[0]);
    }

    /// <summary>Guard → target >= source + weight, for sides of two different variables.</summary>
    public void AddDifference(Atom guard, Side source, long weight, Side target)
    {
        Backtrack(0);
        budget.Spend(4 * BytesPerAtom);
        Trail.Charge(50);
        IsRefuted |= !differences.Add(guard, source, weight, target);
    }

    /// <param name="propagator">The constraint.</param>
    /// <param name="size">About how many atoms or terms it has.</param>
    public void Add(Propagator propagator, long size)
    {
        Backtrack(0);
        budget.Spend(BytesPerAtom * (size + 4));
        Trail.Charge(20 * (size + 4));
        Enrol(propagator).Watch(watchers);
        watchers.Wake(propagator);
    }

    /// <summary>Has a propagator run again although no bound has moved.</summary>
    public void Wake(Propagator propagator) => watchers.Wake(propagator);

    /// <summary>Draws the consequences of what has been added, as far as so much work allows. True at a fixpoint.</summary>
    public bool Settle(long work)
    {
        Backtrack(0);
        Fixpoint fixpoint = IsRefuted ? Fixpoint.Conflict : Propagate(budget.TicksAfter(work));
        IsRefuted = fixpoint == Fixpoint.Conflict;
        return fixpoint == Fixpoint.Reached;
    }

    /// <summary>Opens a level with an atom that is not false, and propagates. Undoes that and fails if it meets a conflict.</summary>
    public bool TryDecide(Atom atom, long work)
    {
        isResumable = false;
        Trail.Decide(atom);
        if (Propagate(budget.TicksAfter(work)) == Fixpoint.Reached) return true;
        watchers.Clear();
        Backtrack(Trail.Level - 1);
        return false;
    }

    /// <summary>From the root, opens one level with all the atoms and propagates. Stays at the root if that meets a conflict.</summary>
    public void Suppose(ReadOnlySpan<Atom> atoms, long work)
    {
        Settle(work);
        Trail.Decide(Atom.True);
        foreach (Atom atom in atoms) Trail.Assert(atom);
        if (Propagate(budget.TicksAfter(work)) != Fixpoint.Conflict) return;
        watchers.Clear();
        Backtrack(0);
    }

    public void Backtrack(int level)
    {
        if (level >= Trail.Level) return;
        int kept = Trail.EndOf(level);
        for (int index = Trail.Count - 1; index >= kept; index--)
        {
            ref readonly Event undone = ref Trail[index];
            if (index < announced) watchers.Retract(undone);
            Brancher.Release(undone);
        }
        Trail.Charge(6L * (Trail.Count - kept));
        Trail.Backtrack(level);
        announced = Math.Min(announced, kept);
        isResumable = false;
        BranchingRule?.OnBacktrack();
    }

    private static Span<Atom> WeakestOfEachSide(Span<Atom> atoms)
    {
        atoms.Sort(static (a, b) => a.Side == b.Side ? a.Value.CompareTo(b.Value) : a.Side.Index - b.Side.Index);
        int kept = 0;
        foreach (Atom atom in atoms)
            if (kept == 0 || atoms[kept - 1].Side != atom.Side) atoms[kept++] = atom;
        return atoms[..kept];
    }

    private T Enrol<T>(T propagator) where T : Propagator
    {
        propagator.Id = propagators.Count;
        propagators.Add(propagator);
        return propagator;
    }

    // Bounds can creep round a cycle of sums for very long, so even propagation has a deadline.
    private Fixpoint Propagate(long deadline)
    {
        implications.Sort();
        Fixpoint fixpoint = RunPropagators(deadline);
        if (fixpoint == Fixpoint.Conflict) Observer?.OnConflict(this);
        else if (Trail.Level == 0) Commit();
        if (fixpoint == Fixpoint.Interrupted) return fixpoint;
        eventsSinceFixpoint = 0;
        cycles.OnFixpoint();
        return fixpoint;
    }

    private Fixpoint RunPropagators(long deadline)
    {
        while (AnnounceEvents())
        {
            // Not at once, as cycles show only in the events.
            if (announced >= EventsBetweenChecks && Trail.Level == 0) Commit();
            if (Trail.Ticks > deadline) return Fixpoint.Interrupted;
            if (announced < Trail.Count) continue;
            if (watchers.Next() is not { } propagator) return Fixpoint.Reached;
            if (!Run(propagator)) break;
        }
        return Fixpoint.Conflict;
    }

    // It stops after a batch, since a chain of n differences alone can make n * n events.
    private bool AnnounceEvents()
    {
        for (int left = EventsBetweenChecks; announced < Trail.Count && left > 0; left--)
        {
            Observer?.OnEvent(this, announced);

            // If the trail grows meanwhile, this still reads the event in the old array.
            ref readonly Event change = ref Trail[announced++];
            eventsSinceFixpoint++;
            Trail.Charge(12);
            watchers.Announce(change);
            if (!implications.Propagate(change) || !differences.OnGuard(change) || !clauses.Propagate(change)) return false;

            if (change.Previous != Trail.NoEvent && !cycles.OnRepeat(announced - 1)) return false;

            // A later event on this side will do all that this one could.
            if (Trail.Lower(change.Side) == change.New && !differences.OnBound(change.Side)) return false;
        }
        return true;
    }

    private void Commit()
    {
        Trail.Commit(announced);
        announced = 0;
    }

    private bool Run(Propagator propagator)
    {
        Trail.Charge(6);
        if (!propagator.IsOptional || Trail.Level == 0) return propagator.Propagate(Trail);
        var (length, left) = propagator.Backoff;
        if (left > 0)
        {
            propagator.Backoff = (length, left - 1);
            return true;
        }
        int before = Trail.Count;
        bool isConsistent = propagator.Propagate(Trail);
        if (!isConsistent) length = 0;
        else length = Trail.Count > before ? length / 2 : Math.Min(length + 1, LongestBackoff);
        propagator.Backoff = (length, length);
        return isConsistent;
    }
}
