using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>guard → x ≠ y.</summary>
internal sealed class NotEqual(Literal guard, IntView x, IntView y, bool onOrderBits = false) : CoreConstraint, IStated
{
    private bool isUnary, byOrder;

    public override Stage Stage => Stage.Late;

    /// <summary>Its two sides, if it holds without condition.</summary>
    public (IntView X, IntView Y)? Certain(Store store) => store.IsTrue(guard) ? (x, y) : null;

    public bool CanBeStated => Math.Max(x.Bounds.Magnitude, y.Bounds.Magnitude) <= Domain.Limit;

    public override Cost Estimate(Store store) => Equal.Estimate(x, y);

    /// <summary>For two views of one cell: removes the value at which they meet. This is the paper's neq_2 for whole integers.</summary>
    public static Outcome Separate(Store store, IntView x, IntView y, Rule rule)
    {
        (x, y) = (x.Resolved, y.Resolved);
        Int128 gap = y.TrueOffset() - x.TrueOffset(), slope = (Int128)x.Scale - y.Scale;
        if (slope == 0) return gap == 0 ? store.Remove(x, x.Min, x.Max, rule) : Outcome.Done;
        return gap % slope == 0 ? store.Remove(new(x.Cell), long.CreateSaturating(gap / slope), rule) : Outcome.Done;
    }

    public override void Check(Audit audit) => audit.Require(guard, !audit.Witness.AreEqual(x, y), "equal integers to differ");

    public override void Watch(Store store)
    {
        store.Watch(this, guard);
        Store.Watch(this, x, y);
    }

    public override Outcome Simplify(Store store)
    {
        if (store.IsFalse(guard) || !x.Intersects(y.Min, y.Max) || !y.Intersects(x.Min, x.Max)) return store.Drop(Rule.NeqDecided);
        if (x.IsSameAs(y)) return store.Assign(!guard, Rule.NeqDecided);
        if (!store.IsTrue(guard)) return ReplaceIfFixed(store);

        if (x.IsFixed) return store.Remove(y, x.Min, Rule.NeqConstant);
        if (y.IsFixed) return store.Remove(x, y.Min, Rule.NeqConstant);
        if (x.Root == y.Root) return Separate(store, x, y, Rule.NeqMirror);
        if (x.Size == 2 && y.Size == 2 && x.Bounds == y.Bounds) return store.Unify(y, -x + x.Min + x.Max, Rule.NeqOpposite);
        if (x.Root.HasOrderBits && y.Root.HasOrderBits) RemoveSharedValues(store);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        if (ReplaceIfFixed(store) == Outcome.Done) return Outcome.Done;
        isUnary = store.PrefersUnary(Estimate(store));
        byOrder = onOrderBits || Equal.SuitsOrder(x, y);
        foreach (IntView z in (ReadOnlySpan<IntView>)[x, y])
        {
            if (!isUnary) z.Root.WantsBinary = true;
            else if (byOrder) store.MakeOrderBits(z);
            else store.MakeDirectBits(z);
        }
        return isUnary && byOrder && store.Options.Simplify ? Simplify(store) : Outcome.Keep;
    }

    public override void Encode(ClauseSink cnf)
    {
        if (!isUnary)
        {
            new BinarySum(cnf).Add(LinearSum.Difference(x, y)).EncodeNotZero(guard);
            return;
        }
        Store store = cnf.Store;
        foreach (long v in x.Size < y.Size ? x : y)
        {
            if (!x.Contains(v) || !y.Contains(v)) continue;
            if (byOrder) cnf.Add(!guard, !store.OrderBit(x, v), store.OrderBit(x, v + 1), !store.OrderBit(y, v), store.OrderBit(y, v + 1));
            else cnf.Add(!guard, !store.DirectBit(x, v), !store.DirectBit(y, v));
        }
    }

    public void State(StatementSink sink) =>
        sink.Add(new NotEqualStatement(sink.AtomOf(guard), sink.AffineOf(x), sink.AffineOf(y)));

    // neq_2 on bits: where both have the same pair of bits round a value, or its mirror image, they take the value together.
    private void RemoveSharedValues(Store store)
    {
        foreach (long v in x)
        {
            Literal x1 = store.Find(store.OrderBit(x, v)), x2 = store.Find(store.OrderBit(x, v + 1));
            Literal y1 = store.Find(store.OrderBit(y, v)), y2 = store.Find(store.OrderBit(y, v + 1));
            if ((x1 == y1 && x2 == y2) || (x1 == !y2 && x2 == !y1)) store.Equate(x1, x2, Rule.NeqMirror);
        }
    }

    private Outcome ReplaceIfFixed(Store store) =>
        x.IsFixed ? store.Post(Conjunction.Clause(!guard, !store.Is(y, x.Min)))
        : y.IsFixed ? store.Post(Conjunction.Clause(!guard, !store.Is(x, y.Min)))
        : Outcome.Keep;
}
