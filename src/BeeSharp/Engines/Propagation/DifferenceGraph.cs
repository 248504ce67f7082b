using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>All constraints guard → target >= source + weight, as a graph over sides along which bounds travel.</summary>
internal sealed class DifferenceGraph(Trail trail) : Propagator
{
    public const long MaxWeight = 1L << 60;

    // Each constraint is two edges, the second between the opposite sides and in the opposite direction.
    private readonly List<Edge> edges = [];
    private readonly SideLists<Edge> leaving = new();
    private readonly SideLists<int> guarded = new();

    public override bool HasShortReasons => true;

    /// <summary>The sides are of different variables. False on a conflict.</summary>
    public bool Add(Atom guard, Side source, long weight, Side target)
    {
        if (trail.IsTrue(guard)) guard = Atom.True;
        int number = edges.Count;
        edges.Add(new(target, number, weight, guard, source));
        edges.Add(new(-source, number + 1, weight, guard, -target));
        leaving.Add(source, edges[number]);
        leaving.Add(-target, edges[number + 1]);
        if (guard != Atom.True) guarded.Add(guard.Side, number);
        return RelaxBoth(number);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool OnBound(Side side) => leaving[side] is var list && (list.IsEmpty || RelaxAll(list, side));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool OnGuard(in Event change) => guarded[change.Side] is var numbers && (numbers.IsEmpty || RelaxEnabled(numbers, change));

    private bool RelaxAll(Span<Edge> list, Side side)
    {
        long[] lower = trail.Lowers;
        long bound = lower[side.Index];
        trail.Charge(list.Length);
        foreach (ref Edge edge in list)
            if (unchecked(bound + edge.Weight) > lower[edge.Target.Index] && !trail.IsFalse(edge.Guard) && !Relax(edge)) return false;
        return true;
    }

    private bool RelaxEnabled(Span<int> numbers, in Event change)
    {
        foreach (int number in numbers)
        {
            long threshold = CollectionsMarshal.AsSpan(edges)[number].Guard.Value;
            trail.Charge(6);
            if (change.Old < threshold && threshold <= change.New && !RelaxBoth(number)) return false;
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        Edge edge = edges[data >> 1];
        if ((data & 1) == 0)
        {
            reason.Add(edge.Guard);
            reason.Add(new(edge.Source, atom.Value - edge.Weight));
            return;
        }

        // The edge did not fit. Any value between the target's greatest and the source's reach tells the two apart.
        long reach = reason.Lower(edge.Source) + edge.Weight, past = 1 - reason.Lower(-edge.Target);
        long border = reason.IsFact(new(edge.Source, past - edge.Weight)) ? past
            : reason.IsFact(!new Atom(edge.Target, reach)) ? reach
            : (reach >> 1) + ((past + 1) >> 1);
        reason.Add(new(edge.Source, border - edge.Weight));
        reason.Add(!new Atom(edge.Target, border));
    }

    public override long? ExplainStep(Side source, int data, Reason reason)
    {
        Edge edge = edges[data >> 1];
        reason.Add(edge.Guard);
        return (data & 1) == 0 && edge.Source == source ? edge.Weight : null;
    }

    private bool RelaxBoth(int number)
    {
        Span<Edge> all = CollectionsMarshal.AsSpan(edges);
        return Relax(all[number]) && Relax(all[number + 1]);
    }

    private bool Relax(in Edge edge)
    {
        var reached = new Atom(edge.Target, trail.Lower(edge.Source) + edge.Weight);
        if (!trail.IsTrue(edge.Guard)) return !trail.IsFalse(reached) || trail.Infer(!edge.Guard, this, 2 * edge.Number + 1);
        return trail.Infer(reached, this, 2 * edge.Number);
    }

    private readonly record struct Edge(Side Target, int Number, long Weight, Atom Guard, Side Source);
}
