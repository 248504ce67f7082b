using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>On one machine, a job comes after all those that must start before it can end (Vilím 2004).</summary>
internal sealed class DetectablePrecedences(ResourceTask[] jobs) : ResourcePropagator(jobs)
{
    private readonly ThetaLambdaTree tree = new(jobs.Length);
    private readonly Ranking byEarliestEnd = new(jobs.Length), byLatestStart = new(jobs.Length);

    public override bool Propagate(Trail trail)
    {
        Read(trail);
        RankByEarliestStart();
        int[] starters = byLatestStart.By(LatestStart);
        int entered = 0, changes = 0;
        tree.Clear();
        foreach (int job in byEarliestEnd.By(EarliestEnd))
        {
            for (; entered < starters.Length && LatestStart[starters[entered]] < EarliestEnd[job]; entered++) Enter(starters[entered]);
            if (Length[job] == 0 || tree.Envelope <= EarliestStart[job]) continue;

            bool isInside = IsPresent[job] && LatestStart[job] < EarliestEnd[job];
            if (isInside) tree.Remove(Leaf[job]);
            if (tree.Envelope > EarliestStart[job] && !Push(trail, tree.Envelope, new(job, 0, EarliestEnd[job]))) return false;
            if (isInside) Enter(job);
            changes += isInside ? 2 : 0;
        }
        trail.Charge((long)(entered + changes) * tree.Cost + 8L * Jobs.Length);
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (pushed, _, earliestEnd) = reason.Kept(data);
        long bound = ExplainPush(pushed, atom, reason).Bound;
        List<Placed> ahead = Before(earliestEnd - 1, byEnd: false, pushed, reason);
        var (count, length) = Reaching(ahead, 1, bound);
        long latestStart = long.MinValue;
        for (int k = 0; k < count; k++) latestStart = Math.Max(latestStart, reason.Max(Jobs[ahead[k].Index].Start));
        for (int k = 0; k < count; k++)
        {
            AddFrom(bound - length, ahead[k].Index, reason);
            reason.Add(Jobs[ahead[k].Index].Start.AtMost(latestStart));
        }
        reason.Add(Jobs[pushed].End.AtLeast(latestStart + 1));
    }

    private void Enter(int job)
    {
        if (IsPresent[job]) tree.SetWhite(Leaf[job], EarliestStart[job], Length[job]);
    }
}
