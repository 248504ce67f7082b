using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Prepares a <see cref="CostCeiling"/>, if the cost is one variable and that is a maximum or is pushed up by several sums.
/// </summary>
internal static class CeilingFinder
{
    /// <summary>A new variable that the added sums hold above everything under the cost, or 0.</summary>
    public static int AddCeiling(NetworkPlan plan, Addend cost, List<LinearStatement>? pushes)
    {
        LinearStatement[] under = [.. pushes ?? ItemsUnder(plan, cost.Side)];
        if (under.Length < 2 || !plan.IsWide(cost.Variable) || !under.All(sum => Magnitudes.Fit(sum, plan.Domains))) return 0;
        int height = plan.NewVariable(plan.Min(cost.Side), plan.Max(cost.Side), VariableRole.Defined);
        Addend Moved(Addend term) => term.Side == cost.Side ? new(term.Factor, Side.Of(height)) : term;
        plan.Statements.AddRange(under.Select(sum => sum with { Terms = Array.ConvertAll(sum.Terms, Moved) }));
        return height;
    }

    private static IEnumerable<LinearStatement> ItemsUnder(NetworkPlan plan, Side side)
    {
        if (!plan.Definers.TryGetValue(side.Variable, out int index) || plan.Statements[index] is not IMaximum greatest) return [];
        if (greatest.Result.Side != side) return [];
        return from item in greatest.Items
               where !item.IsConstant
               let terms = new Addend[] { new(greatest.Result.Scale, side), new(item.Scale, -item.Side) }
               select new LinearStatement(Atom.True, terms, item.Offset - greatest.Result.Offset, null);
    }
}
