using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch.Structures;

/// <summary>
/// Builds a tour along which times or loads are handed on. It starts with the depots, and puts each other node in the cheapest place
/// where it breaks nothing. Until then a node points at a depot, where it does no harm.
/// </summary>
internal sealed class Insertion(Network net, Seat[] seats, ArcCosts? arcs)
{
    private const int Samples = 6, MaxTrials = 200;

    /// <summary>The nodes in order, or null if there is no depot. The seats are left in any state.</summary>
    public List<int>? Build()
    {
        List<int> tour = Depots();
        if (tour.Count == 0) return null;
        int[] others = [.. Enumerable.Range(0, seats.Length).Except(tour)];
        foreach (int node in others) seats[node].Take(tour.FirstOrDefault(depot => seats[node].Fits(depot), tour[0]));
        for (int i = 0; i < tour.Count; i++) seats[tour[i]].Take(tour[(i + 1) % tour.Count]);
        net.Dice.Shuffle<int>(others);
        foreach (int node in others)
        {
            net.Settle();
            net.Keep();
            int place = BestPlace(tour, node);
            Put(tour, node, place);
            tour.Insert(place + 1, node);
        }
        return tour;
    }

    // An arc into a depot hands nothing on, so of all the arcs from a node it stirs the fewest cyclic rules.
    private List<int> Depots()
    {
        var (isQuiet, isStirring) = (new bool[seats.Length], new bool[seats.Length]);
        for (int sample = 0; sample < Samples; sample++)
        {
            Seat seat = seats[net.Dice.Below(seats.Length)];
            int[] successors = [.. Enumerable.Range(0, seats.Length).Where(to => to != seat.Value && seat.Fits(to))];
            long[] stirs = Array.ConvertAll(successors, to => StirOf(seat, to));
            long least = stirs.DefaultIfEmpty().Min();
            foreach (var (to, stir) in successors.Zip(stirs)) (stir == least ? isQuiet : isStirring)[to] = true;
        }
        return [.. Enumerable.Range(0, seats.Length).Where(node => isQuiet[node] && !isStirring[node])];
    }

    private long StirOf(Seat seat, int to)
    {
        var (mark, before) = (net.Here, net.CyclicUpdates);
        seat.Take(to);
        net.Settle();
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
            net.Settle();
            if (net.PenaltyRise < least) (best, least) = (place, net.PenaltyRise);
            net.Undo();
            if (least <= 0) break;
        }
        return best;
    }

    private double Detour(List<int> tour, int node, int place)
    {
        int from = tour[place], to = tour[(place + 1) % tour.Count];
        if (!seats[from].Fits(node) || !seats[node].Fits(to)) return double.PositiveInfinity;
        return arcs is null ? 0 : (double)arcs[from, node] + arcs[node, to] - arcs[from, to];
    }

    private void Put(List<int> tour, int node, int place)
    {
        seats[tour[place]].Take(node);
        seats[node].Take(tour[(place + 1) % tour.Count]);
    }
}
