using BeeSharp.Engines.LocalSearch;
using BeeSharp.Modeling;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// A tour with the statements that its moves can keep true: amounts that are handed on, and pairs of stops that go together.
/// It takes those out of a plan, and notes which of its variables the rest of the problem reads.
/// </summary>
internal sealed class RouteStructure
{
    private const long Unbounded = 1L << 59;

    private readonly NetworkPlan plan;
    private readonly List<RouteLabel> labels = [];

    // Amounts that the network has to measure, since the moves do not keep them within their domains or they stand in two places.
    private readonly HashSet<Affine> measured = [];
    private readonly HashSet<int> read = [];
    private readonly bool[] hasSideEffects;

    public RouteStructure(NetworkPlan plan, Fleet fleet, IReadOnlyList<TransitStatement> transits, CostedLegs[] legCosts)
    {
        (this.plan, Fleet, hasSideEffects) = (plan, fleet, new bool[fleet.Nodes]);
        foreach (TransitStatement transit in transits) Add(transit);
        TakePairs();

        Affine[] amounts = [.. AllAmounts().Select(each => each.Amount).Where(x => !x.IsConstant)];
        int[] variables = [.. fleet.Tour.Variables(), .. amounts.Select(x => x.Variable)];
        Owned = [.. variables.Where(variable => plan.Roles[variable] == VariableRole.Free)];
        foreach (int variable in Owned) plan.Roles[variable] = VariableRole.Structured;
        Idle = new(plan, Owned);
        Costs = WithRates(legCosts);
        FindReaders();
    }

    public Fleet Fleet { get; }

    public RouteLabel[] Labels => [.. labels];

    public HashSet<int> Owned { get; }

    public IdleStatements Idle { get; }

    /// <summary>There is at least one.</summary>
    public CostedLegs[] Costs { get; }

    /// <summary>Whether no arc is known to cost anything, so that the <see cref="Costs"/> only tell what is near.</summary>
    public bool IsUnguided { get; private set; }

    /// <summary>Whether the rest of the problem may care which of two like vehicles drives a route.</summary>
    public bool TellsVehiclesApart { get; private set; }

    public bool IsRead(Affine amount) => read.Contains(amount.Variable) || measured.Contains(amount);

    /// <summary>Whether the rest of the problem may care where the stop goes, beyond the <see cref="Costs"/>.</summary>
    public bool HasSideEffects(int stop) => hasSideEffects[stop];

    private void Add(TransitStatement transit)
    {
        int vehicles = Fleet.Vehicles;
        Affine? EndOf(int vehicle) => Fleet.InTour[Fleet.EndOf(vehicle)] is var node && !Fleet.Starts.Contains(node) ? transit.Levels[node]
            : transit.Ends is [] ? null : transit.Ends[(vehicle + 1) % vehicles];
        Affine?[] levels = [.. transit.Levels, .. Enumerable.Range(0, vehicles).Select(EndOf)];
        Domain[] values = Array.ConvertAll(levels, level => level is { } x ? ValuesOf(x) : Domain.Range(-Unbounded, Unbounded));
        if (transit.Absent is { } absent)
            foreach (int stop in Fleet.Stops) Fleet.IsOptional[stop] &= values[stop].Contains(absent);

        if (transit.IsExact && LabelsOf(transit, values) is { } label) AddLabel(new(levels, label, transit.Absent), values);
        else Fleet.Dimensions.Add(new(Fleet, transit, levels, transit.IsExact
            ? Relaxed(transit, levels, values) : values, RestsOf(transit)));
    }

    private Domain ValuesOf(Affine x)
    {
        Domain values = Fleet.ValuesOf(x, plan.Domains, out bool isExact);
        if (!isExact) measured.Add(x);
        return values;
    }

    /// <summary>Each vehicle's value, if the amount never changes along a route.</summary>
    private long[]? LabelsOf(TransitStatement transit, Domain[] values) =>
        transit.Legs.Bounds == default ? Array.ConvertAll(Fleet.Starts, start => values[start].Min) : null;

    private void AddLabel(RouteLabel label, Domain[] values)
    {
        labels.Add(label);
        var (least, most) = (label.Values.Min(), label.Values.Max());
        foreach (int stop in Fleet.Stops.Where(stop => values[stop].Ranges is not [var (min, max)] || min > least || max < most))
        {
            Func<int, bool>? others = Fleet.Visitors[stop];
            Fleet.Visitors[stop] = vehicle => values[stop].Contains(label.Values[vehicle]) && others?.Invoke(vehicle) != false;
        }
        foreach (var (vehicle, value) in label.Values.Index())
            if (!values[Fleet.EndOf(vehicle)].Contains(value)) measured.Add(label.Levels[Fleet.EndOf(vehicle)]!.Value);
    }

    // A route grows stop by stop, and could never reach an exact amount that has to be high. So the network measures such bounds.
    private Domain[] Relaxed(TransitStatement transit, Affine?[] levels, Domain[] values)
    {
        Legs legs = transit.Legs;
        long lowestStart = Fleet.Starts.Min(start => values[start].Min);
        long floor = legs.Bounds.Min >= 0 ? lowestStart : Math.Min(lowestStart, Fleet.Stops.Min(stop => (long?)values[stop].Min) ?? 0);
        long Implied(int node) => floor + (node >= Fleet.Nodes || values[node].Min <= floor ? 0 : Math.Max(0, LeastInto(node)));
        long LeastInto(int stop) => Fleet.Stops.Concat(Fleet.Starts).Where(from => from != stop && Fleet.Allows(from, stop))
            .Min(from => (long?)legs[from, stop]) ?? 0;
        Domain[] relaxed = [.. values];
        foreach (int node in Fleet.Stops.Concat(Enumerable.Range(Fleet.Nodes, Fleet.Vehicles)).Where(node => levels[node] is not null))
        {
            plan.Budget.Charge(values[node].Min > floor ? 4L * Fleet.Nodes : 4);
            if (values[node].Ranges.Length > 1 || values[node].Min > Implied(node)) measured.Add(levels[node]!.Value);
            if (values[node].Max < floor) measured.Add(levels[node]!.Value);
            relaxed[node] = Domain.Range(floor, Math.Max(floor, values[node].Max));
        }
        return relaxed;
    }

    private Rest[] RestsOf(TransitStatement transit)
    {
        Domain[] starts = Array.ConvertAll(transit.BreakStarts, ValuesOf);
        measured.UnionWith(transit.BreakStarts.Where((_, vehicle) => starts[vehicle].Ranges.Length > 1));
        return [.. starts.Select((start, vehicle) => new Rest(start.Min, start.Max, transit.BreakLengths[vehicle]))];
    }

    /// <summary>
    /// Two stops that share the variable of a label go together. One comes first if an amount that only grows is less there.
    /// </summary>
    private void TakePairs()
    {
        RouteLabel? drivers = labels.Find(label => label.Values.Distinct().Count() == Fleet.Vehicles);
        foreach (IGrouping<Affine?, int> group in drivers is null ? [] : Fleet.Stops.GroupBy(stop => drivers.Levels[stop]))
            if (group.Key is { IsConstant: false } && group.ToArray() is [var a, var b]) (Fleet.Partner[a], Fleet.Partner[b]) = (b, a);

        var places = new Dictionary<int, (Dimension Dimension, int Stop)>();
        foreach (Dimension dimension in Fleet.Dimensions)
            foreach (int stop in Fleet.Stops.Where(stop => dimension.Levels[stop] is { IsConstant: false, Scale: 1, IsNegated: false }))
                places.TryAdd(dimension.Levels[stop]!.Value.Variable, (dimension, stop));
        foreach (var (index, given) in plan.All<LinearStatement>()
            .Where(each => each.Statement is { Terms.Length: 2 } sum && sum.Guard == Atom.True))
        {
            LinearStatement sum = given.Low is null ? given.Mirrored() : given;
            var (later, earlier) = sum.Terms[0].IsNegated ? (sum.Terms[1], sum.Terms[0]) : (sum.Terms[0], sum.Terms[1]);
            if (sum is { Low: { } low, High: null } && (later, earlier) is ({ Factor: 1, IsNegated: false }, { Factor: 1, IsNegated: true })
                && places.TryGetValue(earlier.Variable, out var first) && places.TryGetValue(later.Variable, out var second)
                && first.Dimension == second.Dimension && TakeOrder(first.Dimension, first.Stop, second.Stop, low)) plan.Statements[index] =
                    null;
        }
    }

    /// <summary>Puts a pair in order, given the least gap between their variables. Tells whether that keeps the gap.</summary>
    private bool TakeOrder(Dimension dimension, int pickup, int delivery, Int128 gap)
    {
        gap += dimension.Levels[delivery]!.Value.Offset - dimension.Levels[pickup]!.Value.Offset;
        bool MustShare(int stop) => Fleet.Partner[stop] == Fleet.None && !Fleet.IsOptional[stop];
        if (gap >= 0 && Fleet.Vehicles == 1 && MustShare(pickup) && MustShare(delivery))
            (Fleet.Partner[pickup], Fleet.Partner[delivery]) = (delivery, pickup);
        if (gap < 0 || Fleet.Partner[pickup] != delivery || Fleet.IsDelivery[pickup]) return false;
        Fleet.IsDelivery[delivery] = true;
        Int128 whenAbsent = dimension.Transit.Absent is null ? dimension.Values[delivery].Min - dimension.Values[pickup].Min : 0;
        return gap <= dimension.Transit.Legs.Bounds.Min && (!Fleet.IsOptional[delivery] || gap <= whenAbsent);
    }

    private IEnumerable<(object Owner, int Node, Affine Amount)> AllAmounts()
    {
        IEnumerable<(object, int, Affine)> Of(object owner, IEnumerable<Affine?> levels) =>
            from each in levels.Index()
            where each.Item is not null && (each.Index >= Fleet.Nodes || Fleet.IsStop[each.Index] || Fleet.Starts.Contains(each.Index))
            select (owner, each.Index, each.Item!.Value);
        return [.. Fleet.Dimensions.SelectMany(each => Of(each, [.. each.Levels, .. each.Transit.BreakStarts])),
            .. labels.SelectMany(each => Of(each, each.Levels))];
    }

    /// <summary>Adds what the totals of single vehicles cost.</summary>
    private CostedLegs[] WithRates(CostedLegs[] legCosts)
    {
        List<CostedLegs> all = [.. legCosts];
        foreach (Dimension dimension in Fleet.Dimensions.Where(each => each.IsExact))
        {
            double[] rates = [.. dimension.Levels[Fleet.Nodes..].Select(end => end is { IsConstant: false } x ? CostPerUnit(plan, x) : 0)];
            if (Array.TrueForAll(rates, rate => rate == 0)) continue;
            int same = all.FindIndex(part => part.Legs == dimension.Transit.Legs);
            if (same < 0) all.Add(new(dimension.Transit.Legs, 0, rates));
            else all[same] = all[same] with { Rates = [.. all[same].Rates.Zip(rates, (a, b) => a + b)] };
        }
        IsUnguided = all.TrueForAll(part => part.Weight == 0 && Array.TrueForAll(part.Rates, rate => rate == 0));
        if (!IsUnguided) return [.. all.OrderBy(part => part.Legs.IsOfOneEnd)];
        Legs? any = all.Select(part => part.Legs).Concat(Fleet.Dimensions.Select(each => each.Transit.Legs)).MinBy(legs => legs.IsOfOneEnd);
        return [new(any ?? Legs.Of((_, _) => 0, Fleet.Nodes), 1, new double[Fleet.Vehicles])];
    }

    public static double CostPerUnit(NetworkPlan plan, Affine x) => (double)x.Side.Given(plan.CostOf(x.Variable)) / x.Scale;

    private void FindReaders()
    {
        PackedRows<int> uses = plan.Uses();
        var all = AllAmounts().ToList();
        HashSet<int> successors = [.. Fleet.Tour.Variables()];
        foreach (var group in all.Where(each => !each.Amount.IsConstant).GroupBy(each => each.Amount.Variable))
        {
            // Only a pair's label can stand in two places without being measured.
            bool isAlone = group.Count() == 1 || (group.ToArray() is [{ Owner: RouteLabel } a, var b] && a.Owner == b.Owner
                && a.Amount == b.Amount && a.Node < Fleet.Nodes && Fleet.Partner[a.Node] == b.Node);
            if (!isAlone || !Owned.Contains(group.Key) || successors.Contains(group.Key))
                measured.UnionWith(group.Select(each => each.Amount));
            if (uses[group.Key].Count > 0 || plan.CostOf(group.Key) != 0) read.Add(group.Key);
        }

        bool affectsAll = IsUnguided && plan.HasCost;
        foreach (var (owner, node, amount) in all.Where(each => IsRead(each.Amount)))
        {
            bool isRate = owner is Dimension { IsExact: true } && node >= Fleet.Nodes && uses[amount.Variable].Count == 0
                && !measured.Contains(amount);
            if (owner is RouteLabel && node < Fleet.Nodes) hasSideEffects[node] = true;
            affectsAll |= owner is Dimension && !isRate;
            TellsVehiclesApart |= !isRate && (owner is RouteLabel || node >= Fleet.Nodes);
        }
        if (affectsAll) Array.Fill(hasSideEffects, true);
    }
}
