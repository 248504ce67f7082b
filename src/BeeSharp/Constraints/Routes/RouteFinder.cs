using BeeSharp.Engines.LocalSearch;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Has a tour moved as routes: always if it was stated as <see cref="Routes"/>, and else if its statements can be read as such.
/// </summary>
internal static class RouteFinder
{
    // A tour that was written out has a statement for each arc, so it is never much larger.
    private const int FewestNodes = 4, MostNodes = 3000;

    public static bool Claim(NetworkPlan plan, int index, CircuitStatement tour)
    {
        Domain[] values = Array.ConvertAll(tour.Next, next => Fleet.ValuesOf(next, plan.Domains, out _));
        if ((Stated(plan, tour, values) ?? Written(plan, tour, values)) is not var (fleet, transits, costs)) return false;
        plan.Statements[index] = null;
        plan.Tours.Add(tour);
        plan.HasLargeSteps = true;
        foreach (var (other, different) in plan.All<AllDifferentStatement>())
            if (different.Items.Intersect(tour.Next).Count() == different.Items.Length) plan.Statements[other] = null;
        var routes = new RouteStructure(plan, fleet, transits, costs);
        plan.Claims.Add((StartOrder.Tours, (network, _) => new RouteMoves(network, routes)));
        return true;
    }

    private static (Fleet, List<TransitStatement>, CostedLegs[])? Stated(NetworkPlan plan, CircuitStatement tour, Domain[] values)
    {
        var transits = plan.All<TransitStatement>().Where(each => each.Statement.Next.AsSpan().SequenceEqual(tour.Next)).ToList();
        LegStatement[] legs = [.. plan.All<LegStatement>().Select(each => each.Statement)
            .Where(leg => leg.From.Legs.Count == tour.Next.Length && leg.Next == tour.Next[leg.From.Node] && !leg.Next.IsConstant)];
        if ((transits.FirstOrDefault().Statement?.Legs ?? legs.FirstOrDefault()?.From.Legs) is not { Stops: var stops }) return null;
        transits.RemoveAll(each => each.Statement.Legs.Stops != stops);
        foreach (var (index, _) in transits) plan.Statements[index] = null;

        int[] starts = [.. Enumerable.Range(stops, tour.Next.Length - stops)];
        double Weight(IEnumerable<LegStatement> row) => row.Where(leg => !leg.Result.IsConstant).GroupBy(leg => leg.From.Node)
            .Select(same => same.Sum(leg => RouteStructure.CostPerUnit(plan, leg.Result))).FirstOrDefault();
        return (new(tour, values, starts, [.. starts[1..], starts[0]], isReversed: false), transits.ConvertAll(each => each.Statement),
            [.. legs.GroupBy(leg => leg.From.Legs, (own, rows) => new CostedLegs(own, Weight(rows), new double[starts.Length]))]);
    }

    private static (Fleet, List<TransitStatement>, CostedLegs[])? Written(NetworkPlan plan, CircuitStatement tour, Domain[] values)
    {
        int count = tour.Next.Length;
        if (!plan.MayReadRoutes || count is < FewestNodes or > MostNodes || plan.All<ITour>().Count() > 1) return null;
        if (ArcCostsOf(plan, tour) is not { } costs || new TransitReader(plan, tour, values).Read() is not var (fleet, transits))
            return null;
        plan.HasReadRoutes = true;

        // An arc that simplification has ruled out tells nothing of what is near, so the one back stands in for it.
        long Cost(int from, int to) =>
            values[from].Contains(to) ? costs[from, to] : values[to].Contains(from) ? costs[to, from] : int.MaxValue;
        Legs legs = Legs.Of(fleet.IsReversed ? (from, to) => Cost(to, from) : Cost, count);
        return (fleet, transits, [new(legs, 1, new double[fleet.Vehicles])]);
    }

    /// <summary>What the constant arrays that the successors index add to the cost; null if none does.</summary>
    private static long[,]? ArcCostsOf(NetworkPlan plan, CircuitStatement tour)
    {
        Dictionary<int, int> nodeOf = [];
        foreach (var (node, next) in tour.Next.Index().Where(each => !each.Item.IsConstant)) nodeOf.TryAdd(next.Variable, node);
        long[,]? costs = null;
        foreach (var (_, element) in plan.All<IElement>())
        {
            double weight = RouteStructure.CostPerUnit(plan, element.Result);
            if (weight == 0 || !nodeOf.TryGetValue(element.Index.Variable, out int from) || !element.Items.All(item => item.IsConstant))
                continue;
            plan.Budget.Charge(4L * tour.Next.Length);
            costs ??= new long[tour.Next.Length, tour.Next.Length];
            foreach (var (key, item) in element.Keys.Zip(element.Items))
            {
                if (element.Index.VariableAt(key) is { } own && plan.Domains[element.Index.Variable].Contains(own))
                    costs[from, tour.Next[from].Given(own)] += (long)Math.Clamp(weight * item.Offset, -1e12, 1e12);
            }
        }
        return costs;
    }
}
