namespace BeeSharp.Engines.Lp;

/// <summary>The weights of the items that hold add up to at most the capacity. They are positive, and the heaviest come first.</summary>
internal sealed record Knapsack(Knapsack.Item[] Items, long Capacity)
{
    /// <summary>What each side of a row says about its 0/1 columns, with the others at their most favourable.</summary>
    public static IEnumerable<Knapsack> Of(LpRow row, ColumnBounds root)
    {
        if (root.Magnitude(row) > 1e18) yield break;
        if (row.High is { } high) yield return Of(row, 1, high, root);
        if (row.Low is { } low) yield return Of(row, -1, -low, root);
    }

    public LpRow ToRow() => LpRow.Of(
        [.. Items.Select(item => item.Indicator.Column)],
        [.. Items.Select(item => item.Indicator.Negated ? -item.Weight : item.Weight)],
        null,
        Capacity - Items.Sum(item => item.Indicator.Negated ? item.Weight : 0));

    private static Knapsack Of(LpRow row, int sign, long capacity, ColumnBounds root)
    {
        List<Item> items = [];
        for (int k = 0; k < row.Length; k++)
        {
            long coefficient = sign * row.Coefficients[k];
            capacity -= root.Least(row.Columns[k], coefficient);
            if (root.IsBinary(row.Columns[k])) items.Add(new(new(row.Columns[k], coefficient < 0), Math.Abs(coefficient)));
        }
        items.Sort((a, b) => b.Weight.CompareTo(a.Weight));
        return new([.. items], capacity);
    }

    internal readonly record struct Item(Indicator Indicator, long Weight);
}
