using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Kinds;

/// <summary>
/// No two items are equal, except perhaps in one value. It is encoded by a cardinality constraint on each value's direct bits.
/// </summary>
internal sealed class AllDifferent(List<IntView> items, long? except = null) : CoreConstraint, IStated
{
    // The rules that look at every value of every item are skipped past this many.
    private const int MaxEdges = 1 << 20;

    // Up to this many, comparing all pairs is quicker than a dictionary.
    private const int FewItems = 12;

    private const double ValuesPerItem = 16;

    private bool isKnownPermutation;

    // The number of items and values when the costly rules last ran; they have nothing new to say until it changes.
    private double examined;

    public IReadOnlyList<IntView> Items => items;

    public bool IsStrict => except is null;

    public override bool IsCostly => true;

    private double Edges
    {
        get
        {
            double edges = 0;
            foreach (IntView item in items) edges += item.Size;
            return edges;
        }
    }

    // A direct bit is in two at-most-ones, of its item and of its value. With far more values than items, few of those are contested.
    public override Cost Estimate(Store store) => new(4 * Edges, 2 * items.Sum(item => (double)item.Width) * items.Count)
    {
        IsSparse = Edges > ValuesPerItem * items.Count * items.Count,
    };

    public override void Check(Audit audit)
    {
        IEnumerable<long?> values = items.Select(audit.Witness.Of).Where(value => value is not null && value != except);
        audit.Require(Literal.True, values.All(new HashSet<long?>().Add), "equal integers to be all different");
    }

    public override void Watch(Store store)
    {
        foreach (IntView item in items)
        {
            Store.Watch(this, item);
            if (IsStrict && !item.IsFixed) item.Root.MustDiffer = true;
        }
    }

    /// <summary>The values, if the items must take every one of them.</summary>
    public long[]? Permuted()
    {
        if (!IsStrict || Edges > MaxEdges || HasRoomToSpare()) return null;
        long[] values = new ValueGraph(items).Values;
        return values.Length == items.Count ? values : null;
    }

    public override Outcome Simplify(Store store)
    {
        if (items.Exists(static item => item.IsFixed) && RemoveFixed(store)) return Outcome.Keep;
        if (items.Count <= 1) return Outcome.Done;
        double edges = Edges;
        if (!IsStrict) return Outcome.Keep;
        SeparateAliases(store);
        if (edges > MaxEdges || edges + items.Count == examined || Edges < edges || SettlePair(store)) return Outcome.Keep;
        examined = edges + items.Count;
        if (HasRoomToSpare()) return Outcome.Keep;

        var graph = new ValueGraph(items);
        if (graph.Values.Length < items.Count) return store.Assign(Literal.False, Rule.AllDiffPermutation);
        if (graph.Values.Length == items.Count) PlaceRareValues(store, graph);
        if (Edges == edges && store.Options.Uses(Technique.Matching)) Match(store, graph);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        bool onOrderBits = store.Options.AllDifferent == AllDifferentEncoding.Order;
        if (onOrderBits || !store.PrefersUnary(Estimate(store))) PostPairs(store, onOrderBits);
        else PostColumns(store);

        // It stays for the sake of its rules, and has no clauses of its own.
        return Outcome.Keep;
    }

    public void State(StatementSink sink) => sink.Add(new AllDifferentStatement(sink.AffinesOf(items), except));

    // Values can run short only among k items that have at most k each (Hall's theorem).
    private bool HasRoomToSpare()
    {
        var withSize = new int[items.Count + 1];
        foreach (IntView item in items)
            if (item.Size <= items.Count) withSize[item.Size]++;
        for (int size = 1, small = 0; size <= items.Count; size++)
            if ((small += withSize[size]) >= size) return false;
        return true;
    }

    private bool RemoveFixed(Store store)
    {
        long[] taken = [.. items.Where(item => item.IsFixed && item.Min != except).Select(item => item.Min).Order()];
        items.RemoveAll(item => item.IsFixed);
        for (int i = 1; i < taken.Length; i++)
            if (taken[i] == taken[i - 1]) store.Assign(Literal.False, Rule.AllDiffFixed);

        double before = Edges;
        foreach (IntView item in items)
            for (int i = taken.BinarySearch(item.Min) is var at && at < 0 ? ~at : at; i < taken.Length && taken[i] <= item.Max; i++)
                store.Remove(item, taken[i], Rule.AllDiffFixed);
        return Edges < before;
    }

    private void SeparateAliases(Store store)
    {
        if (items.Count <= FewItems && !HasAliases()) return;
        var latest = new Dictionary<IntCell, int>(items.Count);
        var previous = new int[items.Count];
        for (int i = 0; i < items.Count; i++)
        {
            previous[i] = latest.GetValueOrDefault(items[i].Root, -1);
            latest[items[i].Root] = i;
            for (int j = previous[i]; j >= 0 && !items[i].IsFixed; j = previous[j])
                NotEqual.Separate(store, items[i], items[j], Rule.AllDiffAliased);
        }
    }

    private bool HasAliases()
    {
        for (int i = 1; i < items.Count; i++)
            for (int j = 0; j < i; j++)
                if (items[i].Root == items[j].Root) return true;
        return false;
    }

    // allDiff_1: two items with the same two values take one each, and leave the constraint.
    private bool SettlePair(Store store)
    {
        if (!items.Exists(static item => item.Size == 2)) return false;
        var firstWith = new Dictionary<Bounds, int>();
        for (int i = 0; i < items.Count; i++)
        {
            IntView second = items[i];
            if (second.Size != 2 || firstWith.TryAdd(second.Bounds, i)) continue;
            var (low, high) = second.Bounds;
            int first = firstWith[second.Bounds];
            if (store.Unify(second, -items[first] + low + high, Rule.AllDiffPair) == Outcome.Keep) continue;
            items.RemoveAt(i);
            items.RemoveAt(first);
            foreach (IntView item in items)
            {
                store.Remove(item, low, Rule.AllDiffPair);
                store.Remove(item, high, Rule.AllDiffPair);
            }
            store.Requeue(this);
            return true;
        }
        return false;
    }

    // In a permutation every value is taken: by its only candidate, or, as in allDiff_2, two values by their only two.
    private void PlaceRareValues(Store store, ValueGraph graph)
    {
        if (!isKnownPermutation) store.Log.Fired(Rule.AllDiffPermutation, "every value must be taken");
        isKnownPermutation = true;
        var firstWith = new Dictionary<(int, int), long>();
        for (int v = 0; v < graph.Values.Length; v++)
        {
            long value = graph.Values[v];
            ReadOnlySpan<int> takers = graph.Takers(v);
            if (takers.Length == 1) store.Restrict(items[takers[0]], value, value, Rule.AllDiffHiddenSingle);
            if (takers is not [int a, int b] || firstWith.TryAdd((a, b), value)) continue;
            store.RestrictTo(items[a], [firstWith[(a, b)], value], Rule.AllDiffHiddenPair);
            store.RestrictTo(items[b], [firstWith[(a, b)], value], Rule.AllDiffHiddenPair);
        }
    }

    private void Match(Store store, ValueGraph graph)
    {
        var matching = new Matching(graph, store.Budget);
        if (!matching.IsComplete) store.Assign(Literal.False, Rule.AllDiffMatching);
        for (int item = 0; item < items.Count; item++)
            foreach (int v in graph.Options(item))
                if (!matching.IsPossible(item, v)) store.Remove(items[item], graph.Values[v], Rule.AllDiffMatching);
    }

    private void PostColumns(Store store)
    {
        foreach (IntView item in items) store.PreferDirect(item);
        var graph = new ValueGraph(items);
        bool isPermutation = IsStrict && graph.Values.Length <= items.Count;
        for (int v = 0; v < graph.Values.Length; v++)
        {
            ReadOnlySpan<int> takers = graph.Takers(v);
            if (graph.Values[v] == except || (takers.Length == 1 && !isPermutation)) continue;
            var column = new Literal[takers.Length];
            for (int i = 0; i < column.Length; i++) column[i] = store.Is(items[takers[i]], graph.Values[v]);
            store.Post(new AtMostOne(column, isPermutation));
        }
    }

    private void PostPairs(Store store, bool onOrderBits)
    {
        store.Budget.ExpectConstraints(items.Count * (items.Count - 1.0) / 2);
        for (int i = 0; i < items.Count; i++)
        {
            Literal guard = except is { } value ? !store.Is(items[i], value) : Literal.True;
            for (int j = 0; j < i; j++) store.Post(new NotEqual(guard, items[j], items[i], onOrderBits));
        }
    }
}
