using BeeSharp.Modeling;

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

    /// <summary>The strategies that had a turn, in the order of their first. The names are for people, and may change.</summary>
    public IReadOnlyList<StrategyStatistics> Strategies { get; internal init; } = [];

    /// <summary>A line for the formula if there is one, for each phase and for each strategy.</summary>
    public override string ToString() => string.Join('\n',
    [
        .. Clauses > 0 ? [$"formula: {Variables} variables, {Clauses} clauses"] : Array.Empty<string>(),
        .. Phases.Select(phase => FormattableString.Invariant($"{phase.Name}: {phase.Time.TotalSeconds:F3} s")),
        .. Strategies.Select(strategy => $"strategy {strategy}"),
    ]);
}

/// <summary>What one way of searching took and gave.</summary>
public sealed class StrategyStatistics
{
    internal StrategyStatistics(string name, long turns, TimeSpan time, long solutions, long bounds) =>
        (Name, Turns, Time, Solutions, Bounds) = (name, turns, time, solutions, bounds);

    /// <summary>Which strategy.</summary>
    public string Name { get; }

    /// <summary>How many turns it had.</summary>
    public long Turns { get; }

    /// <summary>The time of those turns, with what it had to build.</summary>
    public TimeSpan Time { get; }

    /// <summary>How many new or better solutions it found.</summary>
    public long Solutions { get; }

    /// <summary>How often it raised the bound or finished the proof.</summary>
    public long Bounds { get; }

    internal long Work { get; init; }

    /// <summary>Its name, time and counts.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Name}: {Time.TotalSeconds:F3} s, turns {Turns}, solutions {Solutions}, bounds {Bounds}");

    internal StrategyStatistics Plus(StrategyStatistics more) =>
        new(Name, Turns + more.Turns, Time + more.Time, Solutions + more.Solutions, Bounds + more.Bounds) { Work = Work + more.Work };
}
