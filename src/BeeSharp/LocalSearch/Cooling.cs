using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch;

/// <summary>
/// Annealing on the cost. The price of a violation rises while the walk is at no solution and falls while it is at one,
/// so the walk stays near the border, where the good solutions lie.
/// </summary>
internal sealed class Cooling(Network network, Weights weights, double price) : Climate
{
    // A round ends at the temperature that accepts this share of rises, times the quench.
    private const double ColdShare = 0.001, Quench = 0.1;

    private const double FirstBlur = 0.6, LastBlur = 0.01;

    // Each epoch of so many moves changes the price. It never falls below a part of the temperature.
    private const int Epoch = 100, EpochsPerAim = 8;
    private const double Dearer = 1.01, Cheaper = 0.98, LeastPrice = 0.25, MostPrice = 1e30;

    private double price = price, hotShare;
    private long sinceEpoch, epochs;

    public Thermostat Thermostat { get; } = new();

    /// <summary>Starts a round in which at first this share of the rises in cost is accepted.</summary>
    public void Begin(double share)
    {
        hotShare = Math.Max(share, ColdShare);
        (network.CostWeight, network.PenaltyWeight, network.Blur, Temperature) = (1, price, FirstBlur, Thermostat.Temperature);
    }

    public override void Advance(int moves, double progress)
    {
        sinceEpoch += moves;
        if (sinceEpoch < Epoch) return;
        sinceEpoch = 0;
        if (epochs++ % EpochsPerAim == 0) Thermostat.Aim(hotShare * Math.Pow(ColdShare / hotShare, progress));
        Temperature = Thermostat.Temperature * Math.Pow(Quench, progress);
        network.Blur = FirstBlur * Math.Pow(LastBlur / FirstBlur, progress);
        price = Math.Clamp(price * (network.Violated.Length == 0 ? Cheaper : Dearer), LeastPrice * Temperature, MostPrice);
        network.PenaltyWeight = price;
        weights.Raise();
    }
}
