using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// What is left of an audited store's clauses and equalities under the known solution: clauses over the literals that it does not settle,
/// such as the inner bits of a merger. A solver of their own tells whether they can hold together.
/// </summary>
internal sealed class OpenClauses
{
    // Nearly all of them follow by unit propagation. A search that gives up raises no alarm.
    private const int MaxConflicts = 100_000;

    private readonly Dictionary<int, int> numbers = [];
    private readonly List<AuditStep> steps = [];
    private readonly List<(int[] Numbers, int Step)> clauses = [];

    // The managed solver holds nothing that needs disposing of.
    private readonly ISatSolver solver = SatBackend.Managed.Create(new());
    private int clausesSolved;

    public bool Mentions(Literal literal) => numbers.ContainsKey(literal.Variable);

    public void Add(List<Literal> clause, AuditStep step)
    {
        if (steps.Count == 0 || steps[^1] != step) steps.Add(step);
        clauses.Add(([.. clause.Select(NumberOf)], steps.Count - 1));
    }

    /// <summary>Null if the clauses can hold together. Else some steps whose clauses cannot, the last of them as early as can be.</summary>
    public List<AuditStep>? Culprits(CancellationToken cancellation)
    {
        if (clausesSolved == clauses.Count) return null;
        solver.EnsureVariables(numbers.Count);
        for (; clausesSolved < clauses.Count; clausesSolved++) solver.AddClauses([.. clauses[clausesSolved].Numbers, 0]);
        return solver.Solve([], MaxConflicts, cancellation) == SatStatus.Unsatisfiable ? Blame() : null;
    }

    private List<AuditStep> Blame()
    {
        int[] selectors = [.. Enumerable.Range(numbers.Count + 1, steps.Count)];
        using ISatSolver selecting = SatBackend.Managed.Create(new());
        selecting.EnsureVariables(numbers.Count + steps.Count);
        foreach (var (clause, step) in clauses) selecting.AddClauses([.. clause, -selectors[step], 0]);
        bool AreRefuted(int firstSteps) => selecting.Solve(selectors.AsSpan(0, firstSteps), -1, default) == SatStatus.Unsatisfiable;

        int tooFew = 0, enough = steps.Count;
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            if (AreRefuted(middle)) enough = middle;
            else tooFew = middle;
        }
        AreRefuted(enough);
        return [.. steps.Take(enough).Where((_, step) => selecting.Failed(selectors[step])).Distinct()];
    }

    private int NumberOf(Literal literal)
    {
        numbers.TryAdd(literal.Variable, numbers.Count + 1);
        return literal.IsNegative ? -numbers[literal.Variable] : numbers[literal.Variable];
    }
}
