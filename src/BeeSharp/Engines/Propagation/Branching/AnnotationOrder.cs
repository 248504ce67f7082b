using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Searches as the modeller advises.</summary>
internal sealed class AnnotationOrder(LcgEngine engine, EqualityAtoms bits, SearchStep<Affine>[] plan, int seed) : IBranchingRule
{
    // Past this, taking values away one by one would never end.
    private const int MostSteps = 256;

    private readonly Trail trail = engine.Trail;
    private readonly Random random = new(seed);

    // All items before this place in the plan are fixed.
    private int step, first;

    public bool AllowsRestarts => false;

    public void OnBacktrack() => (step, first) = (0, 0);

    public Atom? Next()
    {
        for (; step < plan.Length; (step, first) = (step + 1, 0))
        {
            Affine[] items = plan[step].Items;
            for (; first < items.Length && trail.IsFixed(items[first].Variable); first++) trail.Charge(1);
            if (first < items.Length) return Decision(Pick(items.AsSpan(first), plan[step].Item), plan[step].Value);
        }
        return null;
    }

    private Affine Pick(ReadOnlySpan<Affine> items, ItemChoice choice)
    {
        if (choice == ItemChoice.InOrder) return items[0];
        var (best, leastRank) = (items[0], double.MaxValue);
        foreach (Affine item in items)
            if (!trail.IsFixed(item.Variable) && Rank(item, choice) is var rank && rank < leastRank) (best, leastRank) = (item, rank);
        trail.Charge(3L * items.Length);
        return best;
    }

    private double Rank(Affine item, ItemChoice choice) => choice switch
    {
        ItemChoice.LeastMinimum => trail.Min(item),
        ItemChoice.GreatestMaximum => -trail.Max(item),
        ItemChoice.MostValues => -Size(item.Variable),
        ItemChoice.MostActive => Size(item.Variable) / (1 + engine.Brancher.ActivityOf(item.Variable)),
        _ => Size(item.Variable),
    };

    private long Size(int variable)
    {
        long size = trail.Size(variable), min = trail.Min(variable), max = trail.Max(variable);
        Dictionary<long, Atom> own = bits.Of(variable);
        foreach (var (value, bit) in own) size -= min < value && value < max && trail.IsFalse(bit) ? 1 : 0;
        trail.Charge(5 + 2L * own.Count);
        return size;
    }

    private Atom Decision(Affine item, ValueChoice choice)
    {
        Side side = item.Side;
        long min = trail.Lower(side), max = trail.Upper(side), middle = min + (max - min) / 2;
        return choice switch
        {
            ValueChoice.Least => !new Atom(side, min + 1),
            ValueChoice.Greatest => new(side, max),
            ValueChoice.NotLeast when max - min <= MostSteps => new(side, min + 1),
            ValueChoice.NotGreatest when max - min <= MostSteps => !new Atom(side, max),
            ValueChoice.LowerHalf or ValueChoice.NotGreatest => !new Atom(side, middle + 1),
            ValueChoice.UpperHalf or ValueChoice.NotLeast => new(side, middle + 1),
            ValueChoice.Middle => Toward(side, middle),
            _ => Toward(side, random.NextInt64(min, max + 1)),
        };
    }

    // Without a bit for the value, the domain is cut there.
    private Atom Toward(Side side, long value)
    {
        if (bits.Of(side.Variable).TryGetValue(side.Given(value), out Atom bit) && !trail.IsFalse(bit) && !trail.IsTrue(bit)) return bit;
        return value < trail.Upper(side) ? !new Atom(side, value + 1) : new(side, value);
    }
}
