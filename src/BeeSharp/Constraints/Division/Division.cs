using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>dividend = divisor * quotient + remainder, rounded toward zero. The divisor is known not to be 0.</summary>
internal sealed class Division(IntView dividend, IntView divisor, IntView quotient, IntView remainder) : CoreConstraint, IStated
{
    // Up to this many pairs of operands are listed in a table, however large their values.
    private const int MaxRows = 256;

    public override Stage Stage => Stage.Words;

    /// <summary>Posts a division, or finds the same one posted before.</summary>
    public static (IntView Quotient, IntView Remainder) Of(Store store, IntView dividend, IntView divisor)
    {
        SignatureTable<(IntView, IntView)> divisions = store.Shared<(IntView, IntView)>();
        divisions.NewKey().AddRange(dividend.Cell.Id, dividend.Scale, dividend.Offset, divisor.Cell.Id, divisor.Scale, divisor.Offset);
        if (divisions.TryGet(out (IntView Quotient, IntView Remainder) results))
        {
            if (store.Audit is { } audit) new Division(dividend, divisor, results.Quotient, results.Remainder).Check(audit);
            return results;
        }
        results = (store.NewInt(Bounds.OfQuotient(dividend.Bounds, divisor.Bounds)),
            store.NewInt(Bounds.OfRemainder(dividend.Bounds, divisor.Bounds)));
        divisions.Set(results);
        store.Remove(divisor, 0, Rule.None);
        store.Post(new Division(dividend, divisor, results.Quotient, results.Remainder));
        return results;
    }

    public bool CanBeStated => dividend.Min >= 0 && divisor.Min > 0 && dividend.Size > MaxRows;

    public override void Check(Audit audit)
    {
        if ((audit.Witness.Of(dividend), audit.Witness.Of(divisor)) is not ({ } n, { } d and not 0)) return;
        audit.Expect(quotient, n / d, "a cached quotient");
        audit.Expect(remainder, n % d, "a cached remainder");
    }

    public override void Watch(Store store) => Store.Watch(this, dividend, divisor);

    public override Outcome Simplify(Store store)
    {
        store.Restrict(quotient, Bounds.OfQuotient(dividend.Bounds, divisor.Bounds), Rule.DivisionBounds);
        store.Restrict(remainder, Bounds.OfRemainder(dividend.Bounds, divisor.Bounds), Rule.DivisionBounds);
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        if (divisor.IsFixed && Lookup.Suits(store, dividend))
        {
            long constant = divisor.Min;
            store.Post(new Lookup(dividend, quotient, value => value / constant));
            return store.Post(new Lookup(dividend, remainder, value => value % constant));
        }

        if (store.Options.Integers != IntegerEncoding.Binary && (double)dividend.Size * divisor.Size <= MaxRows)
        {
            long[][] rows = [.. from d in divisor.ToArray() from n in dividend.ToArray() select new[] { d, n, n / d, n % d }];
            return store.Post(Mdd.OfTable([divisor, dividend, quotient, remainder], rows));
        }

        IntView product = store.NewInt(Math.Min(dividend.Min, 0), Math.Max(dividend.Max, 0));
        store.Post(new Product(divisor, quotient, product));
        store.Post(Linear.Zero(Literal.True, LinearSum.Difference(dividend, product).Add(-1, remainder)));

        Literal isPositive = store.AtLeast(divisor, 1);
        foreach (IntView signed in (ReadOnlySpan<IntView>)[remainder, -remainder])
        {
            store.Post(Linear.AtMost(isPositive, signed, divisor, -1));
            store.Post(Linear.AtMost(!isPositive, signed, -divisor, -1));
        }
        store.Post(Conjunction.Clause(store.AtLeast(dividend, 1), store.AtMost(remainder, 0)));
        return store.Post(Conjunction.Clause(store.AtMost(dividend, -1), store.AtLeast(remainder, 0)));
    }

    public void State(StatementSink sink) =>
        sink.Add(new DivisionStatement(sink.AffineOf(quotient), sink.AffineOf(remainder), sink.AffineOf(dividend), sink.AffineOf(divisor)));
}
