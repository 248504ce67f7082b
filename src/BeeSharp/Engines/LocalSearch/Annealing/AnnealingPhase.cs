namespace BeeSharp.Engines.LocalSearch;

/// <summary>Sets the temperature and the weights during one round of the search.</summary>
internal abstract class AnnealingPhase
{
    public double Temperature { get; protected set; }

    /// <summary>Called between moves, with the number made since the last call and the share of the round that is over.</summary>
    public abstract void Advance(int moves, double progress);
}
