using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>
/// The chosen arcs make no cycle. Vertex elimination (Rankooh and Rintanen) finds any cycle by unit propagation and is small for
/// sparse graphs. Where it would be too large, each node gets a position that rises along the arcs.
/// </summary>
internal sealed class Acyclic(int nodeCount, List<Acyclic.Arc> arcs) : CoreConstraint
{
    private const int MaxTriangles = 1_500_000;

    private readonly List<(int Node, int[] Sources, int[] Targets)> eliminations = [];

    public override Stage Stage => Stage.Words;

    public override void Watch(Store store)
    {
    }

    public override Outcome Decompose(Store store)
    {
        if (store.Options.Integers != IntegerEncoding.Binary && PlanEliminations(store)) return Outcome.Keep;
        IntView[] positions = [.. Enumerable.Range(0, nodeCount).Select(_ => store.NewInt(0, nodeCount - 1))];
        foreach (Arc arc in arcs) store.Post(Linear.AtMost(arc.IsChosen, positions[arc.From], positions[arc.To], -1));
        return Outcome.Done;
    }

    // Eliminating a node joins each arc into it with each arc out of it.
    public override void Encode(ClauseSink cnf)
    {
        var reaches = new Dictionary<(int, int), Literal>();
        Literal Reaches(int from, int to) =>
            reaches.TryGetValue((from, to), out Literal known) ? known : reaches[(from, to)] = cnf.NewLiteral();
        foreach (Arc arc in arcs) cnf.Add(!arc.IsChosen, Reaches(arc.From, arc.To));
        foreach (var (node, sources, targets) in eliminations)
            foreach (int from in sources)
                foreach (int to in targets)
                    cnf.Add(!Reaches(from, node), !Reaches(node, to), from == to ? Literal.False : Reaches(from, to));
    }

    // Greedily, the node that joins the fewest pairs first.
    private bool PlanEliminations(Store store)
    {
        HashSet<int>[] NewSets() => [.. Enumerable.Range(0, nodeCount).Select(_ => new HashSet<int>())];
        HashSet<int>[] sources = NewSets(), targets = NewSets();
        void Link(int from, int to)
        {
            if (from != to && targets[from].Add(to)) sources[to].Add(from);
        }
        foreach (Arc arc in arcs) Link(arc.From, arc.To);

        long Pairs(int node) => (long)sources[node].Count * targets[node].Count;
        var left = new PriorityQueue<int, long>(Enumerable.Range(0, nodeCount).Select(node => (node, Pairs(node))));
        for (long triangles = 0; left.TryDequeue(out int node, out long pairs);)
        {
            // Its place in the queue dates from before its neighbours were eliminated.
            if (Pairs(node) > pairs)
            {
                left.Enqueue(node, Pairs(node));
                continue;
            }
            if ((triangles += Pairs(node)) > MaxTriangles) return false;
            store.Budget.ExpectClauses(triangles);
            eliminations.Add((node, [.. sources[node]], [.. targets[node]]));
            foreach (int to in targets[node]) sources[to].Remove(node);
            foreach (int from in sources[node])
            {
                targets[from].Remove(node);
                foreach (int to in targets[node]) Link(from, to);
            }
        }
        return true;
    }

    public readonly record struct Arc(int From, int To, Literal IsChosen);
}
