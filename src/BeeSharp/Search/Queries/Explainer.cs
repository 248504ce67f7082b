using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Finds a minimal unsatisfiable set of constraints by leaving them out in turn. One incremental solver, with a literal for each
/// constraint, answers most questions and names cores. Under a literal a constraint is not simplified, so a hard one is compiled afresh.
/// </summary>
internal sealed class Explainer(Model model, SolveOptions options, CancellationToken cancellation) : IDisposable
{
    private const long QuickConflicts = 5000;

    private readonly Dictionary<Constraint, Literal> selectors = [];
    private Session? selecting;

    // Under a literal, routes would have to be expanded. Whole, they are compiled afresh in no time.
    private bool canSelect = !model.HasRoutes;

    // Whether the first refutation needed a formula. If not, the questions after it get none either.
    private bool? suitsClauses;

    /// <summary>Given conditions are about a stand-in's own variables, so with those it is the stand-in that is explained.</summary>
    public static Explanation Explain(Model model, SolveOptions options, CancellationToken cancellation)
    {
        if (model.Written != model && options.Given.Count == 0) return new OpenExplainer(model, options, cancellation).Run();
        using var explainer = new Explainer(model, options, cancellation);
        return explainer.Run();
    }

    public Explanation Run()
    {
        List<Constraint> suspects = [.. model.Constraints], needed = [];
        bool isRefuted = false;
        try
        {
            if (Afresh(suspects) is null) return new(SolveStatus.Satisfiable, [], isMinimal: false);
            isRefuted = true;
            suspects = Refute(suspects)!;

            // Where cores do not shrink the set, dropping many at a time does.
            for (int chunk = Math.Max(1, suspects.Count / 2); suspects.Count > 0;)
            {
                chunk = Math.Min(chunk, suspects.Count);
                if (Refute([.. needed, .. suspects[..^chunk]]) is { } core) (suspects, chunk) = ([.. core.Except(needed)], 2 * chunk);
                else if (chunk > 1) chunk /= 2;
                else (needed, suspects) = ([.. needed, suspects[^1]], suspects[..^1]);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            if (!isRefuted) return new(SolveStatus.Unknown, [], isMinimal: false);
        }
        HashSet<Constraint> blamed = [.. needed, .. suspects];
        return new(SolveStatus.Unsatisfiable, [.. model.Constraints.Where(blamed.Contains)], isMinimal: suspects.Count == 0);
    }

    public void Dispose() => selecting?.Dispose();

    /// <summary>Some of the constraints that have no solution, or null if all of them together have one.</summary>
    private List<Constraint>? Refute(List<Constraint> constraints)
    {
        if (Selecting() is not { } session) return Afresh(constraints);
        List<Literal> assumptions = [.. constraints.Select(constraint => selectors[constraint])];
        SatStatus status = QuickSearch(session, assumptions);
        if (status == SatStatus.Unsatisfiable) return [.. session.Core(assumptions).Select(i => constraints[i])];
        if (status == SatStatus.Unknown) return Afresh(constraints);
        Candidate candidate = session.Candidate();
        string? fault = new ModelChecker(model, constraints, options.Given).Fault(candidate.Values);
        return fault is null ? null : throw new SolverException($"{candidate.Finder} gave an answer that is no solution: {fault}");
    }

    private SatStatus QuickSearch(Session session, List<Literal> assumptions)
    {
        try
        {
            return session.Search(assumptions, QuickConflicts * session.WorkPerConflict);
        }
        catch (LimitException)
        {
            canSelect = false;
            return SatStatus.Unknown;
        }
    }

    private List<Constraint>? Afresh(List<Constraint> constraints)
    {
        using var pool = new SessionPool(model, options.Inner, constraints);
        SolveResult result = Driver.In(pool, new([], []) { IsLast = true }, cancellation);
        if (result.Status == SolveStatus.Unknown) throw new OperationCanceledException(cancellation);
        if (result.Solution is not null) return null;
        suitsClauses ??= options.UsesClauses && (!options.UsesPropagation || pool.FirstSat is not null);
        return constraints;
    }

    private Session? Selecting()
    {
        if (selecting is not null || !canSelect) return canSelect ? selecting : null;
        var source = new OpenModel(model, options, []);
        selecting = suitsClauses == true ? new SatSession(source, options.NewSolver()) : new PropagationSession(source);
        selecting.Cancellation = cancellation;
        try
        {
            canSelect = selecting.IsFullyIncremental;
            if (!canSelect) return null;
            source.CatchUp();
            foreach (Constraint constraint in model.Constraints) selectors[constraint] = source.Assumable(constraint.Condition);
            selecting.Flush([.. selectors.Values]);
            return selecting;
        }
        catch (LimitException)
        {
            // A global or a product can be far larger under a literal than on its own.
            canSelect = false;
            return null;
        }
    }
}
