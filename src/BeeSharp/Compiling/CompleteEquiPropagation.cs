using BeeSharp.Core;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Compiling;

/// <summary>
/// Finds every equality between bits that a small group of constraints implies, where the rules find only some. The groups are those
/// that the user names, single small constraints, and pairs of them with two integers in common. Groups of one shape are analysed once.
/// </summary>
internal sealed class CompleteEquiPropagation(Compilation compilation)
{
    private static readonly GroupLimits Automatic = new(Nodes: 48, Cells: 6, Values: 64, Conflicts: 200);
    private static readonly GroupLimits Named = new(Nodes: 100_000, Cells: 1000, Values: 5000, Conflicts: 20_000);

    // Most models have nothing to find, and must not pay much for the search.
    private const int MaxConstraints = 5000, MaxAnalyses = 300, MaxFruitlessInARow = 10, MaxPartners = 8;

    private readonly Store store = compilation.Store;
    private readonly SignatureTable<List<BitEquality>?> byShape = new();
    private readonly Dictionary<object, int> dataIds = new(ReferenceEqualityComparer.Instance);
    private int analyses, fruitless;

    public void Run(List<Constraint> constraints, IEnumerable<Constraint[]> namedGroups)
    {
        foreach (Constraint[] group in namedGroups) Examine(group, Named);
        (analyses, fruitless) = (0, 0);
        foreach (Constraint[] group in SmallGroups(constraints))
            if (analyses < MaxAnalyses && fruitless < MaxFruitlessInARow) Examine(group, Automatic);
        store.Log.Source = null;
        store.Settle(Stage.Late);
    }

    private IEnumerable<Constraint[]> SmallGroups(List<Constraint> constraints)
    {
        var holders = new Dictionary<(IntCell, IntCell), List<Constraint>>();
        foreach (Constraint constraint in constraints.Take(MaxConstraints)
            .TakeWhile(_ => analyses < MaxAnalyses && fruitless < MaxFruitlessInARow))
        {
            if (Read([constraint], Automatic) is not { Cells: { Count: >= 2 } cells }) continue;
            yield return [constraint];

            var partners = new List<Constraint>();
            foreach (var pair in cells.SelectMany(a => cells.Where(b => a.Id < b.Id), (a, b) => (a, b)))
            {
                if (!holders.TryGetValue(pair, out List<Constraint>? earlier)) holders[pair] = earlier = [];
                partners.AddRange(earlier.TakeLast(MaxPartners));
                earlier.Add(constraint);
            }
            foreach (Constraint partner in partners.Distinct().Take(MaxPartners)) yield return [partner, constraint];
        }
    }

    private ConstraintGroup? Read(Constraint[] members, GroupLimits limits) =>
        ConstraintGroup.Read(compilation, members, limits, byShape.NewKey(), dataIds);

    private void Examine(Constraint[] members, GroupLimits limits)
    {
        if (Read(members, limits) is not { } group) return;
        store.Log.Source = members[^1];
        bool isNew = !byShape.TryGet(out List<BitEquality>? equalities);
        if (isNew) byShape.Set(equalities = GroupAnalysis.Equalities(compilation, group, limits.Conflicts));
        if (equalities is null) store.Assign(Literal.False, Rule.CompleteEquality);

        long before = store.Log.Count(Rule.CompleteEquality);
        foreach (BitEquality equality in equalities!.OrderBy(equality => equality.Other is not null))
            Apply(equality, group.Cells, makesBits: limits == Named);
        store.Simplify();
        analyses += isNew ? 1 : 0;
        fruitless = store.Log.Count(Rule.CompleteEquality) > before ? 0 : fruitless + (isNew ? 1 : 0);
    }

    private void Apply(BitEquality equality, List<IntCell> cells, bool makesBits)
    {
        var (bit, x) = (equality.Bit, new IntView(cells[equality.Bit.Cell]));
        if (equality.Other is not { } other)
        {
            if (equality.IsOpposite) store.Remove(x, bit.Low, bit.High, Rule.CompleteEquality);
            else store.Restrict(x, bit.Low, bit.High, Rule.CompleteEquality);
            return;
        }

        // An equality is not worth a representation that nothing else needs. Within one integer it follows from the domain.
        var y = new IntView(cells[other.Cell]);
        bool Exists(IntView z, GroupBit which) => makesBits || (which.Low == which.High ? z.Root.HasAllDirectBits : z.Root.HasOrderBits);
        if (x.Root != y.Root && Exists(x, bit) && Exists(y, other))
            store.Equate(Atoms.Bit(store, x, bit.Low, bit.High), Atoms.Bit(store, y, other.Low, other.High) ^ equality.IsOpposite,
                Rule.CompleteEquality);
    }
}
