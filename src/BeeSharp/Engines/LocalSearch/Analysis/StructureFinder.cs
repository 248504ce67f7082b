using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Takes the tours, permutations and exactly-ones that moves will keep. Where they share variables, the first or largest wins.
/// </summary>
internal sealed class StructureFinder(NetworkPlan plan, Func<int, bool> isResult)
{
    public List<(CircuitStatement Tour, HashSet<int> Owned)> Tours { get; } = [];

    public List<(Affine[] Items, long[] Values)> Permutations { get; } = [];

    public List<Atom[]> OneOfs { get; } = [];

    public void Take()
    {
        foreach (var (index, tour) in plan.All<CircuitStatement>()) TakeTour(index, tour);
        foreach (var (index, distinct) in plan.All<AllDifferentStatement>().OrderByDescending(pair => pair.Statement.Items.Length))
            TakeDistinct(index, distinct);
        foreach (var (index, choice) in plan.All<AtMostOneStatement>()
            .Where(pair => pair.Statement is { IsExact: true, Atoms.Length: > 1 }))
        {
            if (!choice.Atoms.All(plan.IsBoolean) || !TryReserve([.. choice.Atoms.Select(atom => atom.Variable)])) continue;
            OneOfs.Add(choice.Atoms);
            plan.Statements[index] = null;
        }
    }

    /// <summary>The values of different items, in rising order, if there are enough and not many more.</summary>
    public static long[]? SharedValues(AllDifferentStatement distinct, IReadOnlyList<Domain> domains)
    {
        if (distinct.Except is not null || distinct.Items.Length < 2) return null;
        long most = 2L * distinct.Items.Length;
        if (distinct.Items.Any(item => item.IsConstant || domains[item.Variable].Count > most)) return null;
        Domain union = Domain.OfRanges(distinct.Items.SelectMany(item => RangesOf(item, domains[item.Variable])));
        return union.Count >= distinct.Items.Length && union.Count <= most ? [.. union.Values] : null;
    }

    private static IEnumerable<(long, long)> RangesOf(Affine item, Domain domain)
    {
        IEnumerable<(long Min, long Max)> ranges =
            item.Scale == 1 ? domain.Ranges.ToArray() : domain.Values.Select(value => (value, value));
        if (item.IsNegated) ranges = ranges.Select(range => (-range.Max, -range.Min));
        return ranges.Select(range => (item.At(range.Min), item.At(range.Max)));
    }

    private void TakeTour(int index, CircuitStatement tour)
    {
        HashSet<int> owned = [.. tour.Next.Select(next => next.Variable).Where(variable => plan.Roles[variable] == VariableRole.Free)];
        foreach (int variable in owned) plan.Roles[variable] = VariableRole.Structured;
        if (tour.Next.Length > 0) Tours.Add((tour, owned));
        plan.Statements[index] = null;
    }

    private void TakeDistinct(int index, AllDifferentStatement distinct)
    {
        bool isImplied = Tours.Any(pair => distinct.Items.Intersect(pair.Tour.Next).Count() == distinct.Items.Length);
        if (isImplied) plan.Statements[index] = null;
        if (isImplied || SharedValues(distinct, plan.Domains) is not { } values) return;
        if (values.Length > distinct.Items.Length && !distinct.Items.All(item => plan.IsDeclared(item.Variable))) return;
        if (!TryReserve(Array.ConvertAll(distinct.Items, item => item.Variable))) return;
        Permutations.Add((distinct.Items, values));
        plan.Statements[index] = null;
    }

    private bool TryReserve(int[] variables)
    {
        if (variables.Any(x => plan.Roles[x] != VariableRole.Free || isResult(x)) || variables.Distinct().Count() < variables.Length)
            return false;
        foreach (int variable in variables) plan.Roles[variable] = VariableRole.Structured;
        return true;
    }
}
