using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>At most one literal holds, or exactly one.</summary>
internal sealed class AtMostOne(Literal[] literals, bool exactly) : CoreConstraint, IStated
{
    private int count = literals.Length;

    public Span<Literal> Literals => literals.AsSpan(0, count);

    public bool IsExact => exactly;

    // Every encoding has about two pairs for each literal, or more.
    public override long LeastLiterals => count > 4 ? 6L * count : 0;

    public override void Check(Audit audit)
    {
        if (audit.Witness.Count(Literals) is { } holding)
            audit.Require(Literal.True, holding == 1 || (holding == 0 && !exactly), "another number of literals to hold");
    }

    public override void Watch(Store store) => store.Watch(this, literals);

    public override Outcome Simplify(Store store)
    {
        LiteralMarks seen = store.ClearedMarks();
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            Literal literal = store.Find(literals[i]);
            if (literal == Literal.False) continue;
            if (literal == Literal.True) return ExcludeOthers(store, kept, -1, i, Rule.AtMostOneChosen);
            if (seen.TryGet(!literal, out int opposite)) return ExcludeOthers(store, kept, opposite, i, Rule.AtMostOneOpposite);
            if (seen.TryGet(literal, out _)) store.Assign(!literal, Rule.AtMostOneRepeated);
            seen.Set(literal, kept);
            literals[kept++] = literal;
        }
        count = kept;

        if (!exactly || count > 2) return count <= 1 ? Outcome.Done : Outcome.Keep;
        return store.Equate(count > 0 ? literals[0] : Literal.False, count > 1 ? !literals[1] : Literal.True, Rule.ExactlyOneShort);
    }

    public override void Encode(ClauseSink cnf)
    {
        if (exactly) cnf.Add(Literals);
        AtMostOneClauses.Encode(cnf, Literals, exactly);
    }

    public void State(StatementSink sink) => sink.Add(new AtMostOneStatement(sink.AtomsOf(Literals), exactly));

    // The one that holds is the current literal, or it and its opposite between them.
    private Outcome ExcludeOthers(Store store, int kept, int opposite, int current, Rule rule)
    {
        for (int i = 0; i < count; i++)
            if (i < kept ? i != opposite : i > current) store.Assign(!literals[i], rule);
        return Outcome.Done;
    }
}
