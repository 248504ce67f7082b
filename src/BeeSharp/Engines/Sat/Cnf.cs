using BeeSharp.Support;

namespace BeeSharp.Engines.Sat;

/// <summary>Clauses in DIMACS numbers, ready for a solver or a file.</summary>
internal sealed class Cnf(int variableCount, long clauseCount, ReadOnlyMemory<int> literals, IReadOnlyList<int[]> xors)
{
    /// <summary>One empty clause.</summary>
    public static Cnf Refuted { get; } = new(0, 1, new[] { 0 }, []);

    public int VariableCount => variableCount;

    /// <summary>Not counting <see cref="Xors"/>.</summary>
    public long ClauseCount => clauseCount;

    /// <summary>The clauses, each ending in 0.</summary>
    public ReadOnlySpan<int> Literals => literals.Span;

    /// <summary>In each of these, an odd number of literals hold.</summary>
    public IReadOnlyList<int[]> Xors => xors;

    /// <summary>What no file can hold. Each solver needs its own, and pays for them from a budget.</summary>
    public IReadOnlyList<Func<Budget, ILazyClauses>> Lazy { get; set; } = [];

    public void AddTo(ISatSolver solver, Budget? budget = null)
    {
        budget ??= new(long.MaxValue);
        solver.EnsureVariables(variableCount);
        for (ReadOnlySpan<int> rest = Literals; !rest.IsEmpty;)
        {
            // In pieces, because loading millions of clauses takes longer than a caller will wait to stop.
            budget.Cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(rest.Length - 1, 1 << 16);
            length += rest[length..].IndexOf(0) + 1;
            solver.AddClauses(rest[..length]);
            rest = rest[length..];
        }
        foreach (int[] xor in xors) solver.AddXor(xor);
        foreach (Func<Budget, ILazyClauses> create in Lazy) solver.AddLazyClauses(create(budget));
    }
}
