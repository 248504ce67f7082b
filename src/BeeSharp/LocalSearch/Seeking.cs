using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch;

/// <summary>
/// The search for any solution, in which the cost is ignored. The temperature, in steps of violation, falls again and again.
/// </summary>
internal sealed class Seeking : Climate
{
    // One fall takes so many moves for each variable.
    private const double Hot = 0.3, Cold = 0.1, Sweeps = 1000;

    // Swaps under sums do best when warmer, and with all weights equal.
    private const double PermutationWarmth = 3;

    private readonly Network network;
    private readonly Weights weights;
    private readonly int decisions;
    private readonly bool isPermutation;
    private long made, sinceRaise;

    public Seeking(Network network, Weights weights, int decisions, bool isPermutation)
    {
        (this.network, this.weights, this.decisions, this.isPermutation, Temperature) = (network, weights, decisions, isPermutation, Hot);
    }

    public void Begin() => (network.CostWeight, network.PenaltyWeight) = (0, 1);

    public override void Advance(int moves, double progress)
    {
        (made, sinceRaise) = (made + moves, sinceRaise + moves);
        Temperature = (isPermutation ? PermutationWarmth : 1) * Hot * Math.Pow(Cold / Hot, made / (Sweeps * (decisions + 1)) % 1);
        if (isPermutation || sinceRaise < 16 + 4 * network.Violated.Length) return;
        sinceRaise = 0;
        weights.Raise();
    }
}
