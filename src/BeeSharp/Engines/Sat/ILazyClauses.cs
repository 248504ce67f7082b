namespace BeeSharp.Engines.Sat;

/// <summary>Clauses that are too many to write down. A solver asks for one that its assignment calls for.</summary>
internal interface ILazyClauses
{
    /// <summary>
    /// Looks for a clause with no true literal and at most one open one. It may miss one unless the assignment is complete.
    /// </summary>
    /// <param name="values">By <see cref="Literal.Code"/>, with DIMACS numbers as variables: 1 for true, -1 for false, 0 for open.</param>
    /// <param name="isComplete">Whether no literal is open.</param>
    /// <param name="clause">Gets the codes. Constants and repeats may be among them.</param>
    bool Find(ReadOnlySpan<sbyte> values, bool isComplete, List<int> clause);
}
