using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// On one machine, the tasks that must end by a deadline have to fit before it. A further task that would not fit among them comes
/// after them all (Vilím 2004). With tasks of length 1 these are the Hall intervals of all-different.
/// </summary>
internal sealed class EdgeFinder(ResourceTask[] tasks) : ResourcePropagator(tasks)
{
    private const int Overloaded = -1;

    private readonly ThetaLambdaTree tree = new(tasks.Length);
    private readonly Ranking byLatestEnd = new(tasks.Length);

    public override bool Propagate(Trail trail)
    {
        Read(trail);
        trail.Charge(3L * Tasks.Length * tree.Cost);
        int[] taskAt = RankByEarliestStart(), byDeadline = byLatestEnd.By(LatestEnd);
        tree.Clear();
        for (int i = 0; i < Tasks.Length; i++)
        {
            if (IsPresent[i]) tree.SetWhite(Leaf[i], EarliestStart[i], Length[i]);
            else if (Length[i] > 0) tree.SetGrey(Leaf[i], EarliestStart[i], Length[i]);
        }

        for (int rank = Tasks.Length - 1; rank >= 0; rank--)
        {
            int last = byDeadline[rank];
            if (!IsPresent[last]) continue;
            long deadline = LatestEnd[last];
            if (tree.Envelope > deadline) return trail.Infer(Atom.False, this, trail.Keep(new(Overloaded, 0, deadline)));
            while (tree.GreyEnvelope > deadline)
            {
                int leaf = tree.Responsible();
                if (tree.Envelope > EarliestStart[taskAt[leaf]] && !Push(trail, tree.Envelope, new(taskAt[leaf], 0, deadline)))
                    return false;
                tree.Remove(leaf);
            }
            tree.SetGrey(Leaf[last], EarliestStart[last], Length[last]);
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (pushed, _, deadline) = reason.Kept(data);
        if (pushed == Overloaded)
        {
            ExplainOverload(deadline, capacity: 1, reason);
            return;
        }
        var (bound, energy) = ExplainPush(pushed, atom, reason);
        List<Placed> inside = Before(deadline, byEnd: true, pushed, reason);

        // With the crowd, which starts at the window or later, the task cannot end by the deadline.
        long window = reason.Min(Tasks[pushed].Start);
        int crowd = 0;
        for (; window + energy <= deadline; crowd++)
            (window, energy) = (Math.Min(window, inside[crowd].Start), energy + inside[crowd].Energy);
        window = deadline + 1 - energy;
        reason.Add(Tasks[pushed].Start.AtLeast(window));

        var (ahead, lengthAhead) = Reaching(inside, 1, bound);
        for (int k = 0; k < Math.Max(crowd, ahead); k++)
        {
            AddFrom(Math.Max(k < crowd ? window : long.MinValue, k < ahead ? bound - lengthAhead : long.MinValue), inside[k].Index, reason);
            reason.Add(Tasks[inside[k].Index].End.AtMost(deadline));
        }
    }
}
