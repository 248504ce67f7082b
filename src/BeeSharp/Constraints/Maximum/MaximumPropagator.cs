using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Some item reaches the result. So the result is at most the greatest item, and if only one can reach it, that one does.
/// </summary>
internal sealed class MaximumPropagator(Affine result, Affine[] items) : Propagator
{
    private const int Ceiling = -1;

    public override bool HasShortReasons => items.Length <= 8;

    public override void Watch(Watchers watchers)
    {
        watchers.OnMin(result, this);
        foreach (Affine item in items) watchers.OnMin(-item, this);
    }

    public override bool Propagate(Trail trail)
    {
        trail.Charge(2L * items.Length);
        long least = trail.Min(result), greatest = least - 1;
        int supports = 0, support = 0;
        for (int i = 0; i < items.Length; i++)
        {
            long max = trail.Max(items[i]);
            if (max >= least) (supports, support, greatest) = (supports + 1, i, Math.Max(greatest, max));
        }
        if (greatest < trail.Max(result) && !trail.InferUnlessCreeping(result.AtMost(greatest), this, Ceiling)) return false;
        return supports > 1 || least <= trail.Min(items[support])
            || trail.InferUnlessCreeping(items[support].AtLeast(least), this, support);
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        long border = data == Ceiling ? 1 - Needed(-result, atom) : Needed(items[data], atom);
        for (int i = 0; i < items.Length && data != Ceiling; i++)
            if (i != data) border = Math.Max(border, reason.Max(items[i]) + 1);
        for (int i = 0; i < items.Length; i++)
            if (i != data) reason.Add(items[i].AtMost(border - 1));
        if (data != Ceiling) reason.Add(result.AtLeast(border));
    }
}
