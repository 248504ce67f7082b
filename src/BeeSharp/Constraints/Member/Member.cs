using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>result ⇔ low &lt;= x &lt;= high. It stands in for a bit of x until it is known which bits x will have.</summary>
internal sealed class Member(Literal result, IntView x, long low, long high) : CoreConstraint, IStated
{
    public override Stage Stage => Stage.Late;

    public bool NamesLiteral => true;

    public override Cost Estimate(Store store) => x.Root.Unary is null ? new(x.Size, 3 * x.Width) : default;

    public override void Check(Audit audit) => audit.Expect(result, audit.Witness.IsWithin(x, low, high), "a comparison with a constant");

    public override void Watch(Store store)
    {
        store.Watch(this, result);
        Store.Watch(this, x);
    }

    public override Outcome Simplify(Store store)
    {
        if (store.IsTrue(result)) return store.Restrict(x, low, high, Rule.MemberForced);
        if (store.IsFalse(result)) return store.Remove(x, low, high, Rule.MemberForced);
        if (!x.Intersects(low, high)) return store.Assign(!result, Rule.MemberDecided);
        if (low <= x.Min && x.Max <= high) return store.Assign(result, Rule.MemberDecided);
        return x.Root.Unary is null ? Outcome.Keep : Bind(store);
    }

    public override Outcome Decompose(Store store) =>
        x.Root.Unary is not null || x.Size <= 2 || (!x.Root.WantsBinary && store.PrefersUnary(Estimate(store)))
            ? Bind(store)
            : Outcome.Keep;

    public override void Encode(ClauseSink cnf)
    {
        var (from, to) = x.Resolved.CellRange(low, high);
        if (from > to || x.IsFixed)
        {
            cnf.Add(result ^ from > to);
            return;
        }
        IntCell cell = x.Root;
        BinaryBits bits = CellEncoder.BinaryOf(cnf.Store, cell);
        if (from == to)
        {
            Circuits.DefineAnd(cnf, result, BinaryComparison.Spelling(bits, from), Direction.Both);
            return;
        }
        Literal above = from == cell.Min ? Literal.True : BinaryComparison.AtLeast(cnf, bits, from);
        Literal below = to == cell.Max ? Literal.True : !BinaryComparison.AtLeast(cnf, bits, to + 1);
        cnf.Store.Equate(result, cnf.And(above, below), Rule.None);
    }

    public void State(StatementSink sink)
    {
        var (from, to) = x.Resolved.CellRange(low, high);
        IntCell cell = x.Root;
        Affine own = sink.AffineOf(new(cell));
        if (from > to || (from == cell.Min && to == cell.Max)) sink.Define(result, Atom.True ^ from > to);
        else if (to == cell.Max) sink.Define(result, own.AtLeast(from));
        else if (from == cell.Min) sink.Define(result, own.AtMost(to));
        else if (from == to) sink.Add(new MemberStatement(sink.AtomOf(result), own.Variable, from));
        else sink.Add(new ConjunctionStatement(sink.AtomOf(result), [own.AtLeast(from), own.AtMost(to)], ImpliesInputs: true,
            FollowsFromInputs: true));
    }

    private Outcome Bind(Store store) => store.Equate(result, ValueLiterals.Bit(store, x, low, high), Rule.None);
}
