namespace BeeSharp.Engines.LocalSearch;

/// <summary>A way to change the assignment. It leaves the network settled, and the caller keeps or undoes the change.</summary>
internal abstract class Move(Network network, SearchVariables decisions)
{
    /// <summary>Whether it has anything to start from just now.</summary>
    public virtual bool Applies => true;

    protected Network Net => network;

    protected SearchVariables Decisions => decisions;

    /// <summary>
    /// The change will be kept if its rise is within the allowance. Returns 0, or the rise in cost of a change that it gave up for that.
    /// </summary>
    public abstract double Make(double allowance);
}
