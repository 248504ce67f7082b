using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Clauses over bounds, given and learnt, with two watched atoms each. No clause has two atoms on one side.</summary>
internal sealed class ClauseDatabase(Trail trail) : Propagator
{
    // Glue is the number of decision levels in a learnt clause (Audemard and Simon, IJCAI 2009).
    public const int GivenGlue = 0;
    private const int PermanentGlue = 2, UsefulGlue = 6, Forgotten = -1;

    // Under the side whose rise can make the watched atom false.
    private readonly WatchLists watchers = new();

    // A clause is an index into the arena, where its atoms follow a header of the same size. The first two atoms are watched.
    private Atom[] arena = new Atom[64];
    private int arenaSize, reductions;

    public override bool Lifts => false;

    public override bool HasShortReasons => true;

    /// <summary>The atoms of all clauses, and one more for each.</summary>
    public int Size => arenaSize;

    /// <summary>Keeps a clause of at least two atoms, and returns its reference.</summary>
    public int Add(ReadOnlySpan<Atom> atoms, int glue)
    {
        int reference = arenaSize;
        long end = reference + 1L + atoms.Length;
        if (end > Array.MaxLength) throw new LimitException("the propagating engine has too many clauses");
        if (end > arena.Length) Array.Resize(ref arena, (int)Math.Min(end + end / 2, Array.MaxLength));
        watchers.Reserve(2 * trail.VariableCount);
        arenaSize = (int)end;
        atoms.CopyTo(arena.AsSpan(reference + 1));
        HeaderOf(reference) = new() { Length = atoms.Length, Glue = glue, LastUse = reductions };
        Span<Atom> kept = AtomsOf(reference);
        WatchAtom(kept[0], kept[1], reference);
        WatchAtom(kept[1], kept[0], reference);
        return reference;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Propagate(in Event change)
    {
        var (first, last) = watchers.ListsOf(change.Side, unchecked(change.Old + 1), change.New);
        for (int list = first; list <= last; list++)
            if (!watchers[list].IsEmpty && !Visit(list, change.Side, change.Old, change.New)) return false;
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        foreach (Atom other in AtomsOf(data))
            if (other.Side != atom.Side) reason.Add(!other);
    }

    /// <summary>Notes that a conflict has needed the clause.</summary>
    public void Touch(int reference) => HeaderOf(reference).LastUse = reductions;

    /// <summary>
    /// At a settled root: forgets the worse half of the learnt clauses, and stores the others anew without what is decided.
    /// </summary>
    public void Reduce()
    {
        List<(int Glue, int Length, int Reference)> candidates = [];
        for (int reference = 0; reference < arenaSize; reference += 1 + HeaderOf(reference).Length)
        {
            Header header = HeaderOf(reference);
            int idle = reductions - header.LastUse;
            if (header.Glue > UsefulGlue || (header.Glue > PermanentGlue && idle > 1))
                candidates.Add((header.Glue + UsefulGlue * idle, header.Length, reference));
        }
        candidates.Sort();
        foreach (var (_, _, reference) in candidates.Skip(candidates.Count / 2)) HeaderOf(reference).Glue = Forgotten;

        watchers.Clear();
        int end = arenaSize;
        arenaSize = 0;
        for (int reference = 0; reference < end;)
        {
            Header header = HeaderOf(reference);
            Span<Atom> atoms = AtomsOf(reference);
            reference += 1 + atoms.Length;
            int length = header.Glue == Forgotten ? 0 : OpenPart(atoms);
            if (length > 0) HeaderOf(Add(atoms[..length], header.Glue)).LastUse = header.LastUse;
        }
        trail.Charge(4L * end);
        reductions++;
    }

    private bool Visit(int number, Side side, long from, long to)
    {
        Span<ClauseWatch> list = watchers[number];
        int count = list.Length;
        long[] lower = trail.Lowers;
        long ticks = 4 + count;
        bool isConsistent = true;
        unchecked
        {
            ulong stretch = (ulong)(to - from);
            for (int next = 0; next < count; next++)
            {
                ref ClauseWatch watcher = ref list[next];
                if ((ulong)(watcher.Threshold - from - 1) >= stretch || lower[watcher.Blocker.Side.Index] >= watcher.Blocker.Value)
                    continue;

                Span<Atom> atoms = AtomsOf(watcher.Clause);
                if (atoms[0].Side == -side) (atoms[0], atoms[1]) = (atoms[1], atoms[0]);
                Atom other = watcher.Blocker = atoms[0];
                ticks += 6;
                if (lower[other.Side.Index] >= other.Value) continue;

                int spare = 2;
                while (spare < atoms.Length && -lower[(-atoms[spare].Side).Index] < atoms[spare].Value) spare++;
                ticks += spare;
                if (spare == atoms.Length)
                {
                    isConsistent = trail.Infer(other, this, watcher.Clause);
                    if (!isConsistent) break;
                    continue;
                }
                (atoms[1], atoms[spare]) = (atoms[spare], atoms[1]);
                WatchAtom(atoms[1], other, watcher.Clause);
                list[next--] = list[--count];
            }
        }
        trail.Charge(ticks);
        watchers.Truncate(number, count);
        return isConsistent;
    }

    /// <summary>Moves the atoms that are not false to the front, and counts them; 0 if the clause holds.</summary>
    private int OpenPart(Span<Atom> atoms)
    {
        int kept = 0;
        foreach (Atom atom in atoms)
        {
            if (trail.IsTrue(atom)) return 0;
            if (!trail.IsFalse(atom)) atoms[kept++] = atom;
        }
        return kept;
    }

    private ref Header HeaderOf(int reference) => ref MemoryMarshal.Cast<Atom, Header>(arena.AsSpan(reference, 1))[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Atom> AtomsOf(int reference) => arena.AsSpan(unchecked(reference + 1), arena[reference].Side.Index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WatchAtom(Atom atom, Atom blocker, int reference) =>
        watchers.Add(-atom.Side, new() { Threshold = (!atom).Value, Blocker = blocker, Clause = reference });

    private struct Header
    {
        public int Length, Glue, LastUse;
    }
}
