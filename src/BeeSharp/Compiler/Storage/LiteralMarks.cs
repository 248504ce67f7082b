using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>A map from literals to numbers that is emptied in constant time, for spotting repeats without allocating.</summary>
internal sealed class LiteralMarks
{
    private (long Stamp, int Value)[] entries = [];
    private long stamp;

    public void Clear(int variableCount)
    {
        if (entries.Length < 2 * variableCount) entries = new (long, int)[3 * variableCount];
        stamp++;
    }

    public void Set(Literal literal, int value) => entries[literal.Code] = (stamp, value);

    public bool TryGet(Literal literal, out int value)
    {
        value = entries[literal.Code].Value;
        return entries[literal.Code].Stamp == stamp;
    }
}
