using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// A path may not close while a node that must be visited is outside it, and a closed tour leaves out every other node.
/// Other constraints see to it that each node is entered once.
/// </summary>
/// <param name="next">The successor of each node.</param>
/// <param name="arcs">For each node and each successor that it can have, whether that is it.</param>
/// <param name="nodesAreOptional">Whether a node that is its own successor is left out.</param>
internal sealed class CircuitPropagator(Affine[] next, Dictionary<int, Atom>[] arcs, bool nodesAreOptional) : Propagator
{
    private const int None = -1;

    private readonly int[] successors = new int[next.Length], pathOf = new int[next.Length];
    private readonly bool[] isEntered = new bool[next.Length];

    public override Priority Priority => Priority.Costly;

    public override bool Lifts => false;

    public override void Watch(Watchers watchers)
    {
        for (int node = 0; node < next.Length; node++)
        {
            watchers.OnBounds(next[node], this);
            if (nodesAreOptional) watchers.OnTrue(!Arc(node, node), this);
        }
    }

    public override bool Propagate(Trail trail)
    {
        trail.Charge(6L * next.Length);
        Array.Clear(isEntered);
        Array.Fill(pathOf, None);
        for (int node = 0; node < next.Length; node++)
        {
            int to = (int)trail.Min(next[node]);
            successors[node] = trail.IsTrue(Arc(node, to)) && !(nodesAreOptional && to == node) ? to : None;
            if (successors[node] != None) isEntered[to] = true;
        }

        // What the open paths leave unvisited lies on cycles.
        foreach (bool entered in (ReadOnlySpan<bool>)[false, true])
            for (int first = 0; first < next.Length; first++)
                if (successors[first] != None && isEntered[first] == entered && pathOf[first] == None && !Follow(trail, first))
                    return false;
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (node, required, length) = reason.Kept(data);
        for (; length > 0; length--)
        {
            int to = (int)reason.Min(next[node]);
            reason.Add(Arc(node, to));
            node = to;
        }
        if (required != None) reason.Add(!Arc(required, required));
    }

    private Atom Arc(int from, int to) => arcs[from].TryGetValue(to, out Atom atom) ? atom : Atom.False;

    private bool Follow(Trail trail, int first)
    {
        int last = first, length = 0;
        for (pathOf[first] = first; successors[last] != None && pathOf[successors[last]] == None; length++)
        {
            last = successors[last];
            pathOf[last] = first;
        }
        if (length + 1 == next.Length) return true;
        if (!nodesAreOptional) return Forbid(trail, Arc(last, first), new(first, None, length));

        for (int outside = 0; outside < next.Length; outside++)
        {
            if (pathOf[outside] == first) continue;
            Atom isLeftOut = Arc(outside, outside);
            if (trail.IsFalse(isLeftOut)) return last == first || Forbid(trail, Arc(last, first), new(first, outside, length));
            if (successors[last] == first && !Forbid(trail, !isLeftOut, new(first, None, length + 1))) return false;
        }
        trail.Charge(next.Length);
        return true;
    }

    private bool Forbid(Trail trail, Atom atom, Note path) => trail.IsFalse(atom) || trail.Infer(!atom, this, trail.Keep(path));
}
