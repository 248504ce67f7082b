using BeeSharp.Compiler;
using BeeSharp.Formats.Maps;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// All that the strategies of one search know of each other: solutions, bounds and cuts. Any thread may use it.
/// A cost is the objective's value, negated if that is to be maximised.
/// </summary>
internal interface IExchange
{
    Query Query { get; }

    CancellationToken Cancellation { get; }

    /// <summary>Whether the search is settled or stopped.</summary>
    bool IsOver { get; }

    Candidate? Best { get; }

    bool HasSolution => Best is not null;

    /// <summary>The cost to beat; the greatest long if there is none yet.</summary>
    long Cost { get; }

    /// <summary>The most that a better solution may cost, if that is known.</summary>
    long? Ceiling => Cost is < long.MaxValue and var cost ? cost - 1 : null;

    /// <summary>No solution that beats the best one costs less.</summary>
    long Bound { get; }

    DominanceCuts Cuts { get; }

    /// <summary>When enumerating: the values of the projection in each solution so far.</summary>
    IReadOnlyList<long[]> Excluded { get; }

    /// <summary>The linear relaxation's values for the problem's variables, once it is known to tell something.</summary>
    double[]? RelaxedValues { get; set; }

    /// <summary>Checks and keeps the candidate if it is the best so far. Tells whether it is, and the work of the check.</summary>
    (bool IsBest, long Work) Offer(Candidate candidate, string strategy);

    /// <summary>Raises the <see cref="Bound"/>, and tells whether that is news.</summary>
    bool Prove(long bound, string strategy);

    /// <summary>Notes that no further or better solution meets the conditions at these positions; by default, all of them.</summary>
    void Exhaust(string strategy, IEnumerable<int>? blamed = null);
}

/// <summary>What an engine takes for a solution.</summary>
/// <param name="Values">Follows <see cref="Model.AllVariables"/>.</param>
/// <param name="Finder">Whom to blame if it is none.</param>
internal sealed record Candidate(long[] Values, string Finder)
{
    /// <summary>The same in the variables of a problem, if it was found in those.</summary>
    public (Problem Problem, long[] Assignment)? Stated { get; init; }
}
