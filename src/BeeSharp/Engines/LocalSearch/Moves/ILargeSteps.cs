namespace BeeSharp.Engines.LocalSearch;

/// <summary>An implicit constraint that has a state beside the network's, and moves many of its variables at a time.</summary>
internal interface ILargeSteps
{
    /// <summary>How many things it arranges.</summary>
    int Size { get; }

    /// <summary>Makes a move, or none, and settles the network. Tells whether it was made without regard to the allowance.</summary>
    bool Make(double allowance);

    /// <summary>Takes back its last move, as the network does.</summary>
    void Undo();

    /// <summary>Fills in the variables that the network does without. False if the values then turn out to be no solution.</summary>
    bool Complete(long[] values);
}
