using BeeSharp.Compiler;
using BeeSharp.Search;

namespace BeeSharp.Tests.Planted;

/// <summary>How often each comparison, setup, rule, phase and technique has really run.</summary>
internal sealed class Coverage
{
    private readonly SortedDictionary<string, long> counts = new(StringComparer.Ordinal);

    /// <summary>Starts all that should run at 0, so that a report shows what never did.</summary>
    public Coverage()
    {
        foreach (Comparison comparison in Comparisons.All) counts[$"comparison {comparison.Name}"] = 0;
        foreach (Setup setup in Setup.All) counts[$"setup {setup.Name}"] = 0;
        foreach (Rule rule in Enum.GetValues<Rule>().Where(rule => rule != Rule.None)) counts[$"rule {rule.Name()}"] = 0;
        foreach (string strategy in Portfolio.Names) counts[$"strategy {strategy}"] = 0;
        foreach (Technique technique in Techniques) counts[$"technique {technique}"] = 0;
    }

    public static IReadOnlyList<Technique> Techniques { get; } = [.. Enum.GetValues<Technique>().Where(each => each != Technique.None)];

    public IReadOnlyDictionary<string, long> Counts => counts;

    public void Count(string what) => counts[what] = counts.GetValueOrDefault(what) + 1;

    /// <summary>Counts runs, not firings.</summary>
    public void Count(Statistics statistics)
    {
        foreach (string rule in statistics.Rules.Keys) Count($"rule {rule}");
        foreach (StrategyStatistics strategy in statistics.Strategies) Count($"strategy {strategy.Name}");
        foreach (var (phase, _) in statistics.Phases) Count($"phase {phase}");
    }
}
