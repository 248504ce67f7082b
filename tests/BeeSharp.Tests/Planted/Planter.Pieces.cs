using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests.Planted;

// The pieces that a model is made of. Each adds a few constraints, and most add variables.
internal sealed partial class Planter
{
    private static readonly Action<Planter>[] Everything =
    [
        p => p.AddVariable(), p => p.AddVariable(), p => p.AddCondition(), p => p.AddCondition(), p => p.AddCondition(),
        p => p.AddDefinition(), p => p.AddDefinition(), p => p.AddDefinedIndex(), p => p.AddRepeat(), p => p.AddLookAlikes(),
        p => p.AddGlobal(), p => p.AddGlobalInContext(), p => p.AddSums(), p => p.AddChoices(), p => p.AddGates(), p => p.AddGroup(),
        p => p.AddLongSum(),
    ];

    // Some techniques apply only to models that keep to a few kinds of constraint.
    private static readonly Action<Planter>[][] Themes =
    [
        Everything,
        Everything,
        Everything,
        [.. Everything, p => p.AddWide(), p => p.AddWide()],
        [p => p.AddVariable(), p => p.AddWide(), p => p.AddWide(), p => p.AddCondition()],
        [p => p.AddVariable(), p => p.AddDefinition(), p => p.AddDefinedIndex(), p => p.AddLookAlikes(), p => p.AddRepeat()],
        [p => p.AddGlobal(), p => p.AddGlobal(), p => p.AddGlobalInContext(), p => p.AddCondition()],
        [p => p.AddSchedule(), p => p.AddSums()],
        [p => p.AddLabelling()],
        [p => p.AddVariable(), p => p.AddSums(), p => p.AddLongSum(), p => p.AddChoices()],
        [p => p.AddChoices(), p => p.AddGates(), p => p.AddConflicts()],
    ];

    // Each is a whole model, and takes longer than the others.
    private static readonly Action<Planter>[] Rarities = [p => p.AddHeavyLabelling(), p => p.AddKnapsack()];

    private void AddVariable()
    {
        if (Chance(3)) NewBool(Chance(2), hidden: Chance(12));
        else NewInt(Between(-3, 6));
    }

    private void AddCondition() => Require(MadeTrue(Condition(random.Next(1, 4))));

    private void AddDefinition()
    {
        if (Chance(3))
        {
            Define(Condition(2));
            return;
        }
        IntVar name = Define(NumberWithValue(2));
        Require(MadeTrue(Comparison(Operation(() => Chance(2) ? name : Number(0), Flag))));

        // Another hidden variable in terms of this one, which may close a cycle of definitions.
        IntVar other = Pick(narrow);
        if (Chance(3) && defined.Contains(other)) Require(other == name + (ValueOf(other).Value - ValueOf(name).Value));
    }

    // Only its domain keeps the index in range.
    private void AddDefinedIndex()
    {
        int count = random.Next(2, 5);
        IntExpr difference = Pick(narrow) - Pick(narrow);
        IntVar index = Define(difference + (Between(0, count - 1) - ValueOf(difference).Value), Domain.Range(0, count - 1));
        BoolExpr use = Chance(2)
            ? Element(Some(count, count, Flag), index)
            : Comparison(Element(Some(count, count, () => Number(0)), index));
        if (Chance(2)) Define(use);
        else Require(MadeTrue(use));
    }

    // The same object again, an equal copy, or one that differs in a single place.
    private void AddRepeat()
    {
        if (conditions.Count == 0) return;
        BoolExpr old = Pick(conditions);
        if (PlantedModel.Parts(old).Exists(part => part.Op == Op.Global && part.Operands.Length > 6)) return;
        Require(random.Next(4) switch { 0 => old, 1 => new ExprCopier(_ => null).Copy(old), _ => MadeTrue(Mutated(old)) });
    }

    // Two groups of one shape that differ only in whether a defined variable may be 0. Neither domain narrows another variable.
    private void AddLookAlikes()
    {
        IntVar Small(long value) => NewInt(value, Domain.Range(0, 2));
        long shift = Chance(3) ? 0 : 2;
        Domain whole = Domain.Range(shift - 2, shift + 2);
        IntVar name = Define(Small(Between(1, 2)) - Small(0) + shift, Domain.Of(whole.Values.Where(value => value != 0)));
        IntVar twinName = Define(Small(0) - Small(Chance(4) ? Between(0, 2) : shift) + shift, whole);
        IntVar other = Small(Between(0, 2));
        Dictionary<Expr, Expr> twins = new() { [name] = twinName, [other] = Small(Between(0, 2)) };

        BoolExpr meaning = ConditionOn(name, other), twin = new ExprCopier(twins.GetValueOrDefault).Copy(meaning);
        foreach (BoolExpr each in Shuffled([meaning, twin])) groups.Add([Require(NewBool(ValueOf(each) == 1) == each)]);
    }

    // Some hold whenever x is not 0, which takes more than the rules to see.
    private BoolExpr ConditionOn(IntExpr x, IntExpr y) => random.Next(6) switch
    {
        0 => x * y % x == 0,
        1 => x * y / x == y,
        2 => Abs(y % x) <= y,
        3 => Comparison(Element([y, 1, 2, y], x - 1)),
        _ => Comparison(Operation(() => Chance(2) ? x : y, () => y < x)),
    };

    private void AddGroup()
    {
        static bool IsSmall(BoolExpr condition) => PlantedModel.Parts(condition) is { Count: < 12 } parts
            && parts.OfType<IntExpr>().All(number => number.Bounds.Magnitude < 12);
        BoolExpr[] members = [.. conditions.TakeLast(3).Where(IsSmall)];
        if (members.Length > 0) groups.Add(members);
    }

    private void AddGlobal() => Require(Pick(Globals)(this, random.Next(2, 9)));

    private void AddGlobalInContext()
    {
        BoolExpr global = Pick(Globals)(this, random.Next(1, 5));
        if (Chance(2)) global = Mutated(global);
        if (Chance(3)) Define(global);
        else Require(MadeTrue(random.Next(4) switch { 0 => global, 1 => Flag() ^ global, _ => Condition(0).Implies(global) }));
    }

    private void AddSchedule()
    {
        int tasks = random.Next(3, 8);
        Require(Chance(2) ? PlantCumulative(tasks) : PlantDisjunctive(tasks));
        for (int i = random.Next(3); i > 0; i--) Require(Tight(Pick(narrow) - Pick(narrow)));
    }

    // Sums with a common part, one of them bounded from both sides in two constraints.
    private void AddSums()
    {
        IntExpr[] items = Holding(Word(random.Next(2, 5), 5));
        long[] weights = [.. items.Select(_ => Between(1, 3))];
        IntExpr Common() => WeightedSum(weights, items);
        for (int i = random.Next(1, 4); i > 0; i--) Require(Tight(Common() + (Chance(3) ? 0 : Weighted(Some(1, 2, () => Number(0))))));
        costs.Add(Weighted(items));
    }

    // Long enough for mergers.
    private void AddLongSum()
    {
        var (count, most) = Chance(4) ? (3, 60) : (random.Next(3, 7), 12);
        IntExpr Term(long value) => HasRoom ? NewInt(value, Domain.Range(0, most)) : Holding(value);
        Require(Tight(Chance(3) ? Count(Some(10, 20, () => Condition(0))) : Sum(Word(count, most + 1).Select(Term))));
    }

    // Different integers, often a permutation, and sums over them.
    private void AddLabelling()
    {
        int count = random.Next(4, 8), spare = Chance(2) ? 0 : 2;
        IntExpr[] labels = [.. Permutation(count + spare)[..count].Select(value => NewInt(value + 1, Domain.Range(1, count + spare)))];
        if (Chance(4)) Require(All(labels.SelectMany((label, i) => labels[..i].Select(other => label != other))));
        else Require(AllDifferent(labels));
        foreach (IntExpr[] part in Shuffled(labels).Chunk(random.Next(2, count)).Append(Shuffled(labels)[..3]))
        {
            IntExpr sum = Sum(part);
            if (!Chance(4)) Require(Chance(3) ? Tight(sum) : sum == ValueOf(sum).Value);
        }
        costs.Add(Weighted(labels[..3]));
    }

    // Heavy weights on a long permutation make the formula look dear, so local search goes first.
    private void AddHeavyLabelling()
    {
        const int Count = 14;
        IntExpr[] labels = [.. Permutation(Count).Select(value => NewInt(value, Domain.Range(0, Count - 1)))];
        IntExpr weight = WeightedSum([.. labels.Select(_ => Between(100, 5000))], labels);
        Require(AllDifferent(labels));
        Require(weight <= Math.Max(ValueOf(weight).Value, weight.Bounds.Max * 3 / 4));
        Require(Tight(labels[0] + labels[1]));
        model.Minimize(labels[0] + 2 * labels[2]);
    }

    // Values that follow the weights make the proof long enough for every tactic to get a turn.
    private void AddKnapsack()
    {
        BoolExpr[] packed = Some(18, 20, () => NewBool(Chance(2)));
        long[] weights = [.. packed.Select(_ => Between(5, 20))];
        IntExpr weight = WeightedSum(weights, packed);
        Require(weight <= ValueOf(weight).Value);
        model.Maximize(WeightedSum([.. weights.Select(each => each + Between(0, 4))], packed));
    }

    // Choices that exclude each other, under a budget.
    private void AddChoices()
    {
        int count = random.Next(3, 6), chosen = random.Next(count + 1);
        BoolExpr[] choices = [.. Enumerable.Range(0, count).Select(i => NewBool(i == chosen))];
        Require(chosen < count && Chance(2) ? ExactlyOne(choices) : AtMostOne(choices));
        BoolExpr[] items = [.. choices, .. Some(1, 4, Flag)];
        IntExpr Priced() => WeightedSum([.. items.Select(_ => Between(1, 12))], items);
        Require(Tight(Priced()));
        costs.Add(Priced());
    }

    // Gates on the same inputs, and implications that may close a cycle.
    private void AddGates()
    {
        BoolExpr[] inputs = Some(2, 4, Flag);
        for (int i = 0; i < 2; i++)
            Define(random.Next(3) switch { 0 => All(Shuffled(inputs)), 1 => Any(inputs), _ => Xor(Shuffled(inputs)) });
        BoolExpr[] ring = Some(2, 3, () => MadeTrue(Flag()));
        for (int i = Chance(2) ? 0 : 1; i < ring.Length; i++) Require(ring[i].Implies(ring[(i + 1) % ring.Length]));
    }

    // Nearly each of some Booleans conflicts with each of some others, which one new variable says in fewer clauses.
    private void AddConflicts()
    {
        BoolExpr[] some = Some(3, 5, () => NewBool(Chance(3))), others = Some(4, 6, () => NewBool(Chance(6)));
        foreach (BoolExpr clause in some.SelectMany(_ => others, (one, other) => !one | !other))
            if (ValueOf(clause) == 1 && !Chance(12)) Require(clause);
        costs.Add(-Count([.. some, .. others]));
    }

    private void AddObjectives()
    {
        for (int count = Chance(4) ? 0 : Chance(6) ? 2 : 1; count > 0; count--)
        {
            IntExpr value = costs.Count > 0 && !Chance(3) ? Sum(Shuffled(costs).Take(2)) : Weighted(Some(1, 4, () => NumberWithValue(1)));
            if (Chance(3))
            {
                IntVar named = NewInt(ValueOf(value).Value, Around(ValueOf(value).Value, Math.Max(value.Bounds.Magnitude / 2, 1)));
                model.Require(named == value, default);
                value = named;
            }
            model.Optimize(new(value, Maximize: Chance(3)));
        }
    }
}
