using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The result is at least the item of some option that holds, so it is at least the least item that may still be chosen.</summary>
internal sealed class ElementPropagator : Propagator
{
    private readonly Affine result;

    // In order of their items' first lower bounds.
    private readonly (Atom IsChosen, Affine Item)[] options;
    private readonly long[] floors;

    // The option that last allowed the result's bound. It mostly still does.
    private int support;

    public ElementPropagator(Trail trail, Affine result, (Atom IsChosen, Affine Item)[] options)
    {
        (this.result, this.options, floors) = (result, options, Array.ConvertAll(options, option => trail.Min(option.Item)));
        Array.Sort(floors, options);
    }

    public override bool HasShortReasons => options.Length <= 8;

    public override void Watch(Watchers watchers)
    {
        foreach (var (isChosen, item) in options)
        {
            watchers.OnTrue(!isChosen, this);
            watchers.OnMin(item, this);
        }
    }

    public override bool Propagate(Trail trail)
    {
        if (!trail.IsFalse(options[support].IsChosen) && trail.Min(options[support].Item) <= trail.Min(result)) return true;
        long least = trail.Max(result) + 1;
        int i = 0;
        for (; i < options.Length && floors[i] < least; i++)
            if (!trail.IsFalse(options[i].IsChosen) && trail.Min(options[i].Item) < least)
                (least, support) = (trail.Min(options[i].Item), i);
        trail.Charge(2L * i);
        return least <= trail.Min(result) || trail.InferUnlessCreeping(result.AtLeast(least), this, 0);
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        long needed = Needed(result, atom);
        for (int i = 0; i < options.Length && floors[i] < needed; i++)
        {
            var (isChosen, item) = options[i];
            reason.Add(reason.Min(item) >= needed ? item.AtLeast(needed) : !isChosen);
        }
    }
}
