using System.Numerics;

namespace BeeSharp.Relaxation;

/// <summary>
/// Dense values with a bit for each that may be nonzero. The bits give the nonzeros in order at a 64th of the cost of a scan,
/// which is all that a triangular solve needs to skip the zeros.
/// </summary>
internal sealed class SparseVector(int capacity)
{
    /// <summary>Anything smaller is the noise that cancellation leaves.</summary>
    public const double Tiny = 1e-14;

    public double[] Values { get; } = new double[capacity];

    public ulong[] Marks { get; } = new ulong[(capacity + 63) / 64];

    public double this[int index] => Values[index];

    public void Mark(int index) => Marks[index >> 6] |= 1UL << index;

    public void Unmark(int index) => Marks[index >> 6] &= ~(1UL << index);

    public void Add(int index, double value)
    {
        Values[index] += value;
        Mark(index);
    }

    /// <summary>Adds a multiple of a line, and returns the work that took.</summary>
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
        foreach (int index in this)
            Values[index] = 0;
        Array.Clear(Marks);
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

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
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
