using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// Builds a tour along which times or loads are handed on. It starts with the depots, and puts each other node in the cheapest place
/// where it breaks nothing. Until then a node points at a depot, where it does no harm.
/// </summary>
internal sealed class CheapestInsertion(Network net, Placement[] placements, ArcCosts? arcs)
{
    private const int Samples = 6, MaxTrials = 200;

    /// <summary>The nodes in order, or null if there is no depot. The placements are left in any state.</summary>
    public List<int>? Build()
    {
        List<int> tour = Depots();
        if (tour.Count == 0) return null;
        int[] others = [.. Enumerable.Range(0, placements.Length).Except(tour)];
        foreach (int node in others) placements[node].Take(tour.FirstOrDefault(depot => placements[node].Fits(depot), tour[0]));
        for (int i = 0; i < tour.Count; i++) placements[tour[i]].Take(tour[(i + 1) % tour.Count]);
        net.Random.Shuffle<int>(others);
        foreach (int node in others)
        {
            net.Propagate();
            net.Keep();
            int place = BestPlace(tour, node);
            Put(tour, node, place);
            tour.Insert(place + 1, node);
        }
        return tour;
    }

    // An arc into a depot hands nothing on, so of all the arcs from a node it stirs the fewest cyclic invariants.
    private List<int> Depots()
    {
        var (isQuiet, isStirring) = (new bool[placements.Length], new bool[placements.Length]);
        for (int sample = 0; sample < Samples; sample++)
        {
            Placement placement = placements[net.Random.Below(placements.Length)];
            int[] successors = [.. Enumerable.Range(0, placements.Length).Where(to => to != placement.Value && placement.Fits(to))];
            long[] stirs = Array.ConvertAll(successors, to => StirOf(placement, to));
            long least = stirs.DefaultIfEmpty().Min();
            foreach (var (to, stir) in successors.Zip(stirs)) (stir == least ? isQuiet : isStirring)[to] = true;
        }
        return [.. Enumerable.Range(0, placements.Length).Where(node => isQuiet[node] && !isStirring[node])];
    }

    private long StirOf(Placement placement, int to)
    {
        var (mark, before) = (net.Here, net.CyclicUpdates);
        placement.Take(to);
        net.Propagate();
        net.Undo(mark);
        return net.CyclicUpdates - before;
    }

    private int BestPlace(List<int> tour, int node)
    {
        var (best, least) = (0, double.PositiveInfinity);
        net.Charge(20L * tour.Count);
        foreach (int place in Enumerable.Range(0, tour.Count).OrderBy(place => Detour(tour, node, place)).Take(MaxTrials))
        {
            Put(tour, node, place);
            net.Propagate();
            if (net.PenaltyRise < least) (best, least) = (place, net.PenaltyRise);
            net.Undo();
            if (least <= 0) break;
        }
        return best;
    }

    private double Detour(List<int> tour, int node, int place)
    {
        int from = tour[place], to = tour[(place + 1) % tour.Count];
        if (!placements[from].Fits(node) || !placements[node].Fits(to)) return double.PositiveInfinity;
        return arcs is null ? 0 : (double)arcs[from, node] + arcs[node, to] - arcs[from, to];
    }

    private void Put(List<int> tour, int node, int place)
    {
        placements[tour[place]].Take(node);
        placements[node].Take(tour[(place + 1) % tour.Count]);
    }
}
