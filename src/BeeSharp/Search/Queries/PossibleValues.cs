using BeeSharp.Search;

namespace BeeSharp;

/// <summary>The values that some variables can still take, each in at least one solution.</summary>
public sealed class PossibleValues
{
    private readonly Dictionary<IVariable, Domain> domains;

    internal PossibleValues(ValueFinder finder, bool isComplete, IReadOnlyList<BoolExpr> failed) =>
        (domains, IsComplete, FailedAssumptions) = (finder.Found(), isComplete, failed);

    /// <summary>Whether it is proved that there are no others. False if the search was cancelled or out of time.</summary>
    public bool IsComplete { get; }

    /// <summary>If there is no solution at all: some of the assumptions that already leave none.</summary>
    public IReadOnlyList<BoolExpr> FailedAssumptions { get; }

    /// <summary>The values of one of the variables that were asked about; 0 and 1 for a Boolean. None if there is no solution.</summary>
    /// <exception cref="KeyNotFoundException">It was not asked about.</exception>
    public Domain this[IVariable variable] => domains[variable];

    /// <summary>One <c>name in {values}</c> line for each variable.</summary>
    public override string ToString() => string.Join('\n', domains.Select(pair => $"{pair.Key.Name} in {pair.Value}"));
}
