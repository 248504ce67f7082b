namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The search for any solution, in which the cost is ignored. The temperature, in steps of violation, falls again and again.
/// Raising the weights of violated invariants suits some models and plain annealing others, so the falls use them in turn.
/// </summary>
internal sealed class FeasibilityPhase : AnnealingPhase
{
    // One fall takes so many moves for each variable.
    private const double Hot = 0.3, Cold = 0.1, Sweeps = 1000;

    // Without weights, only heat leads out of a local minimum.
    private const double PlainWarmth = 3;

    private readonly Network network;
    private readonly ConstraintWeights weights;
    private readonly int decisions;
    private long made, sinceRaise;
    private bool isPlain;

    public FeasibilityPhase(Network network, ConstraintWeights weights, int decisions) =>
        (this.network, this.weights, this.decisions, Temperature) = (network, weights, decisions, Hot);

    public void Begin() => (network.CostWeight, network.PenaltyWeight) = (0, 1);

    public override void Advance(int moves, double progress)
    {
        (made, sinceRaise) = (made + moves, sinceRaise + moves);
        double falls = made / (Sweeps * (decisions + 1));
        bool wasPlain = isPlain;
        isPlain = falls % 2 >= 1;
        if (isPlain && !wasPlain) weights.Reset();
        Temperature = (isPlain ? PlainWarmth : 1) * Hot * Math.Pow(Cold / Hot, falls % 1);
        if (isPlain || sinceRaise < 16 + 4 * network.Violated.Length) return;
        sinceRaise = 0;
        weights.Raise();
    }
}
