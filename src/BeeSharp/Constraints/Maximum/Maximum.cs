using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>result = the greatest item. A minimum is this on negated views, and abs(x) is the maximum of x and -x.</summary>
internal sealed class Maximum(List<IntView> items, IntView result) : CoreConstraint, IStated
{
    public override Cost Estimate(Store store) =>
        new(items.Sum(item => 2.0 * item.Size) + result.Size * (1 + items.Count / 4.0),
            8 * items.Sum(item => (double)item.Width) + result.Width);

    public override void Check(Audit audit)
    {
        List<long?> values = items.ConvertAll(audit.Witness.Of);
        audit.Expect(result, values.Contains(null) ? null : values.Max(), "a maximum");
    }

    public override void Watch(Store store) => Store.Watch(this, [result, .. items]);

    public override Outcome Simplify(Store store)
    {
        IntView surest = items[0];
        long max = long.MinValue;
        foreach (IntView item in items)
        {
            store.Restrict(item, long.MinValue, result.Max, Rule.MaxBounds);
            max = Math.Max(max, item.Max);
            if ((item.Min, item.Max).CompareTo((surest.Min, surest.Max)) > 0) surest = item;
        }
        store.Restrict(result, surest.Min, max, Rule.MaxBounds);

        // An item that can never exceed the surest one, or never reach the result, has no say.
        int kept = 0;
        bool hasSurest = false;
        for (int i = 0; i < items.Count; i++)
        {
            bool isSurest = items[i].IsSameAs(surest);
            if ((isSurest ? !hasSurest : items[i].Max > surest.Min) && items[i].Max >= result.Min) items[kept++] = items[i];
            hasSurest |= isSurest;
        }
        if (kept == 0) return store.Assign(Literal.False, Rule.MaxBounds);
        if (kept < items.Count) store.Log.Fired(Rule.MaxDominated, "drops items that cannot be the greatest");
        items.RemoveRange(kept, items.Count - kept);
        return kept == 1 ? store.Unify(result, items[0], Rule.MaxSingle) : ReplaceIfUnary(store);
    }

    public override Outcome Decompose(Store store)
    {
        if (ReplaceIfUnary(store) == Outcome.Done) return Outcome.Done;
        if (store.PrefersUnary(Estimate(store)))
        {
            foreach (IntView x in items.Append(result)) store.MakeOrderBits(x);
            return Outcome.Keep;
        }
        foreach (IntView item in items) store.Post(Linear.AtMost(Literal.True, item, result));
        return store.Post(Conjunction.Clause([.. items.Select(item => store.IsAtMost(result, item, 0, Direction.Positive))]));
    }

    public override void Encode(ClauseSink cnf)
    {
        foreach (IntView item in items) Equal.EncodeAtMost(cnf, Literal.True, item, result);
        var clause = new Literal[items.Count + 1];
        foreach (long value in result)
        {
            for (int i = 0; i < items.Count; i++) clause[i] = cnf.Store.OrderBit(items[i], value);
            clause[^1] = !cnf.Store.OrderBit(result, value);
            cnf.Add(clause);
        }
    }

    public void State(StatementSink sink) => sink.Add(new MaximumStatement(sink.AffineOf(result), sink.AffinesOf(items)));

    // If the items are views of one cell and constants, the result is a function of that cell.
    private Outcome ReplaceIfUnary(Store store)
    {
        int first = items.FindIndex(static item => !item.IsFixed);
        IntCell cell = items[Math.Max(first, 0)].Root;
        foreach (IntView item in items)
            if (!item.IsFixed && item.Root != cell) return Outcome.Keep;
        if (!Lookup.Suits(store, new(cell))) return Outcome.Keep;
        IntView[] views = [.. items.Select(item => item.IsFixed ? item.Min : item.Resolved)];
        return store.Post(new Lookup(new(cell), result, value => views.Max(view => view.Cell == cell ? view.At(value) : view.Min)));
    }
}
