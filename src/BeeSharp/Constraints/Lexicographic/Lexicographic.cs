using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>guard → left comes before right in a dictionary, or equals it unless strict. The lists have one length.</summary>
internal sealed class Lexicographic(Literal guard, IntView[] left, IntView[] right, bool strict) : CoreConstraint
{
    private int first, end = left.Length;

    public override Stage Stage => Stage.Words;

    public override void Watch(Store store) => Store.Watch(this, [.. left, .. right]);

    public override Outcome Simplify(Store store)
    {
        for (; first < end && left[first].IsSameAs(right[first]); first++) store.Log.Fired(Rule.LexPrefix, "skips an equal position");

        // Nothing after a position that cannot be a tie matters.
        for (int i = first; i < end; i++)
        {
            if (left[i].Max >= right[i].Min && left[i].Min <= right[i].Max) continue;
            (end, strict) = (i, left[i].Min > right[i].Max);
            store.Log.Fired(Rule.LexDecided, "ends at a position that is decided");
        }
        return Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        // "tied" is forced while the guard holds and all earlier positions are equal.
        Literal tied = guard;
        for (int i = first; i < end; i++)
        {
            Literal next = i + 1 < end ? store.NewLiteral() : Literal.Of(!strict);
            var (x, y) = (left[i], right[i]);
            store.Post(Linear.AtMost(tied, x, y));
            if (x.Size <= 2 && y.Size <= 2 && x.Bounds == y.Bounds)
            {
                store.Post(Conjunction.Clause(!tied, store.AtMost(x, x.Max - 1), next));
                store.Post(Conjunction.Clause(!tied, store.AtLeast(y, y.Min + 1), next));
            }
            else
            {
                store.Post(Linear.AtMost(Conjunction.All(store, Direction.Negative, tied, !next), x, y, -1));
            }
            tied = next;
        }
        return strict ? store.Assign(!tied, Rule.None) : Outcome.Done;
    }
}
