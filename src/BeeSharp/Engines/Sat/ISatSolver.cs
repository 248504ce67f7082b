namespace BeeSharp.Engines.Sat;

internal enum SatStatus { Unknown, Satisfiable, Unsatisfiable }

/// <summary>An incremental SAT solver. Literals are DIMACS numbers. One thread uses a solver at a time.</summary>
internal interface ISatSolver : IDisposable
{
    /// <summary>The name and version, as results report it.</summary>
    string Name { get; }

    /// <summary>Whether <see cref="Solve"/> heeds its conflict limit, learns across calls, and can tell which assumptions failed.</summary>
    bool IsFullyIncremental { get; }

    /// <summary>The conflicts of all calls so far; 0 if the solver does not tell.</summary>
    long Conflicts { get; }

    /// <summary>What its own simplification has left of the formula; null if the solver does not tell.</summary>
    (int Variables, long Clauses)? Remaining { get; }

    /// <summary>Makes the variables 1..<paramref name="count"/> exist, even if no clause mentions them.</summary>
    void EnsureVariables(int count);

    /// <summary>Adds whole clauses, each ending in 0.</summary>
    void AddClauses(ReadOnlySpan<int> literals);

    /// <summary>Requires an odd number of the literals to hold. Only for back ends with <see cref="SatBackend.SupportsXor"/>.</summary>
    void AddXor(ReadOnlySpan<int> literals);

    /// <summary>Has every later solution meet these clauses too. Their variables exist already.</summary>
    void AddLazyClauses(ILazyClauses clauses);

    /// <summary>Has the search try these literals first, in place of earlier ones; none restores its own choice. May be ignored.</summary>
    void SetPhases(ReadOnlySpan<int> literals);

    /// <summary>
    /// Searches until there is an answer, the token is cancelled, or this call has met so many conflicts (negative: no limit).
    /// </summary>
    SatStatus Solve(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation);

    /// <summary>After a satisfiable call: sets <c>values[v]</c> for each variable v from 1.</summary>
    void ReadModel(Span<bool> values);

    /// <summary>After an unsatisfiable call: whether the refutation may have used this assumption.</summary>
    bool Failed(int assumption);
}

/// <summary>What a solver should expect; a back end ignores what it cannot use.</summary>
internal enum SatTuning { Default, Satisfiable, Unsatisfiable }

/// <param name="Seed">Varies the search. Equal seeds give equal runs.</param>
/// <param name="Tuning">Which answer to favour.</param>
/// <param name="ProofPath">Where to write a DRAT proof, complete once the solver is disposed.</param>
internal sealed record SatSettings(int Seed = 0, SatTuning Tuning = SatTuning.Default, string? ProofPath = null);
