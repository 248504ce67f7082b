using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// guard → low &lt;= sum &lt;= high. It is the paper's int_plus, int_array_plus, comparisons and cardinality constraints in one.
/// </summary>
internal sealed class Linear(Literal guard, LinearSum sum, Int128 low, Int128 high) : CoreConstraint, IStated
{
    // The tree of a sum this short is built again faster than the garbage collector could keep it.
    private const int ShortSum = 4;

    // The least and greatest value of the sum, as of the last Normalize. Low and high are kept within them.
    private Int128 min, max;
    private bool isUnary;

    // Planning, decomposing and encoding all need the tree. It is built again only if the sum has changed meanwhile.
    private SumTree? tree;

    public Literal Guard => guard;

    public LinearSum Sum => sum;

    public Int128 Low => low;

    public Int128 High => high;

    public static Linear AtMost(Literal guard, IntView x, IntView y, long slack = 0) =>
        new(guard, LinearSum.Difference(x, y), -LinearSum.Infinity, slack);

    public static Linear Zero(Literal guard, LinearSum sum) => new(guard, sum, 0, 0);

    public override void Check(Audit audit)
    {
        Witness witness = audit.Witness;
        audit.Require(guard, witness.IsWithin(sum, low, high), "a sum to lie within bounds that it is outside");

        // An equation gives a value to the one integer in it that has none.
        if (low != high || witness.Of(guard) != true) return;
        if (Array.FindAll([.. sum.Terms], term => witness.Of(term.Rising) is null) is not [{ Factor: 1 or -1 } open]) return;
        LinearSum rest = sum.Copy().Add(-open.Factor, new(open.Cell));
        rest.Normalize();
        audit.Expect(open.Rising, low - witness.Of(rest), "the last term of an equation");
    }

    public override void Watch(Store store)
    {
        store.Watch(this, guard);
        foreach (Term term in sum.Terms) Store.Watch(this, new IntView(term.Cell));
    }

    public override Cost Estimate(Store store)
    {
        if (Normalize(store) is not Verdict.Open || sum.Terms.Length < 2 || AsAtMostOne(store) is not null) return default;
        double binary = BinarySum.Cost(sum.Terms);
        return Tree(store) is { } unary ? new(unary.Cost(), binary) { IsSparse = unary.IsSparse } : new(double.PositiveInfinity, binary);
    }

    // No formula may ever be built, and the trees of a large model would outweigh its sums.
    public override Cost Foresee(Store store)
    {
        Cost cost = Estimate(store);
        tree = null;
        return cost;
    }

    public override Outcome Simplify(Store store)
    {
        if (Conclude(store, Rule.SumDecided) == Outcome.Done) return Outcome.Done;
        if (sum.Terms.Length == 1) return ReplaceByBounds(store, Rule.SumBounds);
        if (!store.IsTrue(guard)) return Outcome.Keep;

        // plus_1: a term can rise only as far as the least values of the others leave room, and likewise fall.
        Int128 room = high - min, drop = max - low;
        bool narrowed = false;
        foreach (Term term in sum.Terms)
        {
            Int128 span = term.Span;
            if (span <= room && span <= drop) continue;
            narrowed = true;
            NarrowTerm(store, term, span - drop, room);
        }
        if (narrowed || low != high) return Outcome.Keep;
        if (sum.Terms.Length == 3) SumHoles.Remove(store, sum.Terms, low - min);
        if (sum.Terms.Length > 2) Residues.KeepInEquation(store, sum.Terms, low);
        if (sum.Terms is not [var a, var b]) return Outcome.Keep;

        // plus_3: the two integers that are left have the same bits, shifted or mirrored.
        return store.Unify(a.Factor, a.Cell, b.Factor, b.Cell, low, a.Factor > 0 == b.Factor > 0 ? Rule.SumMirror : Rule.SumShift);
    }

    /// <summary>Keeps a term between least and most, both counted from its present minimum.</summary>
    private static void NarrowTerm(Store store, Term term, Int128 least, Int128 most)
    {
        IntView x = term.Rising;
        long step = Math.Abs(term.Factor);
        long low = long.CreateSaturating(x.Min + Arithmetic.Ceiling(least, step));
        long high = long.CreateSaturating(x.Min + Arithmetic.Floor(most, step));
        store.Restrict(x, low, high, Rule.SumBounds);
    }

    public Outcome Prepare(Store store)
    {
        if (Conclude(store, Rule.None) == Outcome.Done) return Outcome.Done;
        if (sum.Terms.Length == 1) return ReplaceByBounds(store, Rule.None);
        if (AsAtMostOne(store) is { } atMostOne)
        {
            store.Post(atMostOne);
            return store.Drop(store.Options.Simplify ? Rule.SumAtMostOne : Rule.None);
        }
        return store.Options.Simplify ? ExtractConditions(store) : Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        if (Prepare(store) == Outcome.Done) return Outcome.Done;
        if (low == high && Sides(sum, low) is var (x, y)) return store.Post(new Equal(guard, x, y));

        bool mayBePair = low == high && store.IsTrue(guard) && store.Options.Uses(Technique.Pairs)
            && store.Options is { Integers: not IntegerEncoding.Binary, AllDifferent: AllDifferentEncoding.Direct };
        if (mayBePair && Pair.Of(sum.Terms, low - min) is { } pair) return store.Post(pair);

        isUnary = store.PrefersUnary(Estimate(store));
        foreach (Term term in sum.Terms)
        {
            if (isUnary) store.MakeOrderBits(new(term.Cell));
            else term.Cell.WantsBinary = true;
        }
        return Outcome.Keep;
    }

    public override void Encode(ClauseSink cnf)
    {
        Verdict verdict = Normalize(cnf.Store);
        if (verdict == Verdict.Fails) cnf.Add(!guard);
        if (verdict != Verdict.Open) return;

        if (isUnary && sum.Terms is [var only])
        {
            cnf.Add(!guard, cnf.Store.OrderBit(only.FromZero, (long)(low - min)));
            cnf.Add(!guard, !cnf.Store.OrderBit(only.FromZero, (long)(high - min) + 1));
        }
        else if (isUnary)
        {
            Tree(cnf.Store)!.Encode(cnf, guard);
            tree = null;
        }
        else
        {
            bool hasLow = low > min || low == high, hasHigh = high < max || low == high;
            new BinarySum(cnf).Add(sum).EncodeBetween(guard, hasLow ? low : null, hasHigh ? high : null);
        }
    }

    public void State(StatementSink sink)
    {
        Verdict verdict = Normalize(sink.Store);
        if (verdict == Verdict.Fails) sink.Add(new Clause([!sink.AtomOf(guard)]));
        if (verdict == Verdict.Open) sink.AddSum(sink.AtomOf(guard), sum, low, high);
    }

    /// <summary>
    /// Whether the constraint still says something. Afterwards the sum is in lowest terms, has no constant and starts positive.
    /// </summary>
    public bool IsOpen(Store store) => Normalize(store) == Verdict.Open;

    /// <summary>Takes on further bounds on its sum.</summary>
    public void Tighten(Store store, Int128 least, Int128 most)
    {
        (low, high) = (Int128.Max(low, least), Int128.Min(high, most));
        store.Requeue(this);
    }

    /// <summary>Replaces factor times some terms by factor times an integer that equals their sum.</summary>
    public void Substitute(Store store, ReadOnlySpan<Term> part, long factor, IntView total)
    {
        foreach (Term term in part) sum.Add(-factor * term.Factor, new(term.Cell));
        sum.Add(factor, total).Normalize();
        Store.Watch(this, total);
        store.Requeue(this);
    }

    /// <summary>The same constraint as an <see cref="AtMostOne"/>, if it is one. It must be open.</summary>
    public AtMostOne? AsAtMostOne(Store store)
    {
        if (!store.IsTrue(guard)) return null;
        Int128 unit = sum.Terms[0].Span;
        foreach (Term term in sum.Terms)
            if (term.Cell.Size != 2 || term.Span != unit) return null;

        bool atMostOne = (high - min) / unit == 1, allButOne = (max - low) / unit == 1;
        if (!atMostOne && !allButOne) return null;
        Int128 least = atMostOne ? low - min : max - high;
        if (least > unit) return null;
        var literals = new Literal[sum.Terms.Length];
        for (int i = 0; i < literals.Length; i++) literals[i] = IsRaised(store, sum.Terms[i]) ^ !atMostOne;
        return new(literals, exactly: least > 0);
    }

    /// <summary>For a term with two values: whether it has the greater.</summary>
    public static Literal IsRaised(Store store, Term term) => store.OrderBit(term.Rising, term.Rising.Max);

    /// <summary>Two views that are equal exactly when a sum of two terms equals the total, if their values are in range.</summary>
    public static (IntView, IntView)? Sides(LinearSum sum, Int128 total)
    {
        if (sum.Terms is not [var a, var b]) return null;
        Int128 rest = total - sum.Constant - a.Min - b.Min;
        return Int128.Max(Int128.Abs(rest), a.Span + b.Span) > Domain.Limit ? null : (a.FromZero, -b.FromZero + (long)rest);
    }

    private Verdict Normalize(Store store)
    {
        if (store.IsFalse(guard)) return Verdict.Holds;
        var (hadFixed, hadRepeats) = sum.Normalize();
        long divisor = sum.Reduce(ref low, ref high);
        (min, max) = sum.Range();
        (low, high) = (Int128.Max(low, min), Int128.Min(high, max));

        if (hadFixed && store.Options.Simplify) store.Log.Fired(Rule.SumConstant, "moves constants to the bound");
        if (hadRepeats && store.Options.Simplify) store.Log.Fired(Rule.SumMerge, "merges the terms of one variable");
        if (divisor > 1 && store.Options.Simplify) store.Log.Fired(Rule.SumDivide, "divides by a common factor");
        return low > high ? Verdict.Fails : low == min && high == max ? Verdict.Holds : Verdict.Open;
    }

    private Outcome Conclude(Store store, Rule rule) => Normalize(store) switch
    {
        Verdict.Holds => store.Drop(rule),
        Verdict.Fails => store.Assign(!guard, rule),
        _ => Outcome.Keep,
    };

    private Outcome ReplaceByBounds(Store store, Rule rule)
    {
        var x = new IntView(sum.Terms[0].Cell);
        return store.IsTrue(guard)
            ? store.Restrict(x, (long)low, (long)high, rule)
            : store.Post(Conjunction.Clause(!guard, store.Within(x, (long)low, (long)high)));
    }

    // In a one-sided sum, a Boolean that can satisfy it alone is really a condition on the rest: a "big M", or a literal of a clause.
    private Outcome ExtractConditions(Store store)
    {
        if (low > min && high < max) return Outcome.Keep;
        bool isUpper = high < max;
        Int128 excess = isUpper ? max - high : low - min;
        var conditions = new List<Literal> { guard };
        var rest = new LinearSum();
        foreach (Term term in sum.Terms)
        {
            if (term.Cell.Size != 2 || term.Span < excess) rest.Add(term);
            else conditions.Add(IsRaised(store, term) ^ !isUpper);
        }
        if (conditions.Count == 1) return Outcome.Keep;

        var (least, most) = rest.Range();
        if (most - least < excess) store.Post(new Conjunction(Literal.False, [.. conditions], Direction.Negative));
        else if (isUpper) store.Post(new Linear(Conjunction.All(store, Direction.Negative, [.. conditions]), rest, least, most - excess));
        else store.Post(new Linear(Conjunction.All(store, Direction.Negative, [.. conditions]), rest, least + excess, most));
        return store.Drop(Rule.SumCondition);
    }

    private SumTree? Tree(Store store)
    {
        if (max - min > Domain.Limit) return null;
        var (least, most, isCertain) = ((long)(low - min), (long)(high - min), store.IsTrue(guard));
        if (tree?.IsFor(sum.Terms, least, most, isCertain) == true) return tree;
        var built = new SumTree(store, sum.Terms, least, most, isCertain);
        tree = sum.Terms.Length > ShortSum ? built : null;
        return built;
    }

    private enum Verdict { Open, Holds, Fails }
}
