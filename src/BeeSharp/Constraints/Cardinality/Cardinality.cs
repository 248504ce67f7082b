using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// Each total is the weight of the items that take its value. With weights of 1 that is a cardinality constraint; else it is bin packing.
/// </summary>
internal sealed class Cardinality(IntView[] items, long[] weights, long[] values, IntView[] totals) : CoreConstraint, IStated
{
    public override Stage Stage => Stage.Words;

    public bool CanBeStated => weights.All(weight => Math.Abs(weight) <= int.MaxValue);

    public static void PostCounts(Store store, IntView[] items, long[] values, IntView[] counts)
    {
        foreach (IntView count in counts) store.Restrict(count, 0, items.Length, Rule.None);
        store.Post(new Cardinality(items, Array.ConvertAll(items, _ => 1L), values, counts));
    }

    public static void PostLoads(Store store, IntView[] bins, long[] sizes, IntView[] loads)
    {
        foreach (IntView bin in bins) store.Restrict(bin, 0, loads.Length - 1, Rule.None);
        store.Post(new Cardinality(bins, sizes, [.. loads.Select((_, bin) => (long)bin)], loads));
    }

    public override Cost Foresee(Store store)
    {
        double pairs = items.Sum(item => (double)Math.Min(item.Size, values.Length));
        return new(pairs * totals.Select(total => (double)total.Size).DefaultIfEmpty().Average(), 40 * pairs);
    }

    public override void Watch(Store store)
    {
    }

    public Outcome Prepare(Store store)
    {
        long unit = weights.Aggregate(0L, Arithmetic.Gcd);
        foreach (IntView total in totals) Residues.Keep(store, total, 0, unit);
        PostGrandTotal(store);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        store.Budget.ExpectConstraints((double)items.Length * values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            var excess = new LinearSum().Add(-1, totals[k]);
            for (int i = 0; i < items.Length; i++) excess.Add(weights[i], store.IntOf(store.Is(items[i], values[k])));
            store.Post(Linear.Zero(Literal.True, excess));
        }
        PostGrandTotal(store);
        return Outcome.Done;
    }

    public void State(StatementSink sink) =>
        sink.Add(new CardinalityStatement(sink.AffinesOf(items), weights, values, sink.AffinesOf(totals)));

    // Implied, but a solver would have to find it out by counting.
    private void PostGrandTotal(Store store)
    {
        Domain counted = Domain.Of(values);
        if (counted.Count < values.Length) return;
        var excess = new LinearSum();
        foreach (IntView total in totals) excess.Add(-1, total);
        for (int i = 0; i < items.Length; i++) excess.Add(weights[i], store.IntOf(store.In(items[i], counted)));
        store.Post(Linear.Zero(Literal.True, excess));
    }
}
