namespace BeeSharp.Engines.LocalSearch;

/// <summary>An implicit constraint that can be read as a sequence.</summary>
internal interface ISequence
{
    /// <summary>Reverses or rotates a random stretch.</summary>
    void Rearrange();
}

/// <summary>Rearranges a stretch of some sequence.</summary>
internal sealed class SegmentMove(Network network, SearchVariables decisions) : Move(network, decisions)
{
    private readonly ISequence[] sequences = [.. decisions.Structures.OfType<ISequence>()];

    public override bool Applies => sequences.Length > 0;

    public override double Make(double allowance)
    {
        sequences[Net.Random.Below(sequences.Length)].Rearrange();
        Net.Propagate();
        return 0;
    }
}
