using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;

namespace BeeSharp.LocalSearch.Moves;

/// <summary>Reads a permutation as a sequence, and reverses or rotates a stretch of it.</summary>
internal sealed class Leap(Network network, Decisions decisions) : Move(network, decisions)
{
    private readonly Permutation[] permutations = [.. decisions.Structures.OfType<Permutation>()];

    public override bool Applies => permutations.Length > 0;

    public override double Make(double allowance)
    {
        permutations[Net.Dice.Below(permutations.Length)].Rearrange();
        Net.Settle();
        return 0;
    }
}
