using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>A list for each side, or for each of other numbered places. An empty one costs no object.</summary>
internal sealed class SideLists<T> where T : struct
{
    private (T[]? Items, int Count)[] lists = [];

    public Span<T> this[Side side] => this[side.Index];

    // Each event asks for several lists, most of them empty. A count never passes its array's length, so the span needs no check.
    public Span<T> this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (T[]? Items, int Count)[] all = lists;
            if (place >= all.Length || all[place].Count == 0) return [];
            return MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(all[place].Items!), all[place].Count);
        }
    }

    public int Add(Side side, in T item) => Add(side.Index, item);

    /// <summary>Returns the list's new length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(int place, in T item)
    {
        if (place >= lists.Length) Array.Resize(ref lists, 2 * place + 16);
        ref (T[]? Items, int Count) list = ref lists[place];
        if (list.Items is null || list.Count == list.Items.Length) Grow(ref list.Items, list.Count);
        list.Items![list.Count] = item;
        return ++list.Count;
    }

    /// <summary>Keeps at most so many items.</summary>
    public void Truncate(int place, int count) => lists[place].Count = Math.Min(lists[place].Count, count);

    public void Clear()
    {
        foreach (ref (T[]? Items, int Count) list in lists.AsSpan()) list.Count = 0;
    }

    private static void Grow(ref T[]? items, int count) => Array.Resize(ref items, count + count / 2 + 2);
}
