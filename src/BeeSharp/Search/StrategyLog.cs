namespace BeeSharp.Search;

/// <summary>What each strategy has taken and given, over all searches of one pool.</summary>
internal sealed class StrategyLog
{
    // Nothing is removed, so the order is that of adding.
    private readonly Dictionary<string, StrategyStatistics> byName = [];

    public void Add(StrategyStatistics turn)
    {
        lock (byName) byName[turn.Name] = byName.TryGetValue(turn.Name, out StrategyStatistics? known) ? known.Plus(turn) : turn;
    }

    public IReadOnlyList<StrategyStatistics> Summary()
    {
        lock (byName) return [.. byName.Values];
    }
}
