using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>
/// Grows a random model round a solution. Each variable gets its value when it is declared, and each constraint is made to hold there.
/// This part declares variables; the others make expressions, global constraints and whole pieces of models.
/// </summary>
internal sealed partial class Planter(int seed)
{
    public const int FewestVariables = 10, MostVariables = 60;

    // The largest piece declares no more variables than this once the model has reached its size.
    private const int Overshoot = 14;

    private const int Rarity = 50;

    private readonly Random random = new(seed);
    private readonly Model model = new();
    private readonly long[] values = new long[MostVariables];
    private readonly List<IntVar> narrow = [], wide = [];
    private readonly List<BoolVar> flags = [];
    private readonly List<BoolExpr> conditions = [];
    private readonly List<BoolExpr[]> groups = [];
    private readonly List<IntExpr> costs = [];
    private readonly HashSet<IntVar> defined = [];
    private int size;

    private bool HasRoom => model.AllVariables.Count < size;

    public PlantedModel Grow()
    {
        size = FewestVariables + (int)((MostVariables - Overshoot - FewestVariables + 1) * Math.Pow(random.NextDouble(), 2));
        for (int i = 0; i < 3; i++) NewInt(Between(-2, 5));
        NewBool(Chance(2));
        if (Chance(Rarity)) Pick(Rarities)(this);
        else GrowFrom(Pick(Themes));

        // Definitions then come after their uses as often as before.
        BoolExpr[] ordered = [.. conditions];
        if (Chance(2)) random.Shuffle(ordered);
        ILookup<BoolExpr, Constraint> added = ordered.ToLookup(condition => condition, condition => model.Require(condition, default));
        foreach (BoolExpr[] group in groups) model.Group(group.Select(member => added[member].First()));
        if (model.Objectives.Count == 0) AddObjectives();
        if (Chance(8)) model.Hint(Pick(narrow), Between(-2, 5));
        for (int steps = Chance(3) ? random.Next(1, 3) : 0; steps > 0; steps--)
            model.SearchPlan.Add(new(Some(1, 8, () => Pick(model.AllVariables)), AnyOf<ItemChoice>(), AnyOf<ValueChoice>()));
        return new(model, values[..model.AllVariables.Count]);
    }

    private void GrowFrom(Action<Planter>[] theme)
    {
        while (HasRoom || conditions.Count < 4) Pick(theme)(this);
    }

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private long Between(long min, long max) => random.NextInt64(min, max + 1);

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private T AnyOf<T>() where T : struct, Enum => Pick(Enum.GetValues<T>());

    private T[] Some<T>(int least, int most, Func<T> make) => [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => make())];

    private T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        random.Shuffle(shuffled);
        return shuffled;
    }

    /// <summary>The planted value: 0 or 1 for a Boolean, and null for an integer that has none.</summary>
    private long? ValueOf(Expr expr) => (long?)Evaluator.Evaluate(expr, values);

    private BoolExpr MadeTrue(BoolExpr condition) => ValueOf(condition) == 1 ? condition : !condition;

    private BoolExpr Require(BoolExpr condition)
    {
        if (ValueOf(condition) != 1) throw new InvalidOperationException($"Seed {seed} plants a solution that breaks {condition}.");
        conditions.Add(condition);
        return condition;
    }

    private BoolVar NewBool(bool value, bool hidden = false)
    {
        values[model.AllVariables.Count] = value ? 1 : 0;
        flags.Add(model.DeclareBool($"b{model.AllVariables.Count}", hidden, default));
        return flags[^1];
    }

    private IntVar NewInt(long value) => NewInt(value, Around(value, Chance(8) ? 25 : 3), hidden: Chance(12));

    private IntVar NewInt(long value, Domain domain, bool hidden = false)
    {
        values[model.AllVariables.Count] = value;
        IntVar variable = model.DeclareInt($"x{model.AllVariables.Count}", domain, hidden, default);
        (Math.Max(-domain.Min, domain.Max) <= 100 ? narrow : wide).Add(variable);
        return variable;
    }

    /// <summary>A domain that holds the value, and sometimes has holes.</summary>
    private Domain Around(long value, long reach)
    {
        long min = value - Between(0, reach), max = value + Between(0, reach);
        if (!Chance(4)) return Domain.Range(min, max);
        return Domain.OfRanges((min, Between(min, value)), (value, value), (Between(value, max), max));
    }

    /// <summary>A hidden name for an expression that has a value, mostly with a tighter domain than the expression's.</summary>
    private IntVar Define(IntExpr meaning)
    {
        long value = ValueOf(meaning).Value;
        Domain domain = Chance(4) ? Domain.Range(meaning.Bounds.Min, meaning.Bounds.Max) : Around(value, Math.Max(2, Math.Abs(value) / 4));
        return Define(meaning, domain);
    }

    private IntVar Define(IntExpr meaning, Domain domain)
    {
        IntVar name = NewInt(ValueOf(meaning).Value, domain, hidden: true);
        Require(Chance(2) ? name == meaning : meaning == name);
        defined.Add(name);
        return name;
    }

    private BoolVar Define(BoolExpr meaning)
    {
        bool isOpposite = Chance(4);
        BoolVar name = NewBool(ValueOf(meaning) == 1 != isOpposite, hidden: !Chance(3));
        Require(isOpposite ? name != meaning : name == meaning);
        return name;
    }

    /// <summary>An integer with this planted value: a new variable, an old one, a view of an old one, or a constant.</summary>
    private IntExpr Holding(long value)
    {
        if (HasRoom && !Chance(3)) return NewInt(value);
        IntVar old = Pick(narrow);
        long own = ValueOf(old).Value;
        IntExpr view = own == value ? old : Chance(4) ? own + value - old : old + (value - own);
        return Chance(6) ? value : HasRoom && Chance(3) ? Define(view) : view;
    }

    private IntExpr[] Holding(IEnumerable<long> wanted) => [.. wanted.Select(Holding)];
}
