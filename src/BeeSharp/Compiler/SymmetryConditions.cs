using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Compiler;

/// <summary>Breaks the symmetries of constraints that no search has stated. Objectives play no part.</summary>
internal static class SymmetryConditions
{
    // In the scheduler's units, so about two seconds.
    private const long MostWork = 2_000_000;

    /// <summary>For a formula that is written to a file: conditions that leave a solution if the model has one.</summary>
    public static List<BoolExpr> Of(Model model, CompileOptions options, CancellationToken cancellation)
    {
        List<BoolExpr> Drain(SymmetryBreaker? breaker)
        {
            long until = breaker?.Work + MostWork ?? 0;
            bool MayGoOn(BoolExpr? _) => breaker!.Work < until && !cancellation.IsCancellationRequested;
            return [.. breaker?.Conditions().TakeWhile(MayGoOn).OfType<BoolExpr>() ?? []];
        }
        Problem? problem = State(model, model.Constraints, [], options, cancellation);
        if (problem is null) return [];
        return Drain(new(problem, new(model, problem), new(long.MaxValue, cancellation))) is { Count: > 0 } conditions ? conditions
            : Drain(BehindSortedRows(model, model.Constraints, [], options, cancellation));
    }

    /// <summary>
    /// For the symmetries that the model's own order on rows hides; null if there is none. Its conditions go with no other reduction.
    /// </summary>
    public static SymmetryBreaker? BehindSortedRows(Model model, IReadOnlyList<Constraint> constraints, IReadOnlyList<BoolExpr> given,
        CompileOptions options, CancellationToken cancellation)
    {
        if (SortedRows.In(constraints) is not { } sorted) return null;
        if (State(model, sorted.Rest, [.. given, .. sorted.Differences], options, cancellation) is not { } problem) return null;
        var terms = new ModelTerms(model, problem);
        return RowSwaps.Of(sorted, problem, terms) is { } swaps ? new(problem, terms, new(long.MaxValue, cancellation), swaps) : null;
    }

    /// <summary>Null if they are refuted.</summary>
    private static Problem? State(Model model, IReadOnlyList<Constraint> constraints, IReadOnlyList<BoolExpr> given,
        CompileOptions options, CancellationToken cancellation)
    {
        var compilation = Compilation.For(model, constraints, options with { Trace = null, Integers = default }, optimizes: false);
        compilation.Store.Budget.Cancellation = cancellation;
        var builder = new ProblemBuilder(compilation);
        bool isOpen = compilation.Attempt(() => compilation.Add(constraints, given)) && compilation.Attempt(builder.Flush);
        return isOpen ? builder.Snapshot([], cost: null, []) : null;
    }
}
