using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeeSharp.LocalSearch.State;

/// <summary>
/// The rules that wait for an update, lowest level first. Within a level the last comes first, so a change runs down a route.
/// </summary>
internal sealed class Agenda(int levels)
{
    private readonly Rule?[] first = new Rule?[levels];
    private readonly ulong[] occupied = new ulong[(levels >> 6) + 1];
    private int lowestWord, count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(Rule rule)
    {
        if (rule.IsAwake) return;
        int level = rule.Level;
        rule.IsAwake = true;
        rule.NextAwake = first[level];
        first[level] = rule;
        occupied[level >> 6] |= 1UL << level;
        lowestWord = count++ == 0 ? level >> 6 : Math.Min(lowestWord, level >> 6);
    }

    /// <summary>The next rule, or null if none waits below the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rule? TakeBelow(int limit)
    {
        if (count == 0) return null;
        while (occupied[lowestWord] == 0) lowestWord++;
        int level = (lowestWord << 6) | BitOperations.TrailingZeroCount(occupied[lowestWord]);
        if (level >= limit) return null;
        Rule rule = first[level]!;
        first[level] = rule.NextAwake;
        if (rule.NextAwake is null) occupied[lowestWord] &= ~(1UL << level);
        rule.IsAwake = false;
        count--;
        return rule;
    }

    public void Clear()
    {
        while (count > 0) TakeBelow(int.MaxValue);
    }
}
