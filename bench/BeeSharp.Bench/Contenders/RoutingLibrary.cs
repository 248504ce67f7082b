using BeeSharp.Examples;
using Google.OrTools.ConstraintSolver;

namespace BeeSharp.Bench;

/// <summary>OR-Tools' routing library as its guide sets it up: matrices, a constructive heuristic, and guided local search.</summary>
internal static class RoutingLibrary
{
    public static int[][]? Solve(Fleet fleet, (int A, int B)[] rivals, int seconds, Action found)
    {
        var (places, vans) = (fleet.Places, fleet.Vans);
        int[] depots = Array.ConvertAll(vans, van => van.Start);
        using var nodes = new RoutingIndexManager(places.Length, vans.Length, depots, depots);
        using var routing = new RoutingModel(nodes);
        int Matrix(Func<int, int, long> leg) =>
            routing.RegisterTransitMatrix([.. places.Select((_, i) => places.Select((_, j) => leg(i, j)).ToArray())]);
        foreach (var alike in vans.Index().GroupBy(each => each.Item.CostPerDistance))
        {
            int costs = Matrix((from, to) => alike.Key * fleet.Distance(from, to));
            foreach (var (index, van) in alike)
            {
                routing.SetArcCostEvaluatorOfVehicle(costs, index);
                routing.SetFixedCostOfVehicle(van.FixedCost, index);
            }
        }
        if (vans[0].Capacity is not null)
        {
            routing.AddDimensionWithVehicleCapacity(routing.RegisterUnaryTransitVector([.. places.Select(place => place.Demand)]), 0,
                [.. vans.Select(van => van.Capacity ?? 0)], fix_start_cumul_to_zero: true, "load");
        }
        if (fleet.HasWindows)
            routing.AddDimension(Matrix(fleet.Travel), fleet.Horizon, fleet.Horizon, fix_start_cumul_to_zero: false, "time");

        Google.OrTools.ConstraintSolver.Solver solver = routing.solver();
        foreach (var (i, place) in places.Index().Where(each => !depots.Contains(each.Index)))
        {
            long node = nodes.NodeToIndex(i);
            if (place.Closes is { } closes) routing.GetMutableDimension("time").CumulVar(node).SetRange(place.Opens, closes);
            if (place.Prize is { } prize) routing.AddDisjunction([node], prize);
            if (place.Delivery is not { } delivery) continue;
            var (other, time) = (nodes.NodeToIndex(delivery), routing.GetMutableDimension("time"));
            routing.AddPickupAndDelivery(node, other);
            solver.Add(solver.MakeEquality(routing.VehicleVar(node), routing.VehicleVar(other)));
            solver.Add(solver.MakeLessOrEqual(time.CumulVar(node), time.CumulVar(other)));
        }
        foreach (var (a, b) in rivals)
            solver.Add(solver.MakeNonEquality(routing.VehicleVar(nodes.NodeToIndex(a)), routing.VehicleVar(nodes.NodeToIndex(b))));

        RoutingSearchParameters search = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        search.FirstSolutionStrategy = fleet.HasWindows || rivals.Length > 0
            ? FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion
            : FirstSolutionStrategy.Types.Value.PathCheapestArc;
        (search.LocalSearchMetaheuristic, search.TimeLimit) =
            (LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch, new() { Seconds = seconds });
        routing.AddAtSolutionCallback(() => found());
        if (routing.SolveWithParameters(search) is not { } best) return null;
        IEnumerable<int> StopsOf(int van)
        {
            for (long node = routing.Start(van); !routing.IsEnd(node = best.Value(routing.NextVar(node)));)
                yield return nodes.IndexToNode(node);
        }
        return [.. vans.Select((_, van) => StopsOf(van).ToArray())];
    }
}
