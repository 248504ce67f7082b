using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Search;

namespace BeeSharp.Kinds;

/// <summary>
/// Two boxes can lie apart in four ways; if only one is left, they lie that way. It is for boxes too many for a Boolean on each way.
/// </summary>
internal sealed class NoOverlapPropagator(Rectangle[] boxes) : Propagator
{
    private const int Ways = 4, NoWay = -1;

    // Only the pairs with a box whose bounds have moved can have anything new to say.
    private readonly (long, long, long, long, long, long)[] seen = new (long, long, long, long, long, long)[boxes.Length];
    private bool isSeenWhole;

    public override Priority Priority => Priority.Costly;

    public override bool Lifts => false;

    public override void Watch(Watchers watchers)
    {
        foreach (Rectangle box in boxes)
        {
            watchers.OnBounds(box.X, this);
            watchers.OnBounds(box.Y, this);
            watchers.OnMin(box.Width, this);
            watchers.OnMin(box.Height, this);
        }
    }

    public override bool Propagate(Trail trail)
    {
        trail.Charge(8L * boxes.Length);
        bool canSkip = isSeenWhole;
        isSeenWhole = false;
        for (int i = 0; i < boxes.Length; i++)
        {
            Rectangle box = boxes[i];
            var now = (trail.Min(box.X), trail.Max(box.X), trail.Min(box.Y), trail.Max(box.Y), trail.Min(box.Width), trail.Min(box.Height));
            if (canSkip && now == seen[i]) continue;
            trail.Charge(10L * boxes.Length);
            for (int j = 0; j < boxes.Length; j++)
                if (j != i && !Separate(trail, i, j)) return false;
            seen[i] = now;
        }
        isSeenWhole = true;
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (i, j, inference) = reason.Kept(data);
        for (int way = 0; way < Ways; way++)
        {
            var (start, size, deadline) = Way(i, j, way);
            if (inference != 3 * way) reason.AddMin(-deadline);
            if (inference != 3 * way + 1) reason.AddMin(start);
            if (inference != 3 * way + 2) reason.AddMin(size);
        }
    }

    private (Affine Start, Affine Size, Affine Deadline) Way(int i, int j, int way)
    {
        var (first, second) = way % 2 == 0 ? (boxes[i], boxes[j]) : (boxes[j], boxes[i]);
        return way < 2 ? (first.X, first.Width, second.X) : (first.Y, first.Height, second.Y);
    }

    private bool Separate(Trail trail, int i, int j)
    {
        int only = NoWay;
        for (int way = 0; way < Ways; way++)
        {
            var (from, length, to) = Way(i, j, way);
            if (trail.Min(from) + trail.Min(length) > trail.Max(to)) continue;
            if (only != NoWay) return true;
            only = way;
        }
        if (only == NoWay) return Infer(Atom.False, NoWay);

        var (start, size, deadline) = Way(i, j, only);
        return Infer(deadline.AtLeast(trail.Min(start) + trail.Min(size)), 3 * only)
            && Infer(start.AtMost(trail.Max(deadline) - trail.Min(size)), 3 * only + 1)
            && Infer(size.AtMost(trail.Max(deadline) - trail.Min(start)), 3 * only + 2);

        bool Infer(Atom atom, int inference) => trail.IsTrue(atom) || trail.Infer(atom, this, trail.Keep(new(i, j, inference)));
    }
}
