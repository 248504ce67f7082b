using BeeSharp.Engines.Sat;

namespace BeeSharp.Formats.Maps;

/// <summary>How to read a variable's value off a SAT solver's assignment: the offset plus the weights of the true literals.</summary>
internal sealed record MapEntry(long Offset, (long Weight, int Literal)[] Terms)
{
    /// <summary>Wider than a long, since a damaged map or a foreign assignment can add up to anything.</summary>
    public Int128 ValueIn(Assignment assignment)
    {
        Int128 value = Offset;
        foreach (var (weight, literal) in Terms)
            if (assignment.Holds(literal)) value += weight;
        return value;
    }
}

/// <summary>The literals that a SAT solver has printed. A variable that it does not mention is false.</summary>
internal sealed class Assignment(IReadOnlyList<int> literals)
{
    private readonly HashSet<int> trueVariables = [.. literals.Where(literal => literal > 0)];

    public IReadOnlyList<int> Literals => literals;

    public bool Holds(int literal) => trueVariables.Contains(Math.Abs(literal)) == literal > 0;
}
