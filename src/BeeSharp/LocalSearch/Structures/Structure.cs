using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Structures;

/// <summary>Variables that only move together, in ways that keep a statement about them true.</summary>
internal abstract class Structure(Network network)
{
    /// <summary>The variables that only it may set.</summary>
    public abstract IEnumerable<int> Variables { get; }

    protected Network Net => network;

    protected Dice Dice => network.Dice;

    /// <summary>Constructs a first state.</summary>
    public abstract void Start();

    /// <summary>Comes as close to these values as it can.</summary>
    public abstract void Load(ReadOnlySpan<long> values);

    /// <summary>
    /// Makes a random move about the variable and returns 0, or returns a foreseen rise in cost that is over the allowance.
    /// </summary>
    public abstract double Shake(int variable, double allowance);

    /// <summary>Makes a move for the wish, or none, or names another wish that would serve.</summary>
    public abstract Wish Grant(Wish wish);
}
