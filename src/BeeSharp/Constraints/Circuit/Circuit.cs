using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>
/// The successors, which are known to be a permutation of 0..n-1, make one tour. Every cycle has to pass through one root,
/// so the arcs that do not enter the root must be acyclic. If nodes are optional, a node that is its own successor is left out.
/// </summary>
internal sealed class Circuit(IntView[] next, bool nodesAreOptional) : CoreConstraint, IStated
{
    public override Stage Stage => Stage.Words;

    public override bool IsCostly => true;

    public static void Post(Store store, IntView[] next, bool nodesAreOptional)
    {
        foreach (IntView successor in next) store.Restrict(successor, 0, next.Length - 1, Rule.None);
        for (int node = 0; node < next.Length && next.Length > 1 && !nodesAreOptional; node++) store.Remove(next[node], node, Rule.None);

        // Local search keeps a tour whatever its successors are, and the rules of all-different would take quadratic time.
        if (!store.Options.KeepsRoutes) store.Post(new AllDifferent([.. next]));
        store.Post(new Circuit(next, nodesAreOptional));
    }

    public override Cost Foresee(Store store)
    {
        double arcs = next.Sum(successor => (double)successor.Size);
        return new(arcs * next.Length / 3, 30 * arcs);
    }

    public override void Watch(Store store) => Store.Watch(this, next);

    // A fixed path may not close into a tour while a node that must be visited is outside it.
    public override Outcome Simplify(Store store)
    {
        bool IsArcFixed(int node) => next[node].IsFixed && next[node].Min != node;
        int required = Enumerable.Range(0, next.Length).Count(IsRequired);
        HashSet<long> entered = [.. Enumerable.Range(0, next.Length).Where(IsArcFixed).Select(node => next[node].Min)];
        for (int first = 0; first < next.Length; first++)
        {
            if (!IsArcFixed(first) || entered.Contains(first)) continue;
            int last = first, length = 1;
            for (; IsArcFixed(last) && length <= next.Length; length++) last = (int)next[last].Min;
            if (length < required) store.Remove(next[last], first, Rule.CircuitShortTour);
        }
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        store.Budget.ExpectConstraints(next.Sum(successor => (double)successor.Size));
        foreach (IntView successor in next) store.PreferDirect(successor);
        Literal[] isRoot = ChooseRoot(store);
        var arcs = new List<Acyclic.Arc>();
        for (int from = 0; from < next.Length; from++)
        {
            foreach (long to in next[from])
            {
                if (to == from || isRoot[to] == Literal.True) continue;
                arcs.Add(new(from, (int)to, Conjunction.All(store, Direction.Negative, store.Is(next[from], to), !isRoot[to])));
            }
        }
        return store.Post(new Acyclic(next.Length, arcs));
    }

    public void State(StatementSink sink) => sink.Add(new CircuitStatement(sink.AffinesOf(next), nodesAreOptional));

    private bool IsRequired(int node) => !nodesAreOptional || !next[node].Contains(node);

    // A node that is surely in the tour, or else the first one that is.
    private Literal[] ChooseRoot(Store store)
    {
        int[] nodes = [.. Enumerable.Range(0, next.Length)];
        if (nodes.Where(IsRequired).OrderByDescending(node => next[node].Size).FirstOrDefault(-1) is >= 0 and var root)
            return Array.ConvertAll(nodes, node => Literal.Of(node == root));

        var isRoot = new Literal[next.Length];
        Literal noneBefore = Literal.True;
        foreach (int node in nodes)
            (isRoot[node], noneBefore) = (noneBefore, Conjunction.All(store, Direction.Both, noneBefore, store.Is(next[node], node)));
        return isRoot;
    }
}
