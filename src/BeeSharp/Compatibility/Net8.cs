#if !NET9_0_OR_GREATER
global using BeeSharp.Compatibility;

namespace BeeSharp.Compatibility;

/// <summary>What .NET 8 lacks, and the Polyfill package does not add.</summary>
internal static class Net8
{
    extension(Math)
    {
        public static Int128 BigMul(long a, long b) => unchecked(new((ulong)Math.BigMul(a, b, out long low), (ulong)low));
    }

    public static void AddRange<T>(this List<T> list, T first, T second, params ReadOnlySpan<T> more)
    {
        list.Add(first);
        list.Add(second);
        list.AddRange(more);
    }
}
#endif
