using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>result = items[index]. The index is known to be in range. With two items it is if-then-else.</summary>
internal sealed class Element(IntView index, IntView[] items, IntView result) : CoreConstraint, IStated
{
    // Listing the values that the items can take is skipped past this many.
    private const int MaxValues = 1 << 16;

    public override bool IsCostly => items.Length > 2;

    /// <summary>Adds to a sum a term that is the amount if the condition holds, and else 0.</summary>
    public static void AddIf(Store store, LinearSum sum, Literal condition, IntView amount)
    {
        if (amount.IsFixed)
        {
            sum.Add(amount.Min, store.IntOf(condition));
            return;
        }
        IntView term = store.NewInt(Math.Min(amount.Min, 0), Math.Max(amount.Max, 0));
        store.Post(new Element(store.IntOf(condition), [0, amount], term));
        sum.Add(1, term);
    }

    public override void Check(Audit audit) =>
        audit.Expect(result, audit.Witness.Of(index) is { } i ? audit.Witness.Of(items[i]) : null, "an element");

    public override Cost Foresee(Store store) =>
        index.ToArray().Aggregate(default(Cost), (cost, i) => cost + Equal.Estimate(items[i], result));

    public override void Watch(Store store)
    {
        Store.Watch(this, index, result);
        foreach (long i in index) Store.Watch(this, items[i]);
    }

    public override Outcome Simplify(Store store)
    {
        foreach (long i in index)
            if (!items[i].Intersects(result.Min, result.Max) || !result.Intersects(items[i].Min, items[i].Max))
                store.Remove(index, i, Rule.ElementIndex);

        IntView first = items[index.Min];
        long min = first.Min, max = first.Max;
        bool allSame = true;
        foreach (long i in index)
            (min, max, allSame) = (Math.Min(min, items[i].Min), Math.Max(max, items[i].Max), allSame && items[i].IsSameAs(first));

        // The prover finds the equation of a wide element only once its index is fixed.
        if (allSame && (index.IsFixed || store.Justifier is null)) return store.Unify(result, first, Rule.ElementChosen);
        store.Restrict(result, min, max, Rule.ElementBounds);
        return ReplaceIfConstant(store);
    }

    public override Outcome Decompose(Store store)
    {
        if (ReplaceIfConstant(store) == Outcome.Done) return Outcome.Done;
        long[] positions = index.ToArray();
        if (store.Options.Simplify && positions.Sum(i => (double)items[i].Size) <= MaxValues)
            store.RestrictTo(result, [.. positions.SelectMany(i => items[i].ToArray()).Order()], Rule.ElementBounds);

        store.PreferDirect(index);
        foreach (long i in positions) store.Post(new Equal(store.Is(index, i), items[i], result));

        // Implied, but it lets the result follow two items that agree before the index is known.
        if (positions is [long a, long b] && result.Size == 2)
        {
            foreach (long value in result)
                store.Post(Conjunction.Clause(!store.Is(result, value), store.Is(items[a], value), store.Is(items[b], value)));
        }
        return Outcome.Done;
    }

    public void State(StatementSink sink)
    {
        long[] positions = index.ToArray();
        sink.Add(new ElementStatement(sink.AffineOf(result), sink.AffineOf(index), positions,
            sink.AffinesOf(positions.Select(i => items[i]))));
    }

    private Outcome ReplaceIfConstant(Store store)
    {
        foreach (long i in index)
            if (!items[i].IsFixed) return Outcome.Keep;
        return store.Post(new Lookup(index, result, i => items[i].Min));
    }
}
