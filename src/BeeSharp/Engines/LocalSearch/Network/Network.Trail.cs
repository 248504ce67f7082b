using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeeSharp.Engines.Propagation;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

// The move under way: what it has changed, what that is worth, and how to keep or undo it. Also one state to come back to.
internal sealed partial class Network
{
    private const int BytesPerWrite = 16;

    private readonly List<Invariant> violated = [];
    private readonly List<int> unsaved = [];
    private (int Cell, long Before)[] trail = [];
    private int trailLength;
    private bool isMarked;
    private double guidanceRise;
    private long[] kept = [], saved = [];
    private bool[] isUnsaved = [];

    public double CostWeight { get; set; }

    public double PenaltyWeight { get; set; } = 1;

    /// <summary>How far invariants may <see cref="AddGuidance"/> from the true cost to give it a slope, from 1 down to nearly 0.</summary>
    public double Smoothing { get; set; } = 1;

    /// <summary>The weighted violations before this move.</summary>
    public double Penalty { get; private set; }

    public double PenaltyRise { get; private set; }

    public long CostRise => cells[costCell] - kept[costCell];

    /// <summary>What this move has added to the cost and to the terms that give a flat cost a slope.</summary>
    public double GuidedRise => CostRise + guidanceRise;

    /// <summary>By how much this move makes things worse.</summary>
    public double Rise => CostWeight * GuidedRise + PenaltyWeight * PenaltyRise;

    /// <summary>The invariants that were violated before this move.</summary>
    public ReadOnlySpan<Invariant> Violated => CollectionsMarshal.AsSpan(violated);

    public ReadOnlySpan<(int Cell, long Before)> Trail => trail.AsSpan(0, trailLength);

    public ReadOnlySpan<long> Saved => saved.AsSpan(0, Domains.Length);

    public Mark Here
    {
        get
        {
            isMarked = true;
            return new(trailLength, PenaltyRise, guidanceRise, Vacated);
        }
    }

    /// <summary>The value, or position in an exactly-one, that this move gave up last. Handing it on makes a swap.</summary>
    public long Vacated { get; set; }

    /// <summary>A cell's value before this move.</summary>
    public long Kept(int cell) => kept[cell];

    public bool HasMoved(int variable) => cells[variable] != kept[variable];

    public void AddGuidance(double change) => guidanceRise += change;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int cell, long value)
    {
        if (trailLength == trail.Length) MakeRoom();
        trail[trailLength++] = (cell, cells[cell]);
        cells[cell] = value;
    }

    /// <summary>Goes back to a mark at which no invariant was awake. The default is the start of the move.</summary>
    public void Undo(Mark mark = default)
    {
        agenda.Clear();
        Charge(trailLength - mark.Length);
        for (int i = trailLength - 1; i >= mark.Length; i--) cells[trail[i].Cell] = trail[i].Before;
        (trailLength, PenaltyRise, guidanceRise, Vacated) = mark;
        isMarked &= trailLength > 0;
    }

    /// <summary>Ends a move, which has settled.</summary>
    public void Keep()
    {
        Charge(2 * trailLength);
        foreach (var (cell, _) in Trail)
        {
            if (kept[cell] == cells[cell]) continue;
            kept[cell] = cells[cell];
            if (!isUnsaved[cell]) unsaved.Add(cell);
            isUnsaved[cell] = true;
            if (invariantAt[cell] is { } invariant) Enlist(invariant);
        }
        Penalty = violated.Count == 0 ? 0 : Penalty + PenaltyRise;
        (trailLength, PenaltyRise, guidanceRise, isMarked) = (0, 0, 0, false);
    }

    /// <summary>Adds up the penalty afresh, between moves.</summary>
    public void Reweigh()
    {
        Charge(violated.Count);
        Penalty = 0;
        foreach (Invariant invariant in violated) Penalty += invariant.Weight * invariant.Violation;
    }

    public void Save()
    {
        foreach (int cell in unsaved) (saved[cell], isUnsaved[cell]) = (cells[cell], false);
        unsaved.Clear();
    }

    public void Restore()
    {
        foreach (int cell in unsaved) Write(cell, saved[cell]);
        Keep();
        Reweigh();
    }

    // A move that sets all variables can write each cell for each of them. Without a mark to go back to, the first write is enough.
    private void MakeRoom()
    {
        Charge(4L * trailLength);
        if (isMarked)
        {
            Budget.Spend((long)BytesPerWrite * trailLength);
            Array.Resize(ref trail, 2 * trailLength);
            return;
        }
        var isListed = new bool[cellCount];
        int listed = 0;
        foreach (var write in trail)
        {
            if (!isListed[write.Cell]) trail[listed++] = write;
            isListed[write.Cell] = true;
        }
        trailLength = listed;
    }

    private void Enlist(Invariant invariant)
    {
        if (invariant.Violation > 0 == invariant.Place >= 0) return;
        if (invariant.Place < 0)
        {
            invariant.Place = violated.Count;
            violated.Add(invariant);
            return;
        }
        Invariant last = violated[^1];
        (violated[invariant.Place], last.Place) = (last, invariant.Place);
        violated.RemoveAt(violated.Count - 1);
        invariant.Place = -1;
    }

    public readonly record struct Mark(int Length, double PenaltyRise, double GuidanceRise, long Vacated);
}
