using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using BeeSharp.Engines.Lp;

namespace BeeSharp.Support;

/// <summary>
/// Finds an earlier thing of the same shape. A key is a row of numbers. All keys lie packed in one array, so millions of them
/// take little room and give the garbage collector nothing to follow.
/// </summary>
internal sealed class SignatureTable<T>
{
    private const int MostBytesPerNumber = 10;

    private readonly List<long> key = [];
    private readonly List<(int End, T Value)> entries = [];

    // Open addressing. Entries count from 1 here, so that 0 is an empty slot.
    private (int Hash, int Entry)[] slots = new (int, int)[16];

    // The keys of the entries, and after them the one that is sought.
    private byte[] packed = [];

    public int Count => entries.Count;

    /// <summary>The emptied key, for the caller to fill before <see cref="TryGet"/> and <see cref="Set"/>.</summary>
    public List<long> NewKey()
    {
        key.Clear();
        return key;
    }

    public bool TryGet([MaybeNullWhen(false)] out T value)
    {
        int entry = SlotOfKey(HashOfKey()).Entry;
        value = entry == 0 ? default : entries[entry - 1].Value;
        return entry != 0;
    }

    public void Set(T value)
    {
        int hash = HashOfKey();
        ref (int Hash, int Entry) slot = ref SlotOfKey(hash);
        if (slot.Entry != 0)
        {
            CollectionsMarshal.AsSpan(entries)[slot.Entry - 1].Value = value;
            return;
        }
        entries.Add((StartOf(entries.Count) + Pack().Length, value));
        slot = (hash, entries.Count);
        if (3L * entries.Count > 2L * slots.Length) Grow();
    }

    private int HashOfKey()
    {
        ulong hash = 0;
        foreach (long number in CollectionsMarshal.AsSpan(key))
            hash = unchecked((ulong.RotateLeft(hash, 29) + (ulong)number + 1) * 0x9E3779B97F4A7C15);
        return (int)(hash >> 33);
    }

    private ref (int Hash, int Entry) SlotOfKey(int hash)
    {
        for (int mask = slots.Length - 1, index = hash & mask; ; index = (index + 1) & mask)
        {
            ref (int Hash, int Entry) slot = ref slots[index];
            if (slot.Entry == 0) return ref slot;
            if (slot.Hash == hash && KeyOf(slot.Entry - 1).SequenceEqual(Pack())) return ref slot;
        }
    }

    private int StartOf(int entry) => entry == 0 ? 0 : entries[entry - 1].End;

    private Span<byte> KeyOf(int entry) => packed.AsSpan(StartOf(entry)..entries[entry].End);

    // Seven bits to a byte, and the sign in the lowest, so that small numbers are short.
    private Span<byte> Pack()
    {
        int start = StartOf(entries.Count), end = start;
        long needed = start + (long)MostBytesPerNumber * key.Count;
        if (needed > Array.MaxLength) throw new LimitException("the model has too many parts to tell apart");
        if (needed > packed.Length) Array.Resize(ref packed, (int)Math.Min(2 * needed, Array.MaxLength));
        foreach (long number in CollectionsMarshal.AsSpan(key))
        {
            ulong rest = unchecked((ulong)(number << 1 ^ number >> 63));
            for (; rest >= 0x80; rest >>= 7) packed[end++] = (byte)(rest & 0x7F | 0x80);
            packed[end++] = (byte)rest;
        }
        return packed.AsSpan(start..end);
    }

    private void Grow()
    {
        (int Hash, int Entry)[] old = slots;
        slots = new (int, int)[2 * old.Length];
        foreach (var slot in old)
        {
            if (slot.Entry == 0) continue;
            int index = slot.Hash & (slots.Length - 1);
            while (slots[index].Entry != 0) index = (index + 1) & (slots.Length - 1);
            slots[index] = slot;
        }
    }
}
