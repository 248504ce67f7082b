using System.Runtime.CompilerServices;
using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>Legs that count toward the cost: by one weight on every route, and by a further one for each vehicle.</summary>
internal sealed record CostedLegs(Legs Legs, double Weight, double[] Rates);

/// <summary>
/// The part of the cost that follows from single arcs. It only guides the moves, and the network has the true cost. It also tells which
/// stops are near each other.
/// </summary>
internal sealed class RouteCosts(Fleet fleet, CostedLegs[] parts, Budget budget)
{
    private const int Neighbours = 96, Samples = 200;

    private readonly Legs[] legs = Array.ConvertAll(parts, part => part.Legs.For(fleet.InTour));
    private readonly double[][] weights = Array.ConvertAll(parts, part => Array.ConvertAll(part.Rates, rate => rate + part.Weight));
    private readonly (int To, int Route, double Cost)[] planned = new (int, int, double)[fleet.Nodes];
    private readonly bool[] isStop = fleet.IsStop;
    private readonly int[]?[] nearest = new int[fleet.Nodes][];
    private readonly int[] candidates = new int[fleet.Stops.Length];
    private readonly long[] distances = new long[fleet.Stops.Length];

    /// <summary>By vehicle: what its route costs while it is empty, less its fixed cost.</summary>
    public double[] Empty { get; } = new double[fleet.Vehicles];

    /// <summary>By stop: what leaving it out costs.</summary>
    public double[] Penalties { get; } = new double[fleet.Nodes];

    /// <summary>Whether turning a stretch round seems to leave its own cost as it is.</summary>
    public bool IsSymmetric { get; } = parts.All(part => Enumerable.Range(0, fleet.Stops.Length < 2 ? 0 : Samples)
        .Select(i => (A: fleet.Stops[i % fleet.Stops.Length], B: fleet.Stops[(7 * i + 1) % fleet.Stops.Length]))
        .All(pair => part.Legs[pair.A, pair.B] == part.Legs[pair.B, pair.A]));

    /// <summary>For an arc of a route that has stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int route, int from, int to)
    {
        double cost = weights[0][route] * legs[0].Between(from, to);
        for (int i = 1; i < legs.Length; i++) cost += weights[i][route] * legs[i].Between(from, to);
        return cost;
    }

    /// <summary>For any arc of a route.</summary>
    public double OfAny(int route, int from, int to) => fleet.IsEnd(to) && from == fleet.Starts[route] ? Empty[route] : Of(route, from, to);

    // A large matrix is slow to reach into. So these two read a stop's own row where they can, and remember the plan's arcs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Into(int route, int from, int stop) => IsSymmetric && isStop[from] ? Of(route, stop, from) : Of(route, from, stop);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfPlanned(int route, int from, int to)
    {
        if (!isStop[from]) return OfAny(route, from, to);
        ref var known = ref planned[from];
        if (known.To != to || known.Route != route + 1) known = (to, route + 1, Of(route, from, to));
        return known.Cost;
    }

    /// <summary>For two nodes of the tour, without the vehicles' rates.</summary>
    public double InTour(int from, int to)
    {
        double cost = 0;
        foreach (CostedLegs part in parts) cost += part.Weight * part.Legs[from, to];
        return cost;
    }

    public long Distance(int from, int to) => legs[0].Between(from, to);

    /// <summary>Some other stops, the nearest first. They are found when they are first asked for.</summary>
    public ReadOnlySpan<int> Near(int stop) => nearest[stop] ??= FindNear(stop);

    // It sorts only those that come under a bound, which falls each time that enough have.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindNear(int stop)
    {
        int count = 0, wanted = Math.Min(Neighbours, fleet.Stops.Length - 1);
        long bound = long.MaxValue;
        budget.Charge(2L * fleet.Stops.Length + 40L * wanted);
        foreach (int other in fleet.Stops)
        {
            long distance = Distance(stop, other);
            if (other == stop || distance >= bound) continue;
            (distances[count], candidates[count]) = (distance, other);
            if (++count < 3 * wanted) continue;
            Array.Sort(distances, candidates, 0, count);
            (count, bound) = (wanted, distances[wanted - 1]);
        }
        Array.Sort(distances, candidates, 0, count);
        return candidates[..wanted];
    }
}
