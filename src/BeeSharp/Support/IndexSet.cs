namespace BeeSharp.Support;

/// <summary>A sparse set of the numbers below a limit. Every operation takes constant time, and none allocates.</summary>
internal sealed class IndexSet(int limit)
{
    private readonly int[] members = new int[limit], places = new int[limit];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => members.AsSpan(0, Count);

    public bool Contains(int number) => places[number] < Count && members[places[number]] == number;

    public void Set(int number, bool isMember)
    {
        if (isMember == Contains(number)) return;
        if (isMember) members[places[number] = Count++] = number;
        else places[members[places[number]] = members[--Count]] = places[number];
    }

    public void Clear() => Count = 0;
}
