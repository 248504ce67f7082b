using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch;

/// <summary>
/// The search for better solutions: rounds of annealing that grow longer, each from the best solution. The price of a violation
/// rises while the walk meets no solution and falls while it does, so the walk stays near the border, where the good ones lie.
/// </summary>
internal sealed class Cooling : Climate
{
    private const double FirstRound = 4e6, Growth = 1.4, HotShare = 0.1, ColdShare = 0.001,
        Up = 1.02, Down = 1.02, LeanOf = 1, Epoch = 100;

    private readonly Network network;
    private readonly Weights weights;
    private readonly Thermostat thermostat = new();
    private readonly int decisions;
    private double length = FirstRound, hot = ColdShare, cold = ColdShare;
    private long start, made, sinceEpoch, epochs, rounds;

    public Cooling(Network network, int decisions, double price)
    {
        (this.network, this.decisions, weights, start) = (network, decisions, new(network), network.Ticks);
        foreach (Rule rule in network.Rules) rule.Weight = 1;
        (network.CostWeight, network.PenaltyWeight, network.LeanWeight, Temperature) = (1, price, LeanOf, 0.01);
    }

    public override void Observe(double rise) => thermostat.Observe(rise);

    public override void Advance(int moves, bool sawSolution)
    {
        (made, sinceEpoch) = (made + moves, sinceEpoch + moves);
        double progress = (network.Ticks - start) / length;
        if (progress >= 1) BeginRound();
        if (sinceEpoch < Epoch || progress >= 1) return;
        sinceEpoch = 0;
        if (epochs++ % 8 == 0) thermostat.Aim(hot * Math.Pow(cold / hot, progress));
        Temperature = thermostat.Temperature;
        double price = network.PenaltyWeight * (network.Violated.Length == 0 ? 1 / Down : Up);
        network.PenaltyWeight = Math.Clamp(price, Temperature, 1e30);
        weights.Raise();
    }

    // A round with few moves for each variable has no time to cool from high up.
    private void BeginRound()
    {
        double sweeps = made / (decisions + 1.0);
        rounds++;
        hot = Math.Clamp(sweeps / 1000, ColdShare, HotShare / (rounds % 2 == 0 ? 1 : 4));
        cold = ColdShare;
        (start, made, length) = (network.Ticks, 0, length * Growth);
        network.Restore();
    }
}
