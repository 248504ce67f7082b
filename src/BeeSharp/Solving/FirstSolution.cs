using BeeSharp.Compiling;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving;

/// <summary>
/// Finds one solution. Where the model suits a <see cref="Walk"/>, that and the SAT solver take turns, and the walk's share shrinks since it
/// can never show that there is none. If the formula would be large, the walk goes first and may spare us building it.
/// </summary>
internal sealed class FirstSolution(Search search, bool mayWalk)
{
    private const double FirstConflicts = 1000, UpdatesPerClause = 40, LargeFormula = 150_000;

    private readonly Session session = search.Session;
    private readonly Compilation compilation = search.Session.Compilation;

    /// <summary>If it is satisfiable, the solution has gone to the incumbent.</summary>
    public SatStatus Find()
    {
        Func<double, bool>? walk = PlanWalk();
        double clauses = walk is null
            ? 0
            : session.Store.Live.Sum(constraint => Math.Min(constraint.Estimate(session.Store).Unary, LargeFormula));
        double effort = UpdatesPerClause * Math.Clamp(clauses, 5000, 2 * LargeFormula);
        bool isHinted = session.Model.Hints.Count > 0 && session.IsFullyIncremental;
        if (clauses >= LargeFormula && !isHinted && walk!(effort)) return SatStatus.Satisfiable;

        if (session.Flush(search.Assumptions)) session.Prefer(session.BitsFor(session.Model.Hints));
        search.Incumbent.Report(SolvePhase.Searching);
        for (double conflicts = FirstConflicts; ; conflicts *= 3, effort *= 2.5)
        {
            SatStatus status = session.Search(search.Assumptions, walk is null && !isHinted ? -1 : (long)conflicts);
            if (status == SatStatus.Satisfiable) search.Record();
            if (status != SatStatus.Unknown || (walk is null && !isHinted) || session.Cancellation.IsCancellationRequested) return status;

            // Hints that have not led to a solution by now would only get in the way.
            session.Prefer(Array.Empty<Literal>());
            isHinted = false;
            if (walk?.Invoke(effort) == true) return SatStatus.Satisfiable;
        }
    }

    // Only a store that has encoded nothing yet still holds all the constraints.
    private Func<double, bool>? PlanWalk()
    {
        if (!mayWalk || !session.IsFullyIncremental || !session.Store.Options.Uses(Technique.LocalSearch)) return null;
        if (!compilation.Attempt(compilation.SimplifyWords) || WalkProblem.Of(session.Store) is not { } problem) return null;
        var walk = new Walk(problem, search.Seed);
        IntView[] variables = [.. compilation.Views.Select(x => x.Resolved)];
        return effort =>
        {
            compilation.Clock.Start("walking");
            bool found = walk.Run((long)effort, session.Cancellation);
            compilation.Clock.Stop();
            if (found) search.Incumbent.Offer(session.Checked(compilation.Completed([.. variables.Select(problem.ValueOf)]), "local search"));
            return found;
        };
    }
}
