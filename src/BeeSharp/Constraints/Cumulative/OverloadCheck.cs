using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>The tasks that lie within a window of time have no more energy than the capacity gives that window.</summary>
internal sealed class OverloadCheck(ResourceTask[] tasks, Affine capacity) : ResourcePropagator(tasks)
{
    private readonly ThetaLambdaTree tree = new(tasks.Length);
    private readonly Ranking byLatestEnd = new(tasks.Length);

    public override void Watch(Watchers watchers)
    {
        base.Watch(watchers);
        watchers.OnMin(-capacity, this);
    }

    public override bool Propagate(Trail trail)
    {
        long rate = trail.Max(capacity);
        if (rate == 0) return true;
        Read(trail);
        trail.Charge((long)Tasks.Length * (tree.Cost + 6));
        RankByEarliestStart();
        tree.Clear();
        foreach (int task in byLatestEnd.By(LatestEnd))
        {
            if (!IsPresent[task]) continue;
            tree.SetWhite(Leaf[task], rate * EarliestStart[task], Length[task] * trail.Min(Tasks[task].Demand));
            if (tree.Envelope > rate * LatestEnd[task]) return trail.Infer(Atom.False, this, trail.Keep(new(0, 0, LatestEnd[task])));
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason) =>
        ExplainOverload(reason.Kept(data).Value, -reason.AddMin(-capacity), reason);
}
