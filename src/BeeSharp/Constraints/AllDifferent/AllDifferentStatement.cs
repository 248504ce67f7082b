using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>No two items are equal, except in the one value.</summary>
internal sealed record AllDifferentStatement(Affine[] Items, long? Except)
    : Statement, ICounting, IPropagated, ILinearized, IMeasured, IImplicit
{
    // Past this, an atom for each value costs more than it gives.
    private const double MaxValuesPerItem = 8, MaxAtoms = 1 << 20;

    public bool ItemsDiffer => true;

    public bool AddsAtoms => true;

    public int Rank => Items.Length;

    public override void Visit(Scope scope) => scope.Add(Role.Choice | Role.Compared, Items);

    public override void Draw(ProblemGraph graph) => graph.AddValue(graph.Comparison(this, Atom.True), Items, Except);

    // An at-most-one for each value where values are few, and Hall intervals on the bounds. Failing both, each pair differs.
    public void Load(Loader loader)
    {
        var (trail, items) = (loader.Trail, loader.Of(Items));
        double affordable = items.Length * Math.Max(NotEqualStatement.MaxValues, MaxValuesPerItem * items.Length);
        bool hasAtoms = items.Sum(item => (double)trail.Size(item.Variable)) <= Math.Min(affordable, MaxAtoms);
        bool hasBounds = Except is null && Array.TrueForAll(items, item => Math.Max(-trail.Min(item), trail.Max(item)) < 1L << 58);
        if (hasAtoms) LoadColumns(loader, items);
        if (hasBounds) new ResourceLoader(loader).AddUnitTasks(items, isOptional: hasAtoms);
        if (hasAtoms || hasBounds) return;
        for (int j = 0; j < items.Length; j++)
            for (int i = 0; i < j; i++)
                NotEqualStatement.Add(loader, Except is { } free ? !loader.Equalities.Is(items[j], free) : Atom.True, items[i], items[j]);
    }

    // Where the items are only amounts, a column for each of their values would slow the simplex far more than it helps.
    public void AddRows(Linearization lp) => lp.Defer(() =>
    {
        Affine[] items = Array.ConvertAll(Items, lp.Loader.Of);
        if (Except is null && !items.Any(item => lp.UsesBits(item.Variable))) AddLeastSums(lp, items);
        else if (Array.TrueForAll(items, lp.HasAllBits)) AddColumns(lp, items);
    });

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new AllDifferentInvariant(network, this);

    public bool Claim(NetworkPlan plan)
    {
        if (plan.Tours.Any(tour => Items.Intersect(tour.Next).Count() == Items.Length)) return true;
        if (SharedValues(plan.Domains) is not { } values) return false;
        if (values.Length > Items.Length && !Items.All(item => plan.IsDeclared(item.Variable))) return false;
        if (!plan.TryReserve(Variables())) return false;
        plan.Claims.Add((StartOrder.Values, (network, placeOf) => new PermutationMoves(network, Items, values, placeOf)));
        return true;
    }

    private static void AddLeastSums(Linearization lp, Affine[] items)
    {
        items = Array.FindAll(items, item => !lp.Trail.IsFixed(item.Variable) && lp.Rows.Mentions(item.Variable));
        if (items.Length < 2) return;
        foreach (Affine[] signed in (Affine[][])[items, Array.ConvertAll(items, item => -item)])
        {
            IEnumerable<long> LeastOf(Affine item) => lp.Trail.Rising(item.Side).Take(items.Length).Select(item.At);
            long[] least = [.. signed.SelectMany(LeastOf).Distinct().Order().Take(items.Length)];
            lp.Trail.Charge(10L * items.Length * items.Length);
            if (least.Length == items.Length) lp.Rows.AddDistinct(signed, least);
        }
    }

    private static IEnumerable<(long, long)> RangesOf(Affine item, Domain domain)
    {
        IEnumerable<(long Min, long Max)> ranges =
            item.Scale == 1 ? domain.Ranges.ToArray() : domain.Values.Select(value => (value, value));
        if (item.IsNegated) ranges = ranges.Select(range => (-range.Max, -range.Min));
        return ranges.Select(range => (item.At(range.Min), item.At(range.Max)));
    }

    private void LoadColumns(Loader loader, Affine[] items)
    {
        EqualityAtoms bits = loader.Equalities;
        ILookup<long, Atom> columns = items
            .SelectMany(item => bits.Values(item).Where(value => value != Except).ToList(), (item, value) => (item, value))
            .ToLookup(edge => edge.value, edge => bits.Is(edge.item, edge.value));
        if (Except is null && columns.Count < items.Length) loader.Engine.AddClause();
        foreach (IGrouping<long, Atom> column in columns)
            AtMostOneStatement.Add(loader.Engine, [.. column], isExact: Except is null && columns.Count == items.Length);
    }

    private void AddColumns(Linearization lp, Affine[] items)
    {
        ILookup<long, Affine> columns = items.SelectMany(item => lp.Loader.Equalities.Values(item).ToList(), (item, value) => (item, value))
            .ToLookup(edge => edge.value, edge => lp.Is(edge.item, edge.value));
        foreach (IGrouping<long, Affine> column in columns.Where(column => column.Key != Except))
            lp.Rows.Add([.. column.Select(takes => (1L, takes))], Except is null && columns.Count == items.Length ? 1 : null, 1);
    }

    /// <summary>The values of the items, in rising order, if there are enough and not many more.</summary>
    private long[]? SharedValues(List<Domain> domains)
    {
        long most = 2L * Items.Length;
        if (Except is not null || Items.Length < 2) return null;
        if (Items.Any(item => item.IsConstant || domains[item.Variable].Count > most)) return null;
        Domain union = Domain.OfRanges(Items.SelectMany(item => RangesOf(item, domains[item.Variable])));
        return union.Count >= Items.Length && union.Count <= most ? [.. union.Values] : null;
    }
}
