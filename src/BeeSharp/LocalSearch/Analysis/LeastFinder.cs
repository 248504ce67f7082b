using BeeSharp.Statements;
using BeeSharp.Storage;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>
/// Finds the variables that had best be as small as inequalities allow: a makespan, an arrival time, a Boolean with a fixed charge.
/// Each must be the only such variable that can satisfy its inequalities, or there would be a choice to make.
/// </summary>
internal static class LeastFinder
{
    /// <summary>Takes the inequalities that push each side.</summary>
    public static List<(int Side, int Floor, List<Sum> Pushes)> Take(Draft draft)
    {
        PackedRows<int> uses = draft.Uses();
        var isCandidate = new bool[2 * uses.Count];
        for (int variable = 1; variable < uses.Count; variable++)
            isCandidate[2 * variable + (draft.CostOf(variable) < 0 ? 1 : 0)] = IsCandidate(draft, variable, uses[variable]);

        List<Push> pushes = [];
        HashSet<int> contested = [];
        foreach (var (index, statement) in draft.All<Statement>())
        {
            var halves = statement is Sum sum && !draft.Defines(index, sum.Guard.Variable) ? Inequalities.Split(draft, sum) : null;
            IEnumerable<int> helping = halves?.Half.Terms.Select(term => term.Side)
                ?? (statement as Clause)?.Atoms.Select(atom => atom.Side) ?? [];
            int[] sides = [.. helping.Where(side => isCandidate[side])];
            int[] wide = Array.FindAll(sides, side => draft.IsWide(side >> 1));
            int owner = sides is [int only] ? only : wide is [int widest] ? widest : 0;
            contested.UnionWith(sides.Where(side => side != owner));
            if (owner != 0 && (halves?.Half ?? Inequalities.Pushing(draft, (Clause)statement, owner)) is { } half)
                pushes.Add(new(owner, index, half, halves?.Remainder));
        }

        List<(int, int, List<Sum>)> found = [];
        foreach (IGrouping<int, Push> group in pushes.Where(push => !contested.Contains(push.Side)).GroupBy(push => push.Side))
        {
            if (draft.CostOf(group.Key >> 1) == 0 && !group.Any(push => IsPassedOn(draft, push.Half))) continue;
            foreach (Push push in group) draft.Statements[push.Index] = push.Remainder;
            draft.Roles[group.Key >> 1] = Role.Defined;
            found.Add((group.Key, draft.NewFloor(group.Key), [.. group.Select(push => push.Half)]));
        }
        return found;
    }

    /// <summary>Whether only its size matters, and not which value exactly it has.</summary>
    public static bool IsCandidate(Draft draft, int variable, ArraySegment<int> uses)
    {
        bool isWide = draft.IsWide(variable);
        if (draft.Roles[variable] != Role.Free || (!isWide && draft.CostOf(variable) == 0)) return false;
        return uses.All(index => draft.Statements[index] switch
        {
            null or Clause => true,
            Sum s when s.IsEquation() => isWide && draft.DefinesAny(index),
            Sum => true,
            Gate s => isWide && s.Result.Variable != variable,
            Greatest s => isWide && s.Result.Variable != variable,
            Selection s => isWide && s.Result.Variable != variable && (s.Index.Variable != variable || IsMonotone(s.Items)),
            _ => false,
        });
    }

    private static bool IsMonotone(Affine[] table) =>
        table.All(item => item.IsConstant) && table.Zip(table.Skip(1)).All(pair => pair.First.Offset <= pair.Second.Offset);

    // A quantity with a mere lower limit is a decision. One that another amount hands on is not.
    private static bool IsPassedOn(Draft draft, Sum push) => push.Terms.Count(term => draft.IsWide(term.Variable)) > 1;

    private sealed record Push(int Side, int Index, Sum Half, Sum? Remainder);
}
