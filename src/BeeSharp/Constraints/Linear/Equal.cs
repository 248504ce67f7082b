using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>guard → x = y.</summary>
internal sealed class Equal(Literal guard, IntView x, IntView y) : CoreConstraint, IStated
{
    private bool byOrder, byValue;

    public override Stage Stage => Stage.Late;

    public override Cost Estimate(Store store) => Estimate(x, y);

    /// <summary>The bits that are missing, and a clause or two for each value in common.</summary>
    public static Cost Estimate(IntView x, IntView y)
    {
        static double Missing(IntView z) => z.Root.Unary is null ? z.Size : 0;
        return new(2.0 * Math.Min(x.Size, y.Size) + Missing(x) + Missing(y), 4 * Math.Max(x.Width, y.Width));
    }

    /// <summary>Direct bits suit an equality best, but are not worth adding to integers that have order bits for other reasons.</summary>
    public static bool SuitsOrder(IntView x, IntView y) =>
        (x.Root.HasOrderBits || y.Root.HasOrderBits)
        && (x.Root.HasOrderBits || !x.Root.HasAllDirectBits)
        && (y.Root.HasOrderBits || !y.Root.HasAllDirectBits)
        && !(x.Root.HasAllDirectBits && y.Root.HasAllDirectBits);

    public override void Check(Audit audit) => audit.Require(guard, audit.Witness.AreEqual(x, y), "different integers to be equal");

    public override void Watch(Store store)
    {
        store.Watch(this, guard);
        Store.Watch(this, x, y);
    }

    public override Outcome Simplify(Store store)
    {
        if (store.IsFalse(guard) || x.IsSameAs(y)) return store.Drop(Rule.EqualDecided);
        if (store.IsTrue(guard)) return store.Unify(x, y, Rule.EqualUnify);
        if (!x.Intersects(y.Min, y.Max) || !y.Intersects(x.Min, x.Max)) return store.Assign(!guard, Rule.EqualDecided);
        return ReplaceIfFixed(store);
    }

    public override Outcome Decompose(Store store)
    {
        if (ReplaceIfFixed(store) == Outcome.Done) return Outcome.Done;
        if (!store.PrefersUnary(Estimate(store)))
        {
            x.Root.WantsBinary = y.Root.WantsBinary = true;
            return Outcome.Keep;
        }
        byValue = !SuitsOrder(x, y);
        byOrder = !byValue || (x.Root.HasOrderBits && y.Root.HasOrderBits);
        foreach (IntView z in (ReadOnlySpan<IntView>)[x, y])
        {
            if (byValue) store.MakeDirectBits(z);
            else store.MakeOrderBits(z);
        }
        return Outcome.Keep;
    }

    public override void Encode(ClauseSink cnf)
    {
        Store store = cnf.Store;
        if (byOrder)
        {
            EncodeAtMost(cnf, guard, x, y);
            EncodeAtMost(cnf, guard, y, x);
        }
        if (byValue)
        {
            foreach (long value in x) cnf.Add(!guard, !store.DirectBit(x, value), store.DirectBit(y, value));
            foreach (long value in y) cnf.Add(!guard, !store.DirectBit(y, value), store.DirectBit(x, value));
        }
        if (!byOrder && !byValue) new BinarySum(cnf).Add(LinearSum.Difference(x, y)).EncodeBetween(guard, 0, 0);
    }

    public void State(StatementSink sink)
    {
        LinearSum difference = LinearSum.Difference(x, y);
        difference.Normalize();
        sink.AddSum(sink.AtomOf(guard), difference, 0, 0);
    }

    /// <summary>guard → a &lt;= b on order bits, in as many clauses as the smaller has values.</summary>
    public static void EncodeAtMost(ClauseSink cnf, Literal guard, IntView a, IntView b)
    {
        if (b.Size < a.Size) (a, b) = (-b, -a);
        foreach (long value in a) cnf.Add(!guard, !cnf.Store.OrderBit(a, value), cnf.Store.OrderBit(b, value));
    }

    private Outcome ReplaceIfFixed(Store store) =>
        x.IsFixed || y.IsFixed ? store.Post(Conjunction.Clause(!guard, x.IsFixed ? store.Is(y, x.Min) : store.Is(x, y.Min))) : Outcome.Keep;
}
