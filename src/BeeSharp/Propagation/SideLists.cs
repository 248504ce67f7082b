namespace BeeSharp.Propagation;

/// <summary>A list for each side. A side that has no items costs no object.</summary>
internal sealed class SideLists<T>
{
    private (T[]? Items, int Count)[] lists = [];

    public Span<T> this[int side] => side < lists.Length ? lists[side].Items.AsSpan(0, lists[side].Count) : [];

    public void Add(int side, in T item)
    {
        if (side >= lists.Length) Array.Resize(ref lists, 2 * side + 16);
        ref (T[]? Items, int Count) list = ref lists[side];
        if (list.Items is null || list.Count == list.Items.Length) Array.Resize(ref list.Items, list.Count + list.Count / 2 + 2);
        list.Items[list.Count++] = item;
    }

    public void Truncate(int side, int count) => lists[side].Count = count;

    public void Clear()
    {
        foreach (ref (T[]? Items, int Count) list in lists.AsSpan()) list.Count = 0;
    }
}
