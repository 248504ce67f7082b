using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The jobs that lie within a window of time have no more energy than the capacity gives that window.</summary>
internal sealed class OverloadCheck(ResourceTask[] jobs, Affine capacity) : ResourcePropagator(jobs)
{
    private readonly ThetaLambdaTree tree = new(jobs.Length);
    private readonly Ranking byLatestEnd = new(jobs.Length);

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
        trail.Charge((long)Jobs.Length * (tree.Cost + 6));
        RankByEarliestStart();
        tree.Clear();
        foreach (int job in byLatestEnd.By(LatestEnd))
        {
            if (!IsPresent[job]) continue;
            tree.SetWhite(Leaf[job], rate * EarliestStart[job], Length[job] * trail.Min(Jobs[job].Demand));
            if (tree.Envelope > rate * LatestEnd[job]) return trail.Infer(Atom.False, this, trail.Keep(new(0, 0, LatestEnd[job])));
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason) =>
        ExplainOverload(reason.Kept(data).Value, -reason.AddMin(-capacity), reason);
}
