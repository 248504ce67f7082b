namespace BeeSharp.Engines.Lp;

/// <summary>
/// Items that together overfill a knapsack cannot all hold. Any other item that weighs as much as the h heaviest of them
/// counts for h (Balas's lifting).
/// </summary>
internal sealed class CoverSeparator : ISeparator
{
    private readonly List<Knapsack> knapsacks = [];
    private readonly List<(double Price, int Item)> order = [];

    public void Clear() => knapsacks.Clear();

    public void Add(Knapsack knapsack)
    {
        // With equal weights, a cover says nothing that rounding the row does not.
        if (knapsack is { Capacity: >= 0, Items: [var first, _, .., var last] } && first.Weight > last.Weight) knapsacks.Add(knapsack);
    }

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        foreach (Knapsack knapsack in knapsacks)
        {
            program.Charge(4L * knapsack.Items.Length);
            if (FindCover(knapsack, point) is not { } cover) continue;
            program.Charge(40L * knapsack.Items.Length);
            cuts.Add(Lift(knapsack, cover).ToRow());
        }
    }

    /// <summary>The places of a minimal cover's items, in order, preferring those that nearly hold.</summary>
    private List<int>? FindCover(Knapsack knapsack, ReadOnlySpan<double> point)
    {
        order.Clear();
        bool fractional = false;
        for (int k = 0; k < knapsack.Items.Length; k++)
        {
            double value = knapsack.Items[k].Indicator.Value(point);
            if (value < 1e-6) continue;
            fractional |= value < 1 - 1e-6;
            order.Add(((1 - value) / knapsack.Items[k].Weight, k));
        }
        if (!fractional) return null;
        order.Sort((a, b) => a.Price.CompareTo(b.Price));
        long excess = -knapsack.Capacity;
        int taken = 0;
        for (; taken < order.Count && excess <= 0; taken++)
            excess += knapsack.Items[order[taken].Item].Weight;
        if (excess <= 0) return null;

        List<int> cover = [];
        for (int k = taken - 1; k >= 0; k--)
        {
            long weight = knapsack.Items[order[k].Item].Weight;
            if (weight < excess) excess -= weight;
            else cover.Add(order[k].Item);
        }
        cover.Sort();
        return cover;
    }

    private static Knapsack Lift(Knapsack knapsack, List<int> cover)
    {
        List<Knapsack.Item> lifted = [];
        int matched = 0;
        long matchedWeight = 0;
        for (int k = knapsack.Items.Length - 1; k >= 0; k--)
        {
            Knapsack.Item item = knapsack.Items[k];
            for (; matched < cover.Count && matchedWeight + knapsack.Items[cover[matched]].Weight <= item.Weight; matched++)
                matchedWeight += knapsack.Items[cover[matched]].Weight;
            int count = cover.BinarySearch(k) >= 0 ? 1 : matched;
            if (count > 0) lifted.Add(new(item.Indicator, count));
        }
        return new([.. lifted], cover.Count - 1);
    }
}
