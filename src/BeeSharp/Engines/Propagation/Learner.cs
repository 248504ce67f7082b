using System.Runtime.InteropServices;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// What a conflict teaches: a clause at the first unique implication point, or the assumptions to blame. It resolves on events of the
/// trail, and asks each only for the weakest bound that the conflict needs of it.
/// </summary>
internal sealed class Learner(Trail trail, List<Propagator> propagators, Brancher brancher)
{
    private const int MinimizeDepth = 12;

    private readonly Reason reason = new(trail, propagators);
    private readonly List<int> marked = [], earlier = [];
    private readonly List<Atom> clause = [];

    // By event: its part in this analysis, and the bound that this is about.
    private (Mark Mark, long Value)[] states = [];

    // By side: one more than the latest of its events that is in the clause.
    private int[] strongest = [];

    private enum Mark : byte { None, Seen, Implied, NotImplied }

    /// <summary>The learnt clause. Its first atom is the one to assert, and its second is from the <see cref="BackjumpLevel"/>.</summary>
    public ReadOnlySpan<Atom> Clause => CollectionsMarshal.AsSpan(clause);

    public int BackjumpLevel { get; private set; }

    public int Glue { get; private set; }

    /// <summary>The event that the clause reverses.</summary>
    public Event Culprit { get; private set; }

    /// <summary>Analyses the trail's conflict; the backjump must follow. False if the conflict rests on no decision.</summary>
    public bool Learn()
    {
        Start();
        reason.ExplainConflict();

        // A propagator that was skipped for a while may find a conflict that lies below the present level.
        int top = Trail.NoEvent;
        foreach (Atom atom in reason.Atoms) top = Math.Max(top, trail.EventOf(atom));
        if (top == Trail.NoEvent) return false;

        int first = Resolve(top);
        Culprit = trail[first];
        KeepStrongest(first);
        earlier.RemoveAll(index => IsImplied(index, states[index].Value, depth: 0));
        WriteClause(first);
        Finish();
        return true;
    }

    /// <summary>The levels of the decisions from which a true atom follows. A backtrack to the root must follow.</summary>
    public List<int> DecisionsBehind(Atom atom)
    {
        Start();
        reason.Add(atom);
        List<int> levels = [];
        for (int index = trail.Count - 1; index >= 0; index--)
        {
            See(level: 0);

            // Otherwise each reason would walk back through all the later events of its sides.
            if (trail[index].Level > 0) trail.Rewind(index, index + 1);
            if (states[index].Mark == Mark.None) continue;
            if (trail[index].Cause == Event.NoCause) levels.Add(trail[index].Level);
            else reason.ExplainEvent(index, states[index].Value);
        }
        Finish();
        return levels;
    }

    private void Start()
    {
        if (states.Length < trail.Count) states = new (Mark, long)[2 * trail.Count];
        if (strongest.Length < 2 * trail.VariableCount) strongest = new int[4 * trail.VariableCount];
        reason.Atoms.Clear();
        earlier.Clear();
    }

    private void Finish()
    {
        foreach (int index in marked) (states[index].Mark, strongest[trail[index].Side.Index]) = (Mark.None, 0);
        marked.Clear();
    }

    /// <summary>Resolves backwards until one event of the conflict's level is left, and returns it.</summary>
    private int Resolve(int index)
    {
        int level = trail[index].Level, rewound = trail.Count;
        for (int open = See(level); ; open += See(level) - 1, index--)
        {
            while (states[index].Mark == Mark.None) index--;
            if (open == 1) return index;

            // With the later events out of the way, the bounds that a reason asks for are at hand.
            trail.Rewind(index, rewound);
            rewound = index;
            if (propagators[trail[index].Cause] is ClauseDatabase clauses) clauses.Touch(trail[index].Data);
            reason.ExplainEvent(index, states[index].Value);
        }
    }

    /// <summary>Marks the events behind the collected atoms, and returns how many of the level are new.</summary>
    private int See(int level)
    {
        int fresh = 0;
        foreach (Atom atom in reason.Atoms)
        {
            int index = trail.EventOf(atom);
            ref readonly Event cause = ref trail[index];
            ref (Mark Mark, long Value) state = ref states[index];
            long needed = Math.Min(atom.Value, cause.Asked);
            if (state.Mark == Mark.Seen)
            {
                state.Value = Math.Max(state.Value, needed);
                continue;
            }
            state = (Mark.Seen, needed);
            marked.Add(index);
            brancher.Bump(atom with { Value = needed });
            if (cause.Level == level) fresh++;
            else earlier.Add(index);
        }
        trail.Charge(12L * reason.Atoms.Count);
        reason.Atoms.Clear();
        return fresh;
    }

    // Of several bounds on one side, the latest says it all.
    private void KeepStrongest(int first)
    {
        foreach (int index in earlier) strongest[trail[index].Side.Index] = Math.Max(strongest[trail[index].Side.Index], index + 1);
        strongest[trail[first].Side.Index] = first + 1;
        foreach (int index in earlier)
            if (strongest[trail[index].Side.Index] != index + 1) states[index].Mark = Mark.None;
        earlier.RemoveAll(index => states[index].Mark == Mark.None);
    }

    /// <summary>Whether earlier atoms of the clause imply this much of the event (Sörensson and Biere, SAT 2009).</summary>
    private bool IsImplied(int index, long value, int depth)
    {
        int cause = trail[index].Cause;
        if (cause == Event.NoCause || depth > MinimizeDepth || !propagators[cause].HasShortReasons) return false;
        int start = reason.Atoms.Count;
        reason.ExplainEvent(index, value);
        bool isImplied = true;
        for (int i = start, end = reason.Atoms.Count; i < end && isImplied; i++) isImplied = IsCovered(reason.Atoms[i], index, depth);
        trail.Charge(8 + 4L * (reason.Atoms.Count - start));
        CollectionsMarshal.SetCount(reason.Atoms, start);
        return isImplied;
    }

    private bool IsCovered(Atom atom, int user, int depth)
    {
        int index = trail.EventOf(atom), inClause = strongest[atom.Side.Index] - 1;
        long needed = Math.Min(atom.Value, trail[index].Asked);
        if (index < inClause && inClause < user) return true;
        if (states[index].Mark != Mark.None) return states[index].Mark != Mark.NotImplied && states[index].Value >= needed;
        bool isImplied = IsImplied(index, needed, depth + 1);
        states[index] = (isImplied ? Mark.Implied : Mark.NotImplied, needed);
        marked.Add(index);
        return isImplied;
    }

    private void WriteClause(int first)
    {
        earlier.Add(first);
        earlier.Sort();
        clause.Clear();
        Glue = 0;
        for (int i = earlier.Count - 1, level = -1; i >= 0; i--)
        {
            ref readonly Event cause = ref trail[earlier[i]];
            clause.Add(!new Atom(cause.Side, states[earlier[i]].Value));
            if (cause.Level != level) Glue++;
            level = cause.Level;
        }
        BackjumpLevel = earlier.Count > 1 ? trail[earlier[^2]].Level : 0;
    }
}
