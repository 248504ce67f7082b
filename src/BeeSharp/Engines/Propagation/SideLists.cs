using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Propagation;

/// <summary>A list for each side. A side that has no items costs no object.</summary>
internal sealed class SideLists<T> where T : struct
{
    private (T[]? Items, int Count)[] lists = [];

    // Each event asks for several lists, most of them empty. A count never passes its array's length, so the span needs no check.
    public Span<T> this[int side]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (T[]? Items, int Count)[] all = lists;
            if (side >= all.Length || all[side].Count == 0) return [];
            return MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(all[side].Items!), all[side].Count);
        }
    }

    /// <summary>Returns the list's new length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(int side, in T item)
    {
        if (side >= lists.Length) Array.Resize(ref lists, 2 * side + 16);
        ref (T[]? Items, int Count) list = ref lists[side];
        if (list.Items is null || list.Count == list.Items.Length) Grow(ref list.Items, list.Count);
        list.Items![list.Count] = item;
        return ++list.Count;
    }

    /// <summary>Keeps at most so many items.</summary>
    public void Truncate(int side, int count) => lists[side].Count = Math.Min(lists[side].Count, count);

    public void Clear()
    {
        foreach (ref (T[]? Items, int Count) list in lists.AsSpan()) list.Count = 0;
    }

    private static void Grow(ref T[]? items, int count) => Array.Resize(ref items, count + count / 2 + 2);
}
