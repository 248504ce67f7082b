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
        [p => p.AddVariable(), p => p.AddSums(), p => p.AddChoices()],
        [p => p.AddChoices(), p => p.AddGates()],
    ];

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
        if (Chance(3) && definitions.ContainsKey(other)) Require(other == name + (ValueOf(other).Value - ValueOf(name).Value));
    }

    // Only its domain keeps the index in range.
    private void AddDefinedIndex()
    {
        int count = random.Next(2, 5);
        IntExpr difference = Pick(narrow) - Pick(narrow);
        IntVar index = Define(difference + (Between(0, count - 1) - ValueOf(difference).Value), Domain.Range(0, count - 1));
        BoolExpr use = Chance(2) ? Element(Some(count, count, Flag), index) : Comparison(Element(Some(count, count, () => Number(0)), index));
        if (Chance(2)) Define(use);
        else Require(MadeTrue(use));
    }

    // The same object again, an equal copy, or one that differs in a single place.
    private void AddRepeat()
    {
        if (conditions.Count == 0) return;
        BoolExpr old = Pick(conditions);
        if (PlantedModel.Parts(old).Exists(part => part.Op >= Op.AllDifferent && part.Operands.Length > 6)) return;
        Require(random.Next(4) switch { 0 => old, 1 => new ExprCopier(_ => null).Copy(old), _ => MadeTrue(Mutated(old)) });
    }

    // Two groups of one shape on variables with the same domains, but for those of the defined variables.
    private void AddLookAlikes()
    {
        IntVar Small() => NewInt(Between(0, 2), Domain.Range(0, 2));
        IntExpr difference = Small() - Small();
        IntVar name = Define(difference, Around(ValueOf(difference).Value, 1)), other = Small();
        IntExpr number = random.Next(5) switch
        {
            0 => other / name,
            1 => other % name,
            2 => Element([other, 1, 2], name),
            _ => Operation(() => Chance(2) ? name : other, () => other < name),
        };
        BoolExpr meaning = Compare(number, Between(-2, 2));
        BoolExpr twin = new ExprCopier(Twin(name)).Copy(meaning);
        foreach (BoolExpr each in Shuffled([meaning, twin])) groups.Add([Require(NewBool(ValueOf(each) == 1) == each)]);
    }

    private Func<Expr, Expr> Twin(IntVar defined)
    {
        Expr Fresh(Expr part) => part is IntVar old ? NewInt(Between(old.Domain.Min, old.Domain.Max), old.Domain) : null;
        IntExpr meaning = new ExprCopier(Fresh).Copy((IntExpr)definitions[defined]);
        IntVar twin = Define(meaning, Domain.Of([.. defined.Domain.Values, ValueOf(meaning).Value]));
        return part => part == (Expr)defined ? twin : Fresh(part);
    }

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

        // Heavy weights make the formula look dear, so local search goes first.
        IntExpr heavy = WeightedSum([.. labels.Select(_ => Between(100, 5000))], labels);
        if (Chance(6)) Require(heavy <= ValueOf(heavy).Value + 5000);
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
        for (int i = 0; i < 2; i++) Define(random.Next(3) switch { 0 => All(Shuffled(inputs)), 1 => Any(inputs), _ => Xor(Shuffled(inputs)) });
        BoolExpr[] ring = Some(2, 3, () => MadeTrue(Flag()));
        for (int i = Chance(2) ? 0 : 1; i < ring.Length; i++) Require(ring[i].Implies(ring[(i + 1) % ring.Length]));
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
