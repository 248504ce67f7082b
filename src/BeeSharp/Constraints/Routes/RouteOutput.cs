using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>An amount that is the same all along each route, such as the vehicle's number.</summary>
/// <param name="Levels">By node; null at an end that has none.</param>
/// <param name="Values">By vehicle.</param>
/// <param name="Absent">Its value at a stop that is left out, if that is to be a certain one.</param>
internal sealed record RouteLabel(Affine?[] Levels, long[] Values, long? Absent);

/// <summary>
/// Puts a plan into the network, where the cost and all other constraints follow it. An amount that no other constraint reads is worked
/// out only when a solution is handed out.
/// </summary>
internal sealed class RouteOutput
{
    private readonly Network net;
    private readonly Fleet fleet;
    private readonly RouteLabel[] labels;
    private readonly Placement[] successors;

    // For each dimension and each label: by node, and then for each vehicle's break. Null where nothing reads the amount.
    private readonly (Dimension Dimension, Placement?[] Placements)[] readDimensions;
    private readonly (RouteLabel Label, Placement?[] Placements)[] readLabels;
    private readonly Shortfall shortfall;
    private readonly double[] bulk;

    /// <param name="network">Not yet sealed.</param>
    /// <param name="fleet">With all its dimensions.</param>
    /// <param name="labels">Its labels.</param>
    /// <param name="owned">The variables that are the routes' to set.</param>
    /// <param name="isRead">Whether an amount has to be in the network.</param>
    public RouteOutput(Network network, Fleet fleet, RouteLabel[] labels, HashSet<int> owned, Func<Affine, bool> isRead)
    {
        (net, this.fleet, this.labels, shortfall) = (network, fleet, labels, new(network));
        HashSet<int> unplaced = [.. owned];
        Placement Place(Affine x, bool isGraded) => new(network, x, owns: unplaced.Remove(x.Variable), isGraded);
        Placement?[] PlaceRead(IEnumerable<Affine?> amounts) =>
            [.. amounts.Select(x => x is { } own && isRead(own) ? Place(own, true) : null)];
        successors = Array.ConvertAll(fleet.Tour.Next, next => Place(next, isGraded: false));
        readDimensions = [.. fleet.Dimensions.Select(each => (each, Placements: PlaceRead(AmountsOf(each))))
            .Where(x => x.Placements.Any(p => p != null))];
        readLabels = [.. labels.Select(each => (each, Placements: PlaceRead(each.Levels))).Where(x => x.Placements.Any(p => p != null))];

        // A small stop is easier to fit in later, so it is the lesser fault to leave it out.
        long[]? demands = fleet.Dimensions.Find(each => each is { CanBind: true, Demands: not null })?.Demands;
        double mean = Math.Max(1, fleet.Stops.Sum(stop => Math.Abs((double)(demands?[stop] ?? 1))) / Math.Max(1, fleet.Stops.Length));
        bulk = [.. Enumerable.Range(0, fleet.Nodes).Select(node => 0.25 + 0.75 * Math.Abs((double)(demands?[node] ?? 1)) / mean)];
    }

    public bool Reads(Dimension dimension) => Array.Exists(readDimensions, each => each.Dimension == dimension);

    /// <summary>The network's value of a node's variable in the tour.</summary>
    public Placement SuccessorOf(int node) => successors[node];

    /// <summary>
    /// Brings the network up to date with what has changed in the plan, which has the dimensions that it <see cref="Reads"/>.
    /// </summary>
    public void Publish(RoutePlan plan)
    {
        foreach (int node in plan.ChangedNodes.Members)
        {
            if (plan.RouteOf(node) != Fleet.None) PublishArc(node, fleet.InTour[plan.Next(node)]);
            else if (fleet.IsOptional[node]) PublishAbsence(node);
            if (plan.RouteOf(node) == Fleet.None) continue;
            foreach (var (label, placements) in readLabels) Give(placements[node], label.Values[plan.RouteOf(node)]);
        }
        foreach (int route in plan.ChangedRoutes.Members)
            foreach (var (dimension, placements) in readDimensions) PublishLevels(plan, route, dimension, placements);
        net.Charge(4L * plan.ChangedNodes.Count);
        plan.ChangedNodes.Clear();
        plan.ChangedRoutes.Clear();
        net.Propagate();
    }

    /// <summary>Has the stops that are on no route, and the routes that break a rule, count as a violation.</summary>
    public void PublishShortfall(RoutePlan plan)
    {
        double missing = plan.Broken;
        foreach (int stop in plan.Out.Members) missing += bulk[stop];
        net.Report(shortfall, missing);
    }

    /// <summary>Gives the network what no plan changes.</summary>
    public void PublishConstants()
    {
        for (int route = 0; route < fleet.Vehicles; route++)
        {
            int end = fleet.EndOf(route), following = fleet.Starts[(route + 1) % fleet.Vehicles];
            if (fleet.InTour[end] != following) PublishArc(fleet.InTour[end], following);
            foreach (var (label, placements) in readLabels) Give(placements[end], label.Values[route]);
        }
    }

    /// <summary>Fills in every amount of a plan that has a copy of each dimension.</summary>
    public void Complete(RoutePlan plan, long[] values)
    {
        void Write(Affine? x, long value)
        {
            if (x is { IsConstant: false } own && own.VariableAt(value) is { } wanted) values[own.Variable] = wanted;
        }
        foreach (int stop in fleet.Stops.Where(stop => plan.RouteOf(stop) == Fleet.None))
        {
            foreach (Dimension dimension in plan.Dimensions) Write(dimension.Levels[stop], AbsentLevel(dimension, stop));
            foreach (RouteLabel label in labels.Where(label => label.Absent is not null)) Write(label.Levels[stop], label.Absent!.Value);
        }
        for (int route = 0; route < fleet.Vehicles; route++)
        {
            foreach (Dimension dimension in plan.Dimensions)
            {
                bool hasRested = false;
                foreach (int node in plan.NodesOf(route)) Write(dimension.Levels[node], dimension.LevelAt(node, route, ref hasRested));
                if (dimension.Rests.Length > 0) Write(dimension.Transit.BreakStarts[route], dimension.BreakStart(route));
            }
            foreach (RouteLabel label in labels)
                foreach (int node in plan.NodesOf(route)) Write(label.Levels[node], label.Values[route]);
        }
    }

    private static IEnumerable<Affine?> AmountsOf(Dimension dimension) => [.. dimension.Levels, .. dimension.Transit.BreakStarts];

    private static long AbsentLevel(Dimension dimension, int stop) => dimension.Transit.Absent ?? dimension.Values[stop].Min;

    // A placement is violated until it has been given a value, even if that is 0.
    private static void Give(Placement? placement, long value)
    {
        if (placement is not null && (placement.Value != value || placement.Violation > 0)) placement.Take(value);
    }

    private void PublishArc(int from, int to) => Give(successors[fleet.IsReversed ? to : from], fleet.IsReversed ? from : to);

    private void PublishAbsence(int stop)
    {
        PublishArc(stop, stop);
        foreach (var (dimension, placements) in readDimensions) Give(placements[stop], AbsentLevel(dimension, stop));
        foreach (var (label, placements) in readLabels)
            if (placements[stop] is { } placement) Give(placement, label.Absent ?? net.ValueOf(placement.Item));
    }

    private void PublishLevels(RoutePlan plan, int route, Dimension dimension, Placement?[] placements)
    {
        bool hasRested = false;
        net.Charge(2L * plan.SizeOf(route));
        foreach (int node in plan.NodesOf(route)) Give(placements[node], dimension.LevelAt(node, route, ref hasRested));
        if (dimension.Rests.Length > 0) Give(placements[dimension.Levels.Length + route], dimension.BreakStart(route));
    }

    /// <summary>Its violation is reported to it.</summary>
    private sealed class Shortfall(Network network) : Invariant(network)
    {
        public override double Update() => Violation;

        public override Proposal ProposeRepair() => default;
    }
}
