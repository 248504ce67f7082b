using BeeSharp.Kinds;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Reads a permutation as a sequence, and reverses or rotates a stretch of it.</summary>
internal sealed class SegmentMove(Network network, SearchVariables decisions) : Move(network, decisions)
{
    private readonly PermutationMoves[] permutations = [.. decisions.Structures.OfType<PermutationMoves>()];

    public override bool Applies => permutations.Length > 0;

    public override double Make(double allowance)
    {
        permutations[Net.Random.Below(permutations.Length)].Rearrange();
        Net.Propagate();
        return 0;
    }
}
