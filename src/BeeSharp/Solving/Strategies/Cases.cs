using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Cuts what is left into cases and compiles each afresh. Simplification knows more in each case than the SAT solver can learn
/// cheaply, which shortens some proofs of optimality severalfold.
/// </summary>
internal sealed class Cases(Search search) : Strategy(search)
{
    // Past these, compiling hundreds of times would cost too much.
    private const int Count = 200, MaxClauses = 200_000, MaxConstraints = 2000;

    // Cutting takes this many simplifications for each case.
    private const int TrialsPerCase = 4;

    private Queue<Case>? open;

    public override double Share =>
        Search.HasSolution && Search.Workshop.Model.Constraints.Count <= MaxConstraints && Search.Outlook.Clauses <= MaxClauses ? 3 : 0;

    public override double Setup => open is null ? CuttingWork : 0;

    private long CuttingWork => TrialsPerCase * Count * Search.Outlook.CompileWork;

    protected override long Run(long work)
    {
        if (open is null)
        {
            var splitter = new Splitter(Search.Workshop.Model, Search.Options.Compile, Search.Cancellation) { Given = Better() };
            open = new(splitter.Into(Count));
            return CuttingWork;
        }
        if (open.TryDequeue(out Case? next) && Solve(next) is var (done, isExhausted) && (!isExhausted || open.Count > 0))
        {
            if (!isExhausted) open.Enqueue(next);
            return done;
        }
        Exhaust();
        return 0;
    }

    private BoolExpr[] Better() => [.. Search.Options.Given, Search.LastingBound!];

    // A bound that is proved in one case says nothing of the others, so each has a search of its own and passes on only solutions.
    private (long Work, bool IsExhausted) Solve(Case each)
    {
        Model model = Search.Workshop.Model;
        SolveOptions options = Search.Options.Inner with
        {
            Threads = 1,
            Engine = SolveEngine.Sat,
            OnSolution = found => Offer(new Candidate(found.Values, Name)),
            Given = [.. Better(), .. each.ConditionsIn(model)],
        };
        using var workshop = new Workshop(model, options);
        using var inner = new Search(workshop, new(model.Objectives, options), index: 0, Search.Cancellation) { MayCommit = true };
        var scheduler = new Scheduler(inner);
        scheduler.Run();
        return (scheduler.Work, inner.IsExhausted);
    }
}
