using BeeSharp.Formats;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>SplitMix64. Its whole state is one number, so a step that was tried and undone can be replayed.</summary>
internal sealed class RandomSource(int seed)
{
    public ulong State { get; set; } = unchecked((ulong)seed);

    public int Below(int count) => unchecked((int)(((Next() >> 32) * (ulong)count) >> 32));

    public long Below(long count) => unchecked((long)Math.BigMul(Next(), (ulong)count, out _));

    public bool OneIn(int count) => Below(count) == 0;

    /// <summary>Above 0, and at most 1.</summary>
    public double Fraction() => unchecked((long)(Next() >> 11) + 1) * (1.0 / (1L << 53));

    /// <summary>From 1 to <paramref name="most"/>, with each order of magnitude about as likely as any other.</summary>
    public long Stride(long most) => 1 + Below(Math.Min(most, 1L << Below((int)long.Log2(most) + 2)));

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = 1; i < items.Length; i++)
        {
            int other = Below(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private ulong Next()
    {
        unchecked
        {
            ulong z = State += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }
}
