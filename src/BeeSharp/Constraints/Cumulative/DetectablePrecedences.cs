using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>On one machine, a task comes after all those that must start before it can end (Vilím 2004).</summary>
internal sealed class DetectablePrecedences(ResourceTask[] tasks) : ResourcePropagator(tasks)
{
    private readonly ThetaLambdaTree tree = new(tasks.Length);
    private readonly Ranking byEarliestEnd = new(tasks.Length), byLatestStart = new(tasks.Length);

    public override bool Propagate(Trail trail)
    {
        Read(trail);
        RankByEarliestStart();
        int[] starters = byLatestStart.By(LatestStart);
        int entered = 0, changes = 0;
        tree.Clear();
        foreach (int task in byEarliestEnd.By(EarliestEnd))
        {
            for (; entered < starters.Length && LatestStart[starters[entered]] < EarliestEnd[task]; entered++) Enter(starters[entered]);
            if (Length[task] == 0 || tree.Envelope <= EarliestStart[task]) continue;

            bool isInside = IsPresent[task] && LatestStart[task] < EarliestEnd[task];
            if (isInside) tree.Remove(Leaf[task]);
            if (tree.Envelope > EarliestStart[task] && !Push(trail, tree.Envelope, new(task, 0, EarliestEnd[task]))) return false;
            if (isInside) Enter(task);
            changes += isInside ? 2 : 0;
        }
        trail.Charge((long)(entered + changes) * tree.Cost + 8L * Tasks.Length);
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (pushed, _, earliestEnd) = reason.Kept(data);
        long bound = ExplainPush(pushed, atom, reason).Bound;
        List<Placed> ahead = Before(earliestEnd - 1, byEnd: false, pushed, reason);
        var (count, length) = Reaching(ahead, 1, bound);
        long latestStart = long.MinValue;
        for (int k = 0; k < count; k++) latestStart = Math.Max(latestStart, reason.Max(Tasks[ahead[k].Index].Start));
        for (int k = 0; k < count; k++)
        {
            AddFrom(bound - length, ahead[k].Index, reason);
            reason.Add(Tasks[ahead[k].Index].Start.AtMost(latestStart));
        }
        reason.Add(Tasks[pushed].End.AtLeast(latestStart + 1));
    }

    private void Enter(int task)
    {
        if (IsPresent[task]) tree.SetWhite(Leaf[task], EarliestStart[task], Length[task]);
    }
}
