using System.Diagnostics;

namespace BeeSharp.Solving;

/// <summary>
/// One lane of a portfolio that, once better solutions stop coming, cuts what is left into cases and compiles each afresh.
/// Simplification knows more in each case than the SAT solver can learn cheaply, which shortens some proofs of optimality severalfold.
/// </summary>
internal static class CaseLane
{
    // Past these, compiling hundreds of times would cost too much.
    private const int Cases = 200, MaxClauses = 200_000, MaxConstraints = 2000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static bool IsDue(Session session, Incumbent incumbent) =>
        incumbent.Objectives.Count == 1 && Stopwatch.GetElapsedTime(incumbent.FoundAt) > Patience && session.Store.Options.Simplify
        && session.Model.Constraints.Count <= MaxConstraints && session.Compilation.Statistics.Clauses <= MaxClauses;

    /// <summary>Returns whether every case is exhausted. There must be a solution already.</summary>
    public static bool Run(Model model, SolveOptions options, Incumbent incumbent, CancellationToken cancellation)
    {
        List<Case> cases;
        try
        {
            cases = new Splitter(model, options.Compile, cancellation) { Given = [.. options.Given, incumbent.BeatsBest()] }.Into(Cases);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return false;
        }

        // A bound that is proved in one case says nothing of the others, so each has a search of its own and passes on only solutions.
        SolveOptions inner = options with { Threads = 1, TimeLimit = null, OnProgress = null, OnSolution = found => incumbent.Offer(found) };
        SolveStatus Solve(Case each) =>
            Portfolio.Solve(model, inner with { Given = [.. options.Given, incumbent.BeatsBest(), .. each.ConditionsIn(model)] }, cancellation).Status;
        return cases.TrueForAll(each => Solve(each) is SolveStatus.Optimal or SolveStatus.Unsatisfiable);
    }
}
