using System.Numerics;
using System.Runtime.CompilerServices;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>A clause that must be looked at when a side's bound reaches the threshold.</summary>
internal struct ClauseWatch
{
    public long Threshold;

    /// <summary>Another atom of the clause: while it is true, the clause need not be read.</summary>
    public Atom Blocker;

    public int Clause;
}

/// <summary>
/// The watchers of each side. A wide integer gathers hundreds, of which a step of its bound concerns few. So a list that grows long is
/// cut into several, each for one stretch of thresholds.
/// </summary>
internal sealed class WatchLists
{
    private const int LongList = 32, MostStretchBits = 5;

    private readonly SideLists<ClauseWatch> lists = new();
    private Layout[] layouts = [];
    private int listCount;

    public Span<ClauseWatch> this[int list] => lists[list];

    /// <summary>Must come before a side is watched.</summary>
    public void Reserve(int sides)
    {
        if (sides <= layouts.Length) return;
        int known = layouts.Length;
        Array.Resize(ref layouts, sides + sides / 4);
        foreach (ref Layout layout in layouts.AsSpan(known)) layout = new(listCount++);
    }

    /// <summary>The lists that hold a side's thresholds from one value to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Last) ListsOf(Side side, long from, long to)
    {
        if (side.Index >= layouts.Length) return (0, -1);
        ref Layout layout = ref layouts[side.Index];
        return layout.More == 0 ? (layout.First, layout.First) : (layout.ListOf(from), layout.ListOf(to));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Side side, in ClauseWatch watcher)
    {
        ref Layout layout = ref layouts[side.Index];
        int list = layout.More == 0 ? layout.First : layout.ListOf(watcher.Threshold);
        if (lists.Add(list, watcher) >= LongList && layout.More == 0 && watcher.Threshold != lists[list][0].Threshold) Cut(side);
    }

    public void Truncate(int list, int count) => lists.Truncate(list, count);

    public void Clear()
    {
        lists.Clear();
        for (listCount = 0; listCount < layouts.Length; listCount++) layouts[listCount] = new(listCount);
    }

    private void Cut(Side side)
    {
        int whole = layouts[side.Index].First;
        Span<ClauseWatch> watchers = lists[whole];
        var (least, most) = (long.MaxValue, long.MinValue);
        foreach (ClauseWatch watcher in watchers) (least, most) = (Math.Min(least, watcher.Threshold), Math.Max(most, watcher.Threshold));
        int shift = Math.Max(0, BitOperations.Log2((ulong)(most - least)) + 1 - MostStretchBits);
        layouts[side.Index] = new(listCount, More: (short)((most - least) >> shift), (byte)shift, least);
        listCount += layouts[side.Index].More + 1;
        foreach (ClauseWatch watcher in watchers) lists.Add(layouts[side.Index].ListOf(watcher.Threshold), watcher);
        lists.Truncate(whole, 0);
    }

    /// <summary>A first list and so many more. Each covers 2^shift thresholds from the origin, and the outer ones all beyond.</summary>
    private readonly record struct Layout(int First, short More = 0, byte Shift = 0, long Origin = 0)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int ListOf(long threshold) => unchecked(First + (int)Math.Min(Math.Max(threshold - Origin, 0) >> Shift, More));
    }
}
