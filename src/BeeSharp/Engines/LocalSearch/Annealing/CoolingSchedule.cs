namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The order of the phases. The feasibility phase lasts until there is a solution. Then come rounds that grow longer, each from the best
/// solution: annealing from a high or a low temperature and, in every second if there is a ceiling, feasibility under that.
/// </summary>
internal sealed class CoolingSchedule : ICooling
{
    private const double FirstTicks = 4e6, Growth = 1.3, Noise = 1e-6;

    // The share of rises in cost that a round accepts at first. It takes each in turn, if there are that many sweeps to cool in.
    private const double SweepsPerShare = 2000;
    private static readonly double[] HotShares = [0.1, 0.012, 0.0015];

    // The share at its end, unless the round is so short that it would then accept fewer rises than these.
    private const double ColdShare = 0.001, FewRises = 60;

    private readonly Network network;
    private readonly CostCeiling? ceiling;
    private readonly ConstraintWeights weights;
    private readonly FeasibilityPhase feasibility;
    private readonly OptimizationPhase optimization;
    private readonly int decisions;
    private AnnealingPhase phase;
    private double length = double.PositiveInfinity;
    private long start, made, number;

    /// <summary>The price is a first guess at what one step of violation is worth in cost.</summary>
    public CoolingSchedule(Network network, CostCeiling? ceiling, int decisions, double price)
    {
        (this.network, this.ceiling, this.decisions, weights) = (network, ceiling, decisions, new(network));
        (feasibility, optimization) = (new(network, weights, decisions), new(network, weights, price));
        phase = feasibility;
    }

    public double Temperature => phase.Temperature;

    public void Observe(double rise)
    {
        if (phase == optimization && rise > Noise) optimization.Control.Observe(rise);
    }

    public void Improved()
    {
        if (number == 0) Begin(FirstTicks);
        else if (phase == feasibility) ceiling?.Lower();
    }

    public void Advance(int moves)
    {
        made += moves;
        double progress = (network.Ticks - start) / length;
        if (progress < 1) phase.Advance(moves, progress);
        else Begin(length * Growth);
    }

    private void Begin(double ticks)
    {
        // With few moves for each variable there is no time to cool from high up.
        double affordable = number == 0 ? 0 : made / (decisions + 1.0) / SweepsPerShare;
        double cold = Math.Max(ColdShare, Math.Min(affordable, FewRises / (made + 1.0)));
        (start, made, length) = (network.Ticks, 0, ticks);
        number++;
        network.Restore();
        if (ceiling is not null || number == 1) weights.Reset();
        if (ceiling is not null && number % 2 == 0)
        {
            phase = feasibility;
            feasibility.Begin();
            ceiling.Lower();
            return;
        }
        phase = optimization;
        ceiling?.Lift();
        double hot = Math.Clamp(HotShares[number % HotShares.Length], cold, Math.Max(cold, affordable));
        optimization.Begin(Math.Max(hot, Math.Min(4 * cold, affordable)), cold);
    }
}
