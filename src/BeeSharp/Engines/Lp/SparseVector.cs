using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BeeSharp.Engines.Lp;

/// <summary>
/// Dense values with a bit for each that may be nonzero. The bits give the nonzeros in order at a 64th of the cost of a scan,
/// which is all that a triangular solve needs to skip the zeros.
/// </summary>
internal sealed class SparseVector(int capacity)
{
    /// <summary>Anything smaller is the noise that cancellation leaves.</summary>
    public const double Tiny = 1e-14;

    public double[] Values { get; } = new double[(capacity + 63) / 64 * 64];

    public ulong[] Marks { get; } = new ulong[(capacity + 63) / 64];

    /// <summary>How many are marked.</summary>
    public int Count
    {
        get
        {
            int count = 0;
            foreach (ulong bits in Marks)
                count += BitOperations.PopCount(bits);
            return count;
        }
    }

    public double this[int index] => Values[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int index) => Marks[index >> 6] |= 1UL << index;

    public void Unmark(int index) => Marks[index >> 6] &= ~(1UL << index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        Values[index] += value;
        Mark(index);
    }

    /// <summary>Adds a multiple of a line, and returns the work that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<Entry> line, double factor)
    {
        double[] values = Values;
        ulong[] marks = Marks;
        foreach (Entry entry in line)
        {
            values[entry.Index] += factor * entry.Value;
            marks[entry.Index >> 6] |= 1UL << entry.Index;
        }
        return line.Length + 2;
    }

    /// <summary>Quicker for many lines. The caller must mark the nonzeros afterwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUnmarked(ReadOnlySpan<Entry> line, double factor)
    {
        double[] values = Values;
        foreach (Entry entry in line)
            values[entry.Index] += factor * entry.Value;
    }

    public void MarkNonzeros()
    {
        for (int word = 0; word < Marks.Length; word++)
        {
            ReadOnlySpan<double> block = Values.AsSpan(word << 6, 64);
            ulong zeros = 0;
            for (int k = 0; k < 64; k += 2)
                zeros |= (ulong)Vector128.Equals(Vector128.Create(block.Slice(k, 2)), default).ExtractMostSignificantBits() << k;
            Marks[word] = ~zeros;
        }
    }

    /// <summary>Adds a multiple of this vector to an array.</summary>
    public void AddTo(double[] target, double factor)
    {
        double[] values = Values;
        foreach (int index in this)
            target[index] += factor * values[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(ReadOnlySpan<Entry> line)
    {
        double[] values = Values;
        double sum = 0;
        foreach (Entry entry in line)
            sum += entry.Value * values[entry.Index];
        return sum;
    }

    public void Clear()
    {
        double[] values = Values;
        for (int word = 0; word < Marks.Length; word++)
        {
            ulong bits = Marks[word];
            if (bits == 0) continue;
            Marks[word] = 0;
            if (BitOperations.IsPow2(bits)) values[(word << 6) | BitOperations.Log2(bits)] = 0;
            else values.AsSpan(word << 6, 64).Clear();
        }
    }

    /// <summary>Empties this vector into a clear one, renumbering its entries. Returns the work that took.</summary>
    public int MoveTo(SparseVector target, int[] renumbered)
    {
        int work = Marks.Length;
        foreach (int index in this)
        {
            if (Math.Abs(Values[index]) > Tiny) target.Add(renumbered[index], Values[index]);
            Values[index] = 0;
            work += 3;
        }
        Array.Clear(Marks);
        return work;
    }

    public Enumerator GetEnumerator() => new(Marks);

    internal struct Enumerator(ulong[] marks)
    {
        private int word = -1;
        private ulong bits;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            unchecked
            {
                while (bits == 0)
                {
                    word++;
                    if (word >= marks.Length) return false;
                    bits = marks[word];
                }
                Current = (word << 6) + BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
                return true;
            }
        }
    }
}
