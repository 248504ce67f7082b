using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace BeeSharp.Storage;

/// <summary>Finds an earlier thing of the same shape. A key is a row of numbers; looking one up allocates nothing.</summary>
internal sealed class SignatureTable<T>
{
    private readonly Dictionary<long[], T>.AlternateLookup<ReadOnlySpan<long>> entries =
        new Dictionary<long[], T>(new Comparer()).GetAlternateLookup<ReadOnlySpan<long>>();

    private readonly List<long> key = [];

    public int Count => entries.Dictionary.Count;

    /// <summary>The emptied key, for the caller to fill before <see cref="TryGet"/> and <see cref="Set"/>.</summary>
    public List<long> NewKey()
    {
        key.Clear();
        return key;
    }

    public bool TryGet([MaybeNullWhen(false)] out T value) => entries.TryGetValue(CollectionsMarshal.AsSpan(key), out value);

    public void Set(T value) => entries[CollectionsMarshal.AsSpan(key)] = value;

    private sealed class Comparer : IEqualityComparer<long[]>, IAlternateEqualityComparer<ReadOnlySpan<long>, long[]>
    {
        public long[] Create(ReadOnlySpan<long> alternate) => [.. alternate];

        public bool Equals(long[]? x, long[]? y) => x.SequenceEqual(y);

        public bool Equals(ReadOnlySpan<long> alternate, long[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(long[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<long> alternate)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(alternate));
            return hash.ToHashCode();
        }
    }
}
