using System.Numerics;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Stops bounds that creep round a cycle. When a side keeps rising, it follows the latest reasons back until a side comes up twice.
/// If each step between says target >= source + weight, and the weights add up to more than 0, the steps' conditions are a conflict.
/// </summary>
internal sealed class CycleDetector(Trail trail, List<Propagator> propagators) : Propagator
{
    private const int SuspectRises = 3, FirstLook = 8;

    private readonly Reason traced = new(trail, propagators);

    // Events, each followed by the latest of its reasons, and where on that path each side is.
    private readonly List<int> path = [];
    private readonly Dictionary<Side, int> places = [];

    private long suspects;

    public void OnFixpoint() => suspects = 0;

    /// <summary>For an event that is not the first on its side. False on a conflict.</summary>
    public bool OnRepeat(int index)
    {
        // Looking only at powers of two costs little, and still catches a cycle within a few rounds.
        if (!trail.HasRisen(index, SuspectRises) || ++suspects < FirstLook || !BitOperations.IsPow2(suspects)) return true;
        return FindCycle(index) is not { } start || !IsPositive(start) || trail.Infer(Atom.False, this, 0);
    }

    public override void Explain(Atom atom, int data, Reason reason) => reason.Atoms.AddRange(traced.Atoms);

    private bool MayFollow(int index) =>
        trail.IsOnThisLevel(index) && trail[index].Cause is not Event.NoCause and var cause
        && propagators[cause].Priority == Priority.Cheap;

    /// <summary>Where on the path the cycle starts. The path's last event is on the same side.</summary>
    private int? FindCycle(int index)
    {
        path.Clear();
        places.Clear();
        for (; MayFollow(index); index = LatestReason(index))
        {
            path.Add(index);
            if (!places.TryAdd(trail[index].Side, path.Count - 1)) return places[trail[index].Side];
        }
        return null;
    }

    private int LatestReason(int index)
    {
        traced.Atoms.Clear();
        traced.ExplainEvent(index, trail[index].Asked);
        trail.Charge(20 + 4L * traced.Atoms.Count);
        int latest = Trail.NoEvent;
        foreach (Atom atom in traced.Atoms) latest = Math.Max(latest, trail.EventOf(atom));
        return latest;
    }

    private bool IsPositive(int start)
    {
        traced.Atoms.Clear();
        Int128 total = 0;
        for (int step = start; step + 1 < path.Count; step++)
        {
            if (traced.ExplainStep(path[step], source: trail[path[step + 1]].Side) is not { } weight) return false;
            total += weight;
        }
        return total > 0;
    }
}
