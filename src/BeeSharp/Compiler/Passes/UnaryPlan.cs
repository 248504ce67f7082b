using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// Keeps the formula as a whole within bounds: if unary bits everywhere would be too much, the dearest constraints go binary.
/// </summary>
internal static class UnaryPlan
{
    private const double MaxExtraClauses = 4e6;

    // So that a large model made of small constraints is compiled like a small one.
    private const double AlwaysAffordable = 400;

    // Constraints share bits and gates, so their estimates add up to too much: by up to 3.5 times in the benchmarks.
    private const double Overestimate = 4;

    /// <summary>The cost up to which a constraint may be unary.</summary>
    public static double Allowance(Store store)
    {
        List<Cost> costs = [.. AffordableEstimates(store).Where(cost => cost.Unary > cost.Binary && cost.IsWorthUnary)];
        if (store.Options.Integers != IntegerEncoding.Auto) return double.MaxValue;
        costs.Sort((a, b) => a.Unary.CompareTo(b.Unary));

        double left = Math.Min(MaxExtraClauses, store.Options.MemoryLimit / (4.0 * Budget.BytesPerClause));
        foreach (Cost cost in costs)
        {
            // Constraints of about one size get one representation; a mixture would pay for both and for the channelling.
            if ((left -= cost.Unary - cost.Binary) < 0) return Math.Max(cost.Unary / 2, AlwaysAffordable);
        }
        return double.MaxValue;
    }

    /// <summary>The constraints' estimates. A formula that is far too large is refused here, before time goes into building it.</summary>
    private static IEnumerable<Cost> AffordableEstimates(Store store)
    {
        double clauses = 0;
        foreach (CoreConstraint constraint in store.Live)
        {
            store.Log.Source = constraint.Source;
            Cost cost = constraint.Estimate(store);
            clauses += Math.Min(cost.Unary, cost.Binary);
            store.Budget.ExpectClauses(clauses / Overestimate);
            yield return cost;
        }
        store.Log.Source = null;
    }
}
