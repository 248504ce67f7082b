using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// The bounds of all variables, and each change to them since the root with its cause. A bound needs no Boolean of its own, so a
/// domain of a billion values costs what one of two does. This is all that a propagator sees of the engine.
/// </summary>
internal sealed class Trail(Budget budget)
{
    public const int NoEvent = -1;

    private const int MostRises = 8;

    private readonly List<(int Events, int Notes)> levelStarts = [];
    private readonly List<Note> notes = [];

    // By side.
    private long[] lower = new long[64], root = new long[64];
    private int[] latest = [.. Enumerable.Repeat(NoEvent, 64)];

    // By variable, for those that have holes.
    private Domain?[] domains = new Domain?[32];
    private Event[] events = new Event[256];

    /// <summary>Including the constant.</summary>
    public int VariableCount { get; private set; } = 1;

    public int Count { get; private set; }

    public int Level => levelStarts.Count;

    public long Ticks => budget.Ticks;

    /// <summary>The inference that last failed.</summary>
    public (Atom Atom, int Cause, int Data) Conflict { get; private set; }

    /// <summary>The lower bound of each side, for inner loops. It is replaced when a variable is added.</summary>
    public long[] Lowers => lower;

    public ref readonly Event this[int index] => ref events[index];

    public int NewVariable(Domain domain, long min, long max)
    {
        int variable = VariableCount++, first = Side.Of(variable).Index;
        if (variable == domains.Length)
        {
            Array.Resize(ref domains, 2 * variable);
            Array.Resize(ref lower, 2 * first);
            Array.Resize(ref root, 2 * first);
            Array.Resize(ref latest, 2 * first);
        }
        domains[variable] = domain.Ranges.Length > 1 ? domain : null;
        (root[first], root[first + 1]) = (lower[first], lower[first + 1]) = (min, -max);
        latest[first] = latest[first + 1] = NoEvent;
        return variable;
    }

    public void Charge(long ticks) => budget.Charge(ticks);

    public long Lower(Side side) => lower[side.Index];

    public long Min(int variable) => Lower(Side.Of(variable));

    public long Max(int variable) => Upper(Side.Of(variable));

    public long Upper(Side side) => unchecked(-lower[(-side).Index]);

    /// <summary>The bound as of the last <see cref="Commit"/>.</summary>
    public long RootLower(Side side) => root[side.Index];

    public long RootSpan(int variable) => -RootLower(-Side.Of(variable)) - RootLower(Side.Of(variable));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Min(Affine x) => x.At(Lower(x.Side));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Max(Affine x) => x.At(Upper(x.Side));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFixed(int variable) => Min(variable) == Max(variable);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTrue(Atom atom) => lower[atom.Side.Index] >= atom.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFalse(Atom atom) => Upper(atom.Side) < atom.Value;

    public bool Allows(int variable, long value) =>
        Min(variable) <= value && value <= Max(variable) && domains[variable]?.Contains(value) != false;

    /// <summary>The values between the variable's bounds, in rising order.</summary>
    public IEnumerable<long> Values(int variable) => Rising(Side.Of(variable));

    /// <summary>The same for a side.</summary>
    public IEnumerable<long> Rising(Side side)
    {
        for (long value = Lower(side); value < Upper(side); value = Snap(side, value + 1)) yield return value;
        yield return Upper(side);
    }

    /// <summary>How many values lie between the variable's bounds, at most.</summary>
    public long Size(int variable) => Math.Min(Max(variable) - Min(variable) + 1, domains[variable]?.Count ?? long.MaxValue);

    /// <summary>Makes the atom true. If it is false, this records the <see cref="Conflict"/> and fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Infer(Atom atom, Propagator cause, int data) => IsTrue(atom) || Push(atom, cause.Id, data);

    /// <summary>
    /// For a bound that is the least of several, which can creep without a cycle of differences. If the side has risen often on this
    /// level, only a conflict counts, and the rest is left to the search.
    /// </summary>
    public bool InferUnlessCreeping(Atom atom, Propagator cause, int data) =>
        (HasRisen(latest[atom.Side.Index], MostRises) && !IsFalse(atom)) || Infer(atom, cause, data);

    /// <summary>For a fact at the root.</summary>
    public bool Assert(Atom atom) => IsTrue(atom) || Push(atom, Event.NoCause, 0);

    /// <summary>Opens a level with an atom that is not false.</summary>
    public void Decide(Atom atom)
    {
        levelStarts.Add((Count, notes.Count));
        Assert(atom);
    }

    /// <summary>Keeps what an explanation will need until this level is undone, and returns its number.</summary>
    public int Keep(Note note)
    {
        notes.Add(note);
        return notes.Count - 1;
    }

    public Note Kept(int number) => notes[number];

    public bool IsOnThisLevel(int index) => index != NoEvent && events[index].Level == Level;

    /// <summary>Whether an event and those before it on its side make at least so many on this level.</summary>
    public bool HasRisen(int index, int times)
    {
        for (; times > 0 && IsOnThisLevel(index); index = events[index].Previous) times--;
        return times == 0;
    }

    /// <summary>The event that made a true atom true; none if it was true at the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EventOf(Atom atom)
    {
        int index = latest[atom.Side.Index];
        while (index != NoEvent && events[index].Old >= atom.Value) index = events[index].Previous;
        return index;
    }

    /// <summary>The bound just before an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LowerBefore(Side side, int position)
    {
        long bound = lower[side.Index];
        for (int index = latest[side.Index]; index >= position; index = events[index].Previous) bound = events[index].Old;
        return bound;
    }

    /// <summary>The number of events up to and including the level, which is below the present one.</summary>
    public int EndOf(int level) => levelStarts[level].Events;

    /// <summary>
    /// Restores the bounds from before these events, but keeps the events. A <see cref="Backtrack"/> past them must follow.
    /// </summary>
    public void Rewind(int first, int end)
    {
        for (int index = end - 1; index >= first; index--)
        {
            ref Event undone = ref events[index];
            (lower[undone.Side.Index], latest[undone.Side.Index]) = (undone.Old, undone.Previous);
        }
    }

    public void Backtrack(int level)
    {
        var (kept, keptNotes) = levelStarts[level];
        Rewind(kept, Count);
        Count = kept;
        CollectionsMarshal.SetCount(notes, keptNotes);
        CollectionsMarshal.SetCount(levelStarts, level);
    }

    /// <summary>At the root: forgets the first events, since nothing will ask for their reasons. Any others move to the front.</summary>
    public void Commit(int count)
    {
        foreach (ref Event fact in events.AsSpan(0, count)) (root[fact.Side.Index], latest[fact.Side.Index]) = (fact.New, NoEvent);
        Count -= count;
        for (int index = 0; index < Count; index++)
        {
            Event later = events[count + index];
            (events[index], latest[later.Side.Index]) = (later with { Previous = Math.Max(later.Previous - count, NoEvent) }, index);
        }
        if (Count == 0) notes.Clear();
    }

    private bool Push(Atom atom, int cause, int data)
    {
        if (IsFalse(atom))
        {
            Conflict = (atom, cause, data);
            return false;
        }
        if (Count == events.Length) Array.Resize(ref events, 2 * Count);
        Side side = atom.Side;
        long bound = Snap(side, atom.Value);
        events[Count] = new(side, latest[side.Index], cause, data, Level, lower[side.Index], atom.Value, bound);
        (lower[side.Index], latest[side.Index]) = (bound, Count++);
        return true;
    }

    // A bound that lands in a hole moves on to the next value.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Snap(Side side, long bound) => domains[side.Variable] is { } domain ? side.CeilingIn(domain, bound) : bound;
}

/// <summary>The rise of one side's lower bound.</summary>
/// <param name="Side">Whose.</param>
/// <param name="Previous">The event before it on this side.</param>
/// <param name="Cause">The propagator that can explain it.</param>
/// <param name="Data">What that propagator needs to know.</param>
/// <param name="Level">The number of decisions up to it.</param>
/// <param name="Old">The bound before.</param>
/// <param name="Asked">The bound that was inferred.</param>
/// <param name="New">The least value of the domain from there up.</param>
internal readonly record struct Event(Side Side, int Previous, int Cause, int Data, int Level, long Old, long Asked, long New)
{
    /// <summary>The cause of a decision, or of a fact that was given.</summary>
    public const int NoCause = -1;
}

/// <summary>What a propagator keeps for an explanation where one number is not enough.</summary>
internal readonly record struct Note(int Subject, int Kind, long Value);
