using BeeSharp.Compiler;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// y = f(x), for an x with few enough values to try them all. Constant arrays, abs, squares and division by a constant end here.
/// </summary>
internal sealed class Lookup(IntView x, IntView y, Func<long, long> function) : CoreConstraint, IStated
{
    /// <summary>The most values for which other constraints turn into a lookup.</summary>
    private const int MaxSize = 2048;

    public override bool IsCostly => true;

    public override Stage Stage => Stage.Late;

    public static bool Suits(Store store, IntView x) => x.Size <= (store.Options.Integers == IntegerEncoding.Binary ? 2 : MaxSize);

    public override void Check(Audit audit) => audit.Expect(y, audit.Witness.Of(x) is { } input ? function(input) : null, "a lookup");

    public override Cost Foresee(Store store) => Cost.Of(8.0 * x.Size);

    public override void Watch(Store store) => Store.Watch(this, x, y);

    public override Outcome Simplify(Store store)
    {
        long[] inputs = x.ToArray(), outputs = Array.ConvertAll(inputs, input => function(input));
        bool isSelf = x.Root == y.Root && !x.IsFixed;
        for (int i = 0; i < inputs.Length; i++)
        {
            bool isSupported = isSelf
                ? y.Resolved.At(x.Resolved.CellRange(inputs[i], inputs[i]).From) == outputs[i]
                : y.Contains(outputs[i]);
            if (!isSupported) store.Remove(x, inputs[i], Rule.LookupSupport);
        }
        if (isSelf) return Outcome.Done;
        if (x.Size < inputs.Length) return Outcome.Keep;

        store.RestrictTo(y, [.. outputs.Order()], Rule.LookupSupport);
        if (y.IsFixed) return Outcome.Done;
        long run = inputs[1] - inputs[0], rise = outputs[1] - outputs[0];
        for (int i = 2; i < inputs.Length; i++)
            if (Math.BigMul(outputs[i] - outputs[0], run) != Math.BigMul(inputs[i] - inputs[0], rise)) return Outcome.Keep;
        if (inputs.Length == 2) store.Equate(store.OrderBit(x, inputs[1]), store.DirectBit(y, outputs[1]), Rule.LookupLinear);
        else if (rise % run != 0 || store.Unify(y, (x - inputs[0]) * (rise / run) + outputs[0], Rule.LookupLinear) == Outcome.Keep)
            return Outcome.Keep;
        return Outcome.Done;
    }

    public override Outcome Decompose(Store store)
    {
        long[] inputs = x.ToArray(), outputs = Array.ConvertAll(inputs, input => function(input));
        store.RestrictTo(y, [.. outputs.Order()], Rule.None);
        for (int i = 0; i < inputs.Length; i++)
            if (!y.Contains(outputs[i])) store.Remove(x, inputs[i], Rule.None);
        (inputs, outputs) = ([.. inputs.Where((_, i) => y.Contains(outputs[i]))], [.. outputs.Where(y.Contains)]);

        int sign = outputs[0] <= outputs[^1] ? 1 : -1;
        bool isMonotone = Enumerable.Range(1, inputs.Length - 1).All(i => sign * outputs[i - 1] <= sign * outputs[i]);
        if (isMonotone && store.Options.Simplify && x.Root.HasOrderBits)
        {
            // Each threshold of y is one of x.
            for (int i = 1; i < inputs.Length; i++)
                if (outputs[i] != outputs[i - 1])
                    store.Equate(store.OrderBit(y * sign, sign * outputs[i]), store.OrderBit(x, inputs[i]), Rule.LookupMonotone);
            if (!x.Root.HasAllDirectBits || !y.Root.HasAllDirectBits) return Outcome.Done;
        }

        store.PreferDirect(x);
        store.PreferDirect(y);
        foreach (IGrouping<long, long> sources in inputs.GroupBy(function))
            store.Post(new Conjunction(!store.Is(y, sources.Key), [.. sources.Select(input => !store.Is(x, input))], Direction.Both));
        return Outcome.Done;
    }

    public void State(StatementSink sink)
    {
        long[] inputs = Array.FindAll(x.ToArray(), input => y.Contains(function(input)));
        Affine[] outputs = Array.ConvertAll(inputs, input => Affine.Constant(function(input)));
        sink.Add(new ElementStatement(sink.AffineOf(y), sink.AffineOf(x), inputs, outputs));
    }
}
