using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch;

/// <summary>The search for a first solution, in which the cost is ignored. The temperature falls again and again, in steps of violation.</summary>
internal sealed class Seeking(Network network, int decisions, bool isPermutation) : Climate
{
    private const double Hot = 0.3, Cold = 0.1, PHot = 1, PCold = 0.3, Sweeps = 1000;

    private readonly Weights weights = new(network);
    private long made, sinceRaise;

    public override void Advance(int moves, bool sawSolution)
    {
        (made, sinceRaise) = (made + moves, sinceRaise + moves);
        var (hot, cold) = isPermutation ? (PHot, PCold) : (Hot, Cold);
        Temperature = hot * Math.Pow(cold / hot, made / (Sweeps * (decisions + 1)) % 1);
        if (isPermutation || sinceRaise < 16 + 4 * network.Violated.Length) return;
        sinceRaise = 0;
        weights.Raise();
    }
}
