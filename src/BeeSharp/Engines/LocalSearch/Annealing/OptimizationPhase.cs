namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Annealing on the cost. The price of a violation rises while the search is at no solution and falls while it is at one,
/// so the search stays near the border, where the good solutions lie.
/// </summary>
internal sealed class OptimizationPhase(Network network, ConstraintWeights weights, double price) : AnnealingPhase
{
    // By the end of a round the temperature is only this part of what the control asks.
    private const double Quench = 0.1;

    private const double FirstSmoothing = 0.6, LastSmoothing = 0.01;

    // Each epoch of so many moves changes the price. It never falls below a part of the temperature.
    private const int Epoch = 100, EpochsPerAim = 8;
    private const double Dearer = 1.01, Cheaper = 0.98, LeastPrice = 0.25, MostPrice = 1e30;

    private double price = price, hotShare, coldShare;
    private long sinceEpoch, epochs;

    public TemperatureControl Control { get; } = new();

    /// <summary>Starts a round in which the temperature goes from accepting one share of the rises in cost to another.</summary>
    public void Begin(double hot, double cold)
    {
        (hotShare, coldShare) = (hot, cold);
        (network.CostWeight, network.PenaltyWeight, network.Smoothing, Temperature) = (1, price, FirstSmoothing, Control.Temperature);
    }

    public override void Advance(int moves, double progress)
    {
        sinceEpoch += moves;
        if (sinceEpoch < Epoch) return;
        sinceEpoch = 0;
        if (epochs++ % EpochsPerAim == 0) Control.Aim(hotShare * Math.Pow(coldShare / hotShare, progress));
        Temperature = Control.Temperature * Math.Pow(Quench, progress);
        network.Smoothing = FirstSmoothing * Math.Pow(LastSmoothing / FirstSmoothing, progress);
        price = Math.Clamp(price * (network.Violated.Length == 0 ? Cheaper : Dearer), LeastPrice * Temperature, MostPrice);
        network.PenaltyWeight = price;
        weights.Raise();
    }
}
