using BeeSharp.Modeling;
using BeeSharp.Sat;

namespace BeeSharp.Solving;

/// <summary>One call to solve: a search for any solution, or one for each objective in turn.</summary>
internal static class Run
{
    public static SolveResult Once(Model model, SolveOptions options, CancellationToken cancellation)
    {
        using var workshop = new Workshop(model, options);
        SolveResult result = In(workshop, model.Objectives, [], isLast: true, cancellation);
        if (options.ProofPath is { } proof) WriteProvedCnf(workshop, proof, result.Status == SolveStatus.Unsatisfiable);
        return result;
    }

    /// <param name="workshop">Where to search.</param>
    /// <param name="objectives">What to minimise.</param>
    /// <param name="assumed">What must hold in this call only.</param>
    /// <param name="isLast">Whether the workshop ends with this call.</param>
    /// <param name="cancellation">Stops it.</param>
    public static SolveResult In(Workshop workshop, IReadOnlyList<Objective> objectives,
        IReadOnlyList<BoolExpr> assumed, bool isLast, CancellationToken cancellation)
    {
        var incumbent = new Incumbent([.. objectives], workshop.Options)
        {
            Audit = VerdictAudit.Of(workshop.Model, workshop.Options, objectives, assumed),
        };
        incumbent.Report(SolvePhase.Compiling);
        List<BoolExpr> conditions = [.. assumed, .. HaveValues(objectives)];
        for (int index = 0; ; index++)
        {
            bool isFinal = index + 1 >= objectives.Count;
            using var search = new Search(workshop, incumbent, index, cancellation)
            {
                Conditions = [.. conditions],
                MayCommit = isLast && isFinal,
            };
            new Scheduler(search).Run();
            if (isFinal || !search.IsExhausted || !search.HasSolution)
            {
                BoolExpr[] failed = [.. search.Blamed.Where(i => i < assumed.Count).Select(i => assumed[i])];
                bool isExhausted = search.IsExhausted && (isFinal || !search.HasSolution);
                return incumbent.Result(isExhausted, workshop.SolverName, workshop.Statistics, failed);
            }
            conditions.Add(incumbent.MatchesBest(index));
        }
    }

    /// <summary>A solution must give every objective a value.</summary>
    public static IEnumerable<BoolExpr> HaveValues(IEnumerable<Objective> objectives) =>
        objectives.Where(objective => objective.Value.IsPartial).Select(objective => new BoolExpr(Op.IsDefined, [objective.Value]));

    private static void WriteProvedCnf(Workshop workshop, string proof, bool isRefuted)
    {
        Cnf? cnf = workshop.BuiltSat(0)?.FirstCnf;
        if (cnf is null && !isRefuted) return;
        using FileStream file = File.Create(proof + ".cnf");
        Dimacs.Write(file, cnf ?? Cnf.Refuted);
    }
}
