using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>
/// Prepares a <see cref="Rules.Ceiling"/>, if the cost is one variable and that is a maximum or is pushed up by several sums.
/// </summary>
internal static class Peaks
{
    /// <summary>A new variable that the added sums hold above everything under the cost, or 0.</summary>
    public static int AddCeiling(Draft draft, Addend cost, List<Sum>? pushes)
    {
        Sum[] under = [.. pushes ?? ItemsUnder(draft, cost.Side)];
        if (under.Length < 2 || !draft.IsWide(cost.Variable) || !under.All(sum => Magnitudes.Fit(sum, draft.Domains))) return 0;
        int height = draft.NewVariable(draft.Min(cost.Side), draft.Max(cost.Side), Role.Defined);
        Addend Moved(Addend term) => term.Side == cost.Side ? new(term.Factor, 2 * height) : term;
        draft.Statements.AddRange(under.Select(sum => sum with { Terms = Array.ConvertAll(sum.Terms, Moved) }));
        return height;
    }

    private static IEnumerable<Sum> ItemsUnder(Draft draft, int side)
    {
        if (!draft.Definers.TryGetValue(side >> 1, out int index) || draft.Statements[index] is not Greatest greatest) return [];
        if (greatest.Result.Side != side) return [];
        return from item in greatest.Items
               where !item.IsConstant
               let terms = new Addend[] { new(greatest.Result.Scale, side), new(item.Scale, item.Side ^ 1) }
               select new Sum(Atom.True, terms, item.Offset - greatest.Result.Offset, null);
    }
}
