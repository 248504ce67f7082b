using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// Finds every equality between bits that a group of constraints implies, where the rules find only some.
/// The user names the groups. Those of one shape are analysed once.
/// </summary>
internal sealed class CompleteEquiPropagation(Compilation compilation)
{
    private readonly Store store = compilation.Store;
    private readonly SignatureTable<List<BitEquality>?> byShape = new();
    private readonly Dictionary<object, int> dataIds = [];

    /// <summary>Every member of each group must be one that the compilation requires.</summary>
    public void Run(IEnumerable<Constraint[]> groups)
    {
        foreach (Constraint[] members in groups) Examine(members);
        store.Log.Source = null;
        store.Settle(Stage.Late);
    }

    private void Examine(Constraint[] members)
    {
        if (members.Length == 0 || ConstraintGroup.Read(compilation, members, byShape.NewKey(), dataIds) is not { } group) return;
        store.Log.Source = members[^1];
        if (!byShape.TryGet(out List<BitEquality>? equalities))
        {
            equalities = GroupAnalysis.Equalities(compilation, group);
            byShape.Set(equalities);
        }
        else if (store.Audit is not null && !AreSame(equalities, GroupAnalysis.Equalities(compilation, group)))
        {
            throw new AuditException([new("the cache of groups", members[^1])], "an earlier group with the same key has other equalities");
        }
        if (equalities is null) store.Assign(Literal.False, Rule.CompleteEquality);
        foreach (BitEquality equality in equalities!.OrderBy(equality => equality.Other is not null)) Apply(equality, group.Cells);
        store.Simplify();
    }

    private static bool AreSame(List<BitEquality>? a, List<BitEquality>? b) => a is null || b is null ? a == b : a.SequenceEqual(b);

    private void Apply(BitEquality equality, List<IntCell> cells)
    {
        var (bit, x) = (equality.Bit, new IntView(cells[equality.Bit.Cell]));
        if (equality.Other is not { } other)
        {
            if (equality.IsOpposite) store.Remove(x, bit.Low, bit.High, Rule.CompleteEquality);
            else store.Restrict(x, bit.Low, bit.High, Rule.CompleteEquality);
            return;
        }

        // Within one integer, the equality follows from the domain.
        var y = new IntView(cells[other.Cell]);
        if (x.Root == y.Root) return;
        Literal left = ValueLiterals.Bit(store, x, bit.Low, bit.High), right = ValueLiterals.Bit(store, y, other.Low, other.High);
        store.Equate(left, right ^ equality.IsOpposite, Rule.CompleteEquality);
    }
}
