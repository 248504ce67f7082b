using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch;

/// <summary>Sets the temperature and the weights as the walk goes on.</summary>
internal abstract class Climate
{
    public double Temperature { get; protected set; } = 1;

    /// <summary>Hears of a move that would raise the cost and break nothing.</summary>
    public virtual void Observe(double rise) { }

    /// <summary>Called between moves, with the number made since the last call and whether any reached a solution.</summary>
    public abstract void Advance(int moves, bool sawSolution);
}
