namespace BeeSharp.Engines.Lp;

/// <summary>Finds rows that a point violates, and that every integer solution within the root bounds satisfies.</summary>
internal interface ISeparator
{
    /// <summary>Adds candidates to <paramref name="cuts"/>, and charges its work to the program.</summary>
    void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts);
}
