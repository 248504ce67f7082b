using System.Runtime.CompilerServices;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// The model's clauses of two atoms. They are sorted by threshold, so a bound that moves visits only those that it passes,
/// however many values of its variable have a Boolean.
/// </summary>
internal sealed class BinaryClauses(Trail trail) : Propagator
{
    private readonly SideLists<Implication> bySide = new();
    private readonly List<Atom> premises = [];
    private readonly HashSet<Side> unsorted = [];

    public override bool Lifts => false;

    public override bool HasShortReasons => true;

    /// <summary>Neither atom is true or false yet.</summary>
    public void AddClause(Atom a, Atom b)
    {
        Add(!a, b);
        Add(!b, a);
    }

    /// <summary>Must come between adding and propagating.</summary>
    public void Sort()
    {
        if (unsorted.Count == 0) return;
        foreach (Side side in unsorted)
            bySide[side].Sort(static (a, b) => a.Threshold == b.Threshold ? a.Premise - b.Premise : a.Threshold.CompareTo(b.Threshold));
        unsorted.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Propagate(in Event change) => bySide[change.Side] is var list && (list.IsEmpty || Visit(list, change));

    private bool Visit(Span<Implication> list, in Event change)
    {
        int first = list[0].Threshold > change.Old ? 0 : FirstAbove(list, change.Old), next = first;
        for (; next < list.Length && list[next].Threshold <= change.New; next++)
            if (!trail.Infer(list[next].Consequence, this, list[next].Premise)) return false;
        trail.Charge(2 + next - first);
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason) => reason.Add(premises[data]);

    private static int FirstAbove(Span<Implication> list, long bound)
    {
        int low = 0, high = list.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (list[middle].Threshold <= bound) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    private void Add(Atom premise, Atom consequence)
    {
        if (bySide[premise.Side] is [.., var last] && last.Threshold > premise.Value) unsorted.Add(premise.Side);
        bySide.Add(premise.Side, new(premise.Value, consequence, premises.Count));
        premises.Add(premise);
    }

    private readonly record struct Implication(long Threshold, Atom Consequence, int Premise);
}
