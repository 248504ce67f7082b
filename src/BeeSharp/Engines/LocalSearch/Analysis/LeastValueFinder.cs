using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Finds the variables that had best be as small as inequalities allow: a makespan, an arrival time, a Boolean with a fixed charge.
/// Each must be the only such variable that can satisfy its inequalities, or there would be a choice to make.
/// </summary>
internal static class LeastValueFinder
{
    /// <summary>Takes the inequalities that push each side.</summary>
    public static List<(Side Side, int Floor, List<LinearStatement> Pushes)> Take(NetworkPlan plan)
    {
        PackedRows<int> uses = plan.Uses();
        var isCandidate = new bool[2 * uses.Count];
        for (int variable = 1; variable < uses.Count; variable++)
            isCandidate[Side.Of(variable).NegatedIf(plan.CostOf(variable) < 0).Index] = IsCandidate(plan, variable, uses[variable]);

        List<Push> pushes = [];
        HashSet<Side> contested = [];
        foreach (var (index, statement) in plan.All<Statement>())
        {
            var halves = statement is LinearStatement sum && !plan.Defines(index, sum.Guard.Variable)
                ? Inequalities.Split(plan, sum) : null;
            IEnumerable<Side> helping = halves?.Half.Terms.Select(term => term.Side)
                ?? (statement as Clause)?.Atoms.Select(atom => atom.Side) ?? [];
            Side[] sides = [.. helping.Where(side => isCandidate[side.Index])];
            Side[] wide = Array.FindAll(sides, side => plan.IsWide(side.Variable));
            Side owner = (sides.Length == 1 ? sides : wide) is [var only] ? only : default;
            contested.UnionWith(sides.Where(side => side != owner));
            if (owner != default && (halves?.Half ?? Inequalities.Pushing(plan, (Clause)statement, owner)) is { } half)
                pushes.Add(new(owner, index, half, halves?.Remainder));
        }

        List<(Side, int, List<LinearStatement>)> found = [];
        foreach (IGrouping<Side, Push> group in pushes.Where(push => !contested.Contains(push.Side)).GroupBy(push => push.Side))
        {
            if (plan.CostOf(group.Key.Variable) == 0 && !group.Any(push => IsPassedOn(plan, push.Half))) continue;
            foreach (Push push in group) plan.Statements[push.Index] = push.Remainder;
            plan.Roles[group.Key.Variable] = VariableRole.Defined;
            found.Add((group.Key, plan.NewFloor(group.Key), [.. group.Select(push => push.Half)]));
        }
        return found;
    }

    /// <summary>Whether only its size matters, and not which value exactly it has.</summary>
    public static bool IsCandidate(NetworkPlan plan, int variable, ArraySegment<int> uses)
    {
        bool isWide = plan.IsWide(variable);
        if (plan.Roles[variable] != VariableRole.Free || (!isWide && plan.CostOf(variable) == 0)) return false;
        return uses.All(index => plan.Statements[index] switch
        {
            null or Clause => true,
            LinearStatement s when s.IsEquation => isWide && plan.DefinesAny(index),
            LinearStatement => true,
            ConjunctionStatement s => isWide && s.Result.Variable != variable,
            IMaximum s => isWide && s.Result.Variable != variable,
            IElement s => isWide && s.Result.Variable != variable && (s.Index.Variable != variable || IsMonotone(s.Items)),
            _ => false,
        });
    }

    private static bool IsMonotone(Affine[] table) =>
        table.All(item => item.IsConstant) && table.Zip(table.Skip(1)).All(pair => pair.First.Offset <= pair.Second.Offset);

    // A quantity with a mere lower limit is a decision. One that another amount hands on is not.
    private static bool IsPassedOn(NetworkPlan plan, LinearStatement push) => push.Terms.Count(term => plan.IsWide(term.Variable)) > 1;

    private sealed record Push(Side Side, int Index, LinearStatement Half, LinearStatement? Remainder);
}
