using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>
/// Takes the tours, permutations and exactly-ones that moves will keep. Where they share variables, the first or largest wins.
/// </summary>
internal sealed class StructureFinder(Draft draft, Func<int, bool> isResult)
{
    public List<(Tour Tour, HashSet<int> Owned)> Tours { get; } = [];

    public List<(Affine[] Items, long[] Values)> Permutations { get; } = [];

    public List<Atom[]> OneOfs { get; } = [];

    public void Take()
    {
        foreach (var (index, tour) in draft.All<Tour>()) TakeTour(index, tour);
        foreach (var (index, distinct) in draft.All<Distinct>().OrderByDescending(pair => pair.Statement.Items.Length))
            TakeDistinct(index, distinct);
        foreach (var (index, choice) in draft.All<Choice>().Where(pair => pair.Statement is { IsExact: true, Atoms.Length: > 1 }))
        {
            if (!choice.Atoms.All(draft.IsBoolean) || !TryReserve([.. choice.Atoms.Select(atom => atom.Variable)])) continue;
            OneOfs.Add(choice.Atoms);
            draft.Statements[index] = null;
        }
    }

    /// <summary>The values of different items, in rising order, if there are enough and not many more.</summary>
    public static long[]? SharedValues(Distinct distinct, IReadOnlyList<Domain> domains)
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

    private void TakeTour(int index, Tour tour)
    {
        HashSet<int> owned = [.. tour.Next.Select(next => next.Variable).Where(variable => draft.Roles[variable] == Role.Free)];
        foreach (int variable in owned) draft.Roles[variable] = Role.Structured;
        if (tour.Next.Length > 0) Tours.Add((tour, owned));
        draft.Statements[index] = null;
    }

    private void TakeDistinct(int index, Distinct distinct)
    {
        bool isImplied = Tours.Any(pair => distinct.Items.Intersect(pair.Tour.Next).Count() == distinct.Items.Length);
        if (isImplied) draft.Statements[index] = null;
        if (isImplied || SharedValues(distinct, draft.Domains) is not { } values) return;
        if (values.Length > distinct.Items.Length && !distinct.Items.All(item => draft.IsDeclared(item.Variable))) return;
        if (!TryReserve(Array.ConvertAll(distinct.Items, item => item.Variable))) return;
        Permutations.Add((distinct.Items, values));
        draft.Statements[index] = null;
    }

    private bool TryReserve(int[] variables)
    {
        if (variables.Any(x => draft.Roles[x] != Role.Free || isResult(x)) || variables.Distinct().Count() < variables.Length) return false;
        foreach (int variable in variables) draft.Roles[variable] = Role.Structured;
        return true;
    }
}
