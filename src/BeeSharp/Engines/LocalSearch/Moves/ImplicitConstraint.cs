namespace BeeSharp.Engines.LocalSearch;

/// <summary>Variables that only move together, in ways that keep a statement about them true.</summary>
internal abstract class ImplicitConstraint(Network network)
{
    /// <summary>The variables that only it may set.</summary>
    public abstract IEnumerable<int> Variables { get; }

    protected Network Net => network;

    protected RandomSource Random => network.Random;

    /// <summary>Constructs a first state.</summary>
    public abstract void Start();

    /// <summary>Comes as close to these values as it can.</summary>
    public abstract void Load(ReadOnlySpan<long> values);

    /// <summary>
    /// Makes a random move about the variable and returns 0, or returns a foreseen rise in cost that is over the allowance.
    /// </summary>
    public abstract double MoveAtRandom(int variable, double allowance);

    /// <summary>Makes a move for the proposal, or none, or names another proposal that would serve.</summary>
    public abstract Proposal Apply(Proposal proposal);
}
