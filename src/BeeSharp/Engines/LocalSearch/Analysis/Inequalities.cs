using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Reads statements as sums with a lower bound only, in which each term helps.</summary>
internal static class Inequalities
{
    /// <summary>
    /// The half of a sum that can push a variable, and what is then left of it. Of two halves it is the one that leads forward:
    /// for y - x in 3..5 it is y >= x + 3, since using both would make a cycle.
    /// </summary>
    public static (LinearStatement Half, LinearStatement? Remainder)? Split(NetworkPlan plan, LinearStatement sum)
    {
        if (sum.IsEquation || (sum.Low ?? sum.High) is null) return null;
        if (sum.Low is null) return (sum.Mirrored(), null);
        if (sum.High is null) return (sum, null);

        Addend[] open = Array.FindAll(sum.Terms, term => plan.IsWide(term.Variable) && plan.Roles[term.Variable] != VariableRole.Defined);
        int added = open.Count(term => !term.IsNegated);
        double others = sum.Terms.Except(open).Sum(term => term.Factor * ((double)plan.Min(term.Side) + plan.Max(term.Side)));
        double lead = (double)(sum.Low.Value + sum.High.Value) - others;
        bool isForward = added == open.Length || (added > 0 && (lead > 0 || (lead == 0 && !open[0].IsNegated)));
        if (!isForward) sum = sum.Mirrored();
        return (sum with { High = null }, sum with { Low = null });
    }

    /// <summary>The clause as a push on one of its sides, if it is short or all Boolean.</summary>
    public static LinearStatement? Pushing(NetworkPlan plan, Clause clause, Side side)
    {
        if (clause.Atoms.DistinctBy(atom => atom.Variable).Count() < clause.Atoms.Length) return null;
        Atom own = Array.Find(clause.Atoms, atom => atom.Side == side);
        if (own.Value <= plan.Min(side) || own.Value > plan.Max(side)) return null;
        if (clause.Atoms is [Atom first, Atom second]) return new(!(first == own ? second : first), [new(1, side)], own.Value, null);
        if (!clause.Atoms.All(atom => plan.IsBoolean(atom) && plan.Domains[atom.Variable] is { Min: 0, Max: 1 })) return null;
        long least = 1 + clause.Atoms.Sum(atom => atom.Value - 1);
        return new(Atom.True, [.. clause.Atoms.Select(atom => new Addend(1, atom.Side))], least, null);
    }
}
