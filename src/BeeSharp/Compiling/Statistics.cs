namespace BeeSharp;

/// <summary>The size of a formula, and where the time went.</summary>
public sealed class Statistics
{
    internal Statistics(int variables, long clauses, IReadOnlyList<(string, TimeSpan)> phases, IReadOnlyDictionary<string, long> rules) =>
        (Variables, Clauses, Phases, Rules) = (variables, clauses, phases, rules);

    /// <summary>The number of variables in the CNF.</summary>
    public int Variables { get; }

    /// <summary>The number of clauses in the CNF.</summary>
    public long Clauses { get; }

    /// <summary>The time of each phase, in order. The names are for people, and may change.</summary>
    public IReadOnlyList<(string Name, TimeSpan Time)> Phases { get; }

    /// <summary>How often each simplification rule fired, for those that did. The names are for people, and may change.</summary>
    public IReadOnlyDictionary<string, long> Rules { get; }
}
